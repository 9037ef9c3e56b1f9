# For conda and Binder. A test holds these versions to requirements.lock.
name: basestock
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - jupyter=1.1.1
  - numpy=2.4.6
  - scipy=1.17.1
  - matplotlib=3.11.2
  - papermill=2.7.0
  - nbval=0.11.0
  - make
  - pip
  # pip leaves the packages above alone, since they have the lock's versions already.
  - pip:
      - -r requirements.lock
      - -e .
