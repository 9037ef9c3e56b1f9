"""A pytest plugin for `make check`. It notes which notebooks run, and what failing cells gave."""

import json
import os
import tempfile
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest
from nbval.kernel import RunningKernel

FOLDER = "BASESTOCK_NOTES"  # names the folder in which it leaves its notes


def pytest_configure() -> None:
    RunningKernel.execute_cell_input = _execute_with_history
    tempfile.tempdir = os.environ[FOLDER]  # so that a stopped run leaves no file of a kernel


def _execute_with_history(kernel: RunningKernel, code: str, allow_stdin: bool) -> str:
    """nbval keeps no history, which is where IPython looks for a cell's closing semicolon."""
    return kernel.kc.execute(code, allow_stdin=allow_stdin, stop_on_error=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: Any) -> Generator[None, Any, Any]:
    note = Path(os.environ[FOLDER]) / f"{item.path.stem}.running"
    note.touch()
    result = yield
    note.unlink(missing_ok=True)
    return result


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: Any) -> None:
    if "skip-execution" in item.cell.metadata.get("tags", []):  # as papermill does
        item.options["skip"] = True


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: Any, call: Any) -> Generator[None, Any, Any]:
    report = yield
    if report.failed and call.excinfo:
        failure = {
            "path": str(item.path),
            "number": item.cell_num,
            "cell": item.cell,
            "outputs": item.test_outputs or [],
            "message": str(call.excinfo.value),
        }
        note = Path(os.environ[FOLDER]) / f"{item.path.stem} {item.cell_num} {call.when}.failed"
        note.write_text(json.dumps(failure))
    return report
