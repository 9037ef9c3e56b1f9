# For conda and Binder. The packages come from the lock file that `make` uses.
name: basestock
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - pip:
      - -r requirements.lock
      - -e .
