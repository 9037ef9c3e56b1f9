# `make help` lists the targets.
.DEFAULT_GOAL := help
.DELETE_ON_ERROR:
.NOTPARALLEL:
.PHONY: help replicate summary test check lint pytest prove run sweep lab bench floors unlocked \
	refresh lock setup clean forget-last-run

PYTHON ?= python3
# A program's path may hold spaces. Anything else is a command line, such as "python3 -X dev".
QUOTED := '$(subst ','\'',$(PYTHON))'
GIVEN_PY := $(if $(shell command -v $(QUOTED) 2>/dev/null),$(QUOTED),$(PYTHON))

# ACTIVE=1 uses the environment that is already active (conda, Binder) and installs nothing into it.
ifeq ($(ACTIVE),1)
PY := $(GIVEN_PY)
else
PY := .venv/bin/python
# Each of these files marks a part of .venv as installed.
READY := .venv/installed
DEV_READY := .venv/installed-dev
LAB_READY := .venv/installed-lab
# Naming a Python other than the one in .venv builds .venv anew.
WHICH := -c 'import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)'
ifneq ($(origin PYTHON),file)
ifneq ($(shell $(GIVEN_PY) $(WHICH) 2>&1),$(shell $(PY) $(WHICH) 2>/dev/null))
OTHER_PYTHON := yes
.PHONY: .venv/bin/uv
endif
endif
endif
UV := .venv/bin/python -m uv
INSTALL := $(UV) pip install --quiet --python .venv --constraints requirements.lock
COMPILE := $(UV) pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
# What `make floors` and `make unlocked` install.
PACKAGES := -e ".[plot,prove]"
TOOLS := -e ".[notebooks]" --group dev
NEW_VENV = $(PY) -m uv venv --quiet --clear --python "$$($(PY) -c 'import sys; print(sys.executable)')"

# The environment may have been made from another checkout, so this one's code comes first.
ifneq ($(findstring :,$(CURDIR)),)
$(error PYTHONPATH cannot hold the colon in $(CURDIR); move or rename the folder)
endif
override PYTHONPATH := $(CURDIR)/src$(if $(PYTHONPATH),:$(PYTHONPATH))
export PYTHONPATH
# The matrices are small, so extra threads only get in each other's way.
export OPENBLAS_NUM_THREADS := 1
# Without cached bytecode, every kernel would compile SciPy again.
unexport PYTHONDONTWRITEBYTECODE
# A $ in a column's name is not one of make's variables. Make's own $$ still means $.
override PARAMS := $(subst $$$$,$$,$(value PARAMS))
export NOTEBOOK PARAMS COLLECT
UNKNOWN := $(filter-out ACTIVE PYTHON PYTHONPATH NOTEBOOK PARAMS COLLECT,\
	$(foreach name,$(.VARIABLES),$(if $(findstring command line,$(origin $(name))),$(name))))
REFUSE_UNKNOWN = $(if $(UNKNOWN),\
	$(error unknown variable $(UNKNOWN); put values inside PARAMS="name=value ..."))

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-15s %s\n", $$1, $$2}' $(MAKEFILE_LIST)

replicate: forget-last-run $(READY) ## run the notebooks, score the published numbers, write figures/ and build/site/
	@$(PY) -m tools replicate

# However early a run fails, an earlier one's results must not pass for its own.
forget-last-run:
	@rm -rf build/site build/failed build/scorecard.md

summary: ## print the last replication's verdict and scorecard, as Markdown
	@cat build/scorecard.md 2>/dev/null || echo "## The replication stopped before it had a verdict"

test: lint check pytest ## run ruff, mypy, nbval and pytest

pytest:: $(DEV_READY) ## run the tests and doctests alone
	$(PY) -m pytest -q -n 2 --dist worksteal --doctest-modules src tests

check: $(READY) ## check the committed notebooks with nbval, or one: NOTEBOOK=mine
	$(PY) -m tools check

lint:: $(DEV_READY) ## run ruff and mypy
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

prove: $(READY) ## enclose the published levels in ball arithmetic
	@$(PY) -m basestock.paper.proof

run: $(READY) ## run with other values: make run NOTEBOOK=5.1 PARAMS="holding_cost=10 periods=12"
	$(REFUSE_UNKNOWN)
	@$(PY) -m tools run

sweep: $(READY) ## run each combination: make sweep NOTEBOOK=5.1 PARAMS="holding_cost=2,5" [COLLECT="cost regret"]
	$(REFUSE_UNKNOWN)
	@$(PY) -m tools sweep

lab: $(LAB_READY) ## open the notebooks in JupyterLab
	JUPYTER_PATH="$$($(PY) -c 'import sys; print(sys.prefix)')/share/jupyter" \
		$(PY) -m jupyterlab --allow-root --ServerApp.root_dir=. notebooks/method.ipynb

bench:: $(READY) build/bench/installed ## measure time and error beside other solvers
	@build/bench/bin/python -m benchmarks.peers
	@build/bench/bin/python -m benchmarks.wider
	@$(PY) -m benchmarks.scaling
	@$(PY) -m benchmarks.replication
	@$(PY) -m benchmarks.lost_sales

floors:: $(READY) ## run the package's tests on the lowest versions that pyproject.toml allows
	$(NEW_VENV) build/floors
	$(PY) -m uv pip install --quiet --python build/floors --resolution lowest-direct $(PACKAGES)
	$(PY) -m uv pip install --quiet --python build/floors $(TOOLS)
	build/floors/bin/python -m pytest -q -n 2 --ignore tests/test_notebooks.py --ignore tests/tools

unlocked: forget-last-run $(READY) ## replicate and test with the newest libraries, without the lock
	$(NEW_VENV) build/unlocked
	$(PY) -m uv pip install --quiet --python build/unlocked --upgrade $(PACKAGES) $(TOOLS)
	$(MAKE) --keep-going ACTIVE=1 PYTHON=build/unlocked/bin/python replicate check pytest

refresh: $(READY) ## store fresh outputs in the committed notebooks, or in one: NOTEBOOK=mine
	@$(PY) -m tools refresh

lock:: .venv/bin/uv ## resolve pyproject.toml again into the lock files
	$(COMPILE) pyproject.toml --extra notebooks --group dev --group lab -o requirements.lock
	$(COMPILE) pyproject.toml --group bench -o benchmarks/requirements.lock

setup: $(DEV_READY) $(LAB_READY) ## install everything into .venv; other targets install only what they run

clean: ## remove build/
	rm -rf build

.venv/bin/uv: requirements.lock
	@echo "Setting up .venv from requirements.lock ..."
	@if [ -n "$(OTHER_PYTHON)" ] || [ ! -f $@ ] || [ ! -x .venv/bin/python ]; then \
		$(GIVEN_PY) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; name one with PYTHON=...")' || exit 1; \
		$(GIVEN_PY) -c 'import ensurepip' 2>/dev/null || \
			{ echo $(QUOTED) "lacks ensurepip; install python3-venv, or name another with PYTHON=..."; exit 1; }; \
		$(GIVEN_PY) -m venv --clear .venv; \
	fi
	@.venv/bin/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock uv
	@touch $@

.venv/installed: pyproject.toml .venv/bin/uv
	@$(INSTALL) -e ".[notebooks]"
	@touch $@

.venv/installed-dev .venv/installed-lab: .venv/installed-%: .venv/installed
	@echo "Adding the $* tools to .venv ..."
	@$(INSTALL) --group $*
	@touch $@

# The peers get an environment of their own, because stockpyl pins an old Sphinx.
build/bench/installed: benchmarks/requirements.lock | .venv/bin/uv
	$(UV) venv --quiet --clear --python .venv/bin/python build/bench
	$(UV) pip install --quiet --python build/bench -r benchmarks/requirements.lock -e .
	@touch $@

# The planner, if it is there, adds its own steps to `setup` and to the targets with two colons.
-include planner/rules.mk
