# The planner's part of ../Makefile, which includes this file. Paths start at that folder.
.PHONY: planner-refresh planner-is-installed

ifeq ($(ACTIVE),1)
PLANNER_READY := planner-is-installed
else
PLANNER_READY := .venv/installed-planner
endif
PACKAGES += -e ./planner
TOOLS += --group planner/pyproject.toml:dev
override PYTHONPATH := $(CURDIR)/planner/src:$(PYTHONPATH)

# Runs the Python $(1) in planner/, where `tests` and `benchmarks` are the planner's.
in_planner = python=$$($(1) -c 'import sys; print(sys.executable)') && cd planner && "$$python"
PLANNER_PYTEST := -m pytest -q -n 2 --dist worksteal
# The solver is given by its path, since it is not on PyPI.
PLANNER_COMPILE := echo "-e ." | $(COMPILE) - planner/pyproject.toml --no-emit-package basestock
PLANNER_BENCHMARKS := sales exports shops lives pauses service long_tail lost_sales

setup: $(PLANNER_READY)

lint:: $(PLANNER_READY)
	$(call in_planner,$(PY)) -m mypy

pytest:: $(PLANNER_READY)
	$(call in_planner,$(PY)) $(PLANNER_PYTEST) --doctest-modules src tests

floors::
	$(call in_planner,build/floors/bin/python) $(PLANNER_PYTEST)

planner-refresh: $(PLANNER_READY) ## store fresh outputs and figures of the planner's notebook
	@export BASESTOCK_FIGURES="$$PWD/planner/figures" && $(call in_planner,$(PY)) -m nbconvert \
		--execute --inplace --ExecutePreprocessor.record_timing=False notebooks/sales_history.ipynb

# A relative VN2 starts where make was run, and not in planner/.
override VN2 := $(if $(filter-out /% ~%,$(firstword $(VN2))),$(CURDIR)/)$(VN2)
export VN2

bench:: $(PLANNER_READY) build/planner-bench/installed
	@$(call in_planner,build/planner-bench/bin/python) -m benchmarks.forecasts
	@for name in $(PLANNER_BENCHMARKS); do \
		($(call in_planner,$(PY)) -m benchmarks.$$name) || exit 1; \
	done

lock::
	$(PLANNER_COMPILE) --group planner/pyproject.toml:dev --constraints requirements.lock \
		-o planner/requirements.lock
	$(PLANNER_COMPILE) --group planner/pyproject.toml:bench -o planner/benchmarks/requirements.lock

planner-is-installed:
	@$(PY) -c 'from importlib.metadata import version; version("basestock-planner")' 2>/dev/null || \
		{ echo "This environment lacks the planner: pip install -r planner/requirements.lock -e . -e ./planner"; exit 1; }

.venv/installed-planner: planner/requirements.lock planner/pyproject.toml .venv/installed-dev
	@echo "Adding the planner to .venv ..."
	@$(INSTALL) -r planner/requirements.lock -e . -e ./planner
	@touch $@

build/planner-bench/installed: planner/benchmarks/requirements.lock | .venv/bin/uv
	$(UV) venv --quiet --clear --python .venv/bin/python build/planner-bench
	$(UV) pip install --quiet --python build/planner-bench -r $< -e . -e ./planner
	@touch $@
