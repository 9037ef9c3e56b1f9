name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  replicate:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13", "3.15"]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: bash .ci/run
      - if: always()
        uses: ./.github/actions/results
        with:
          name: python-${{ matrix.python }}

  conda:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-file: environment.yml
      - run: make --keep-going replicate test ACTIVE=1
        shell: bash -el {0} # a login shell activates the environment
      - if: always()
        uses: ./.github/actions/results
        with:
          name: conda
