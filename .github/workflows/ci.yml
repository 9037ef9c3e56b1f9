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
    defaults:
      run:
        shell: bash -el {0} # a login shell activates the environment
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-file: environment.yml
      - if: hashFiles('planner/pyproject.toml') != ''
        run: pip install -r planner/requirements.lock -e . -e ./planner
      - run: make --keep-going replicate test ACTIVE=1
      - if: always()
        uses: ./.github/actions/results
        with:
          name: conda
