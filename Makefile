# `make help` lists the targets.
.DEFAULT_GOAL := help
.DELETE_ON_ERROR:
.NOTPARALLEL:
.PHONY: help replicate test check lint prove run lab bench floors refresh lock setup clean

PYTHON ?= python3

# ACTIVE=1 uses the environment that is already active (conda, Binder) and installs nothing.
ifeq ($(ACTIVE),1)
PY := $(PYTHON)
READY :=
else
PY := .venv/bin/python
READY := .venv/installed
# Naming a Python other than the one in .venv builds .venv anew.
WHICH := -c 'import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)'
ifneq ($(origin PYTHON),file)
ifneq ($(shell $(PYTHON) $(WHICH) 2>&1),$(shell $(PY) $(WHICH) 2>/dev/null))
OTHER_PYTHON := yes
.PHONY: $(READY)
endif
endif
endif
UV := .venv/bin/python -m uv
NOTEBOOKS := notebooks/*.ipynb

# The matrices are small, so extra threads only get in each other's way.
export OPENBLAS_NUM_THREADS := 1
# Without cached bytecode, every kernel would compile SciPy again.
unexport PYTHONDONTWRITEBYTECODE
# A $ in a column's name is not one of make's variables. Make's own $$ still means $.
override PARAMS := $(subst $$$$,$$,$(value PARAMS))
export NOTEBOOK PARAMS VN2
UNKNOWN := $(filter-out ACTIVE PYTHON NOTEBOOK PARAMS,\
	$(foreach name,$(.VARIABLES),$(if $(findstring command line,$(origin $(name))),$(name))))

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile

replicate: $(READY) ## run the notebooks, score the published numbers, write figures/ and build/site/
	@$(PY) -m tools replicate

test: lint check ## run ruff, mypy, nbval and pytest
	$(PY) -m pytest -q -n 2 --dist worksteal --doctest-modules src tests

check: $(READY) ## check the committed notebooks with nbval, in strict mode
	$(PY) -m tools check $(NOTEBOOKS)

lint: $(READY) ## run ruff and mypy
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

prove: $(READY) ## enclose the published levels in ball arithmetic
	@$(PY) -m basestock.paper.proof

run: $(READY) ## run with other values: make run NOTEBOOK=5.1 PARAMS="holding_cost=10 periods=12"
	$(if $(UNKNOWN),$(error unknown variable $(UNKNOWN); put values inside PARAMS="name=value ..."))
	@$(PY) -m tools run

lab: $(READY) ## open the notebooks in JupyterLab
	$(PY) -m tools lab

bench: $(READY) build/bench/installed ## measure time and error beside other solvers; VN2=FOLDER adds those sales
	@$(PY) -c 'from benchmarks import vn2; vn2.given_folder()'
	@build/bench/bin/python -m benchmarks.peers
	@build/bench/bin/python -m benchmarks.wider
	@build/bench/bin/python -m benchmarks.forecasts
	@$(PY) -m benchmarks.scaling
	@$(PY) -m benchmarks.sales
	@$(PY) -m benchmarks.exports
	@$(PY) -m benchmarks.shops
	@$(PY) -m benchmarks.lives
	@$(PY) -m benchmarks.service
	@$(PY) -m benchmarks.long_tail
	@$(PY) -m benchmarks.lost_sales

floors: $(READY) ## run the package's tests on the lowest versions that pyproject.toml allows
	$(UV) venv --quiet --clear --python .venv/bin/python build/floors
	$(UV) pip install --quiet --python build/floors --resolution lowest-direct -e ".[plan,prove]"
	$(UV) pip install --quiet --python build/floors --group dev -e ".[notebooks]"
	build/floors/bin/python -m pytest -q -n 2 --ignore tests/test_notebooks.py

refresh: $(READY) ## store fresh outputs in the committed notebooks
	@$(PY) -m tools refresh

lock: .venv/installed ## resolve pyproject.toml again into the two lock files
	$(UV) pip compile $(LOCK) --extra notebooks --group dev -o requirements.lock
	$(UV) pip compile $(LOCK) --group bench -o benchmarks/requirements.lock
LOCK := pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate

setup: $(READY) ## only make .venv, which the other targets do as needed

clean: ## remove build/
	rm -rf build

.venv/installed: requirements.lock pyproject.toml
	@echo "Setting up .venv from requirements.lock ..."
	@if [ -n "$(OTHER_PYTHON)" ] || [ ! -f $@ ] || [ ! -x .venv/bin/python ]; then \
		$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; name one with PYTHON=...")' || exit 1; \
		$(PYTHON) -c 'import ensurepip' 2>/dev/null || \
			{ echo "$(PYTHON) lacks ensurepip; install python3-venv, or name another with PYTHON=..."; exit 1; }; \
		$(PYTHON) -m venv --clear .venv; \
	fi
	@.venv/bin/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock uv
	@$(UV) pip install --quiet --python .venv -r requirements.lock -e .
	@.venv/bin/python -c 'import matplotlib.font_manager'
	@touch $@

# The peers get an environment of their own, because stockpyl pins an old Sphinx.
build/bench/installed: benchmarks/requirements.lock | .venv/installed
	$(UV) venv --quiet --clear --python .venv/bin/python build/bench
	$(UV) pip install --quiet --python build/bench -r benchmarks/requirements.lock -e .
	@touch $@
