"""Run nbval on one notebook, in this process, and keep what each cell gave."""

import io
import os
import time
from collections.abc import Generator
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
import nbval.kernel
import nbval.plugin
import pytest
from jupyter_client import KernelManager
from nbformat import NotebookNode

from .notebooks import NotebookError, code_cells, read, tags
from .settings import own_sockets, plain_settings
from .stopping import TIME_LIMIT

_OPTIONS = [
    *("--nbval", "--nbval-current-env", f"--nbval-cell-timeout={TIME_LIMIT}"),
    *("-q", "-rN", "--color=no", "--tb=short", "-o", "console_output_style=classic"),
    # The project's settings for pytest would make an error of a warning.
    *("-c", os.devnull, "--rootdir=.", "--noconftest", "-p", "no:cacheprovider"),
    *("-W", "ignore", "-W", "default::UserWarning"),
]


def run_nbval(path: Path) -> NotebookNode:
    """The notebook as it ran. A cell also has its `number`, `stored` outputs and any `failure`."""
    recorder = _Recorder(path)
    if not code_cells(recorder.notebook):
        raise NotebookError(f"{path.name} has no code to check")
    with plain_settings() as scratch, redirect_stdout(io.StringIO()) as report:
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        nbval.kernel.KernelManager = partial(KernelManager, **own_sockets(scratch))
        nbval.plugin.RunningKernel = _Kernel
        # pytest takes a bracket in a path for a test's parameter, so it gets the folder's name.
        status = pytest.main([*_OPTIONS, os.path.relpath(path.parent)], [nbval.plugin, recorder])
    print(f"{path.name} {report.getvalue()}", end="", flush=True)
    if status and not any("failure" in cell for cell in recorder.cells):
        raise NotebookError(f"{path.name}: nbval could not check it, and says why above")
    return recorder.notebook


class _Kernel(nbval.kernel.RunningKernel):
    def execute_cell_input(self, code: str, allow_stdin: bool) -> str:
        """nbval keeps no history, which is where IPython looks for a cell's closing semicolon."""
        return self.kc.execute(code, allow_stdin=allow_stdin, stop_on_error=False)

    def get_message(self, stream: str, timeout: float) -> dict[str, Any]:
        """nbval would wait out the whole time limit for a kernel that has died."""
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            with suppress(Empty):
                return super().get_message(stream, timeout=0.5)
            if not self.is_alive():
                raise RuntimeError("Kernel died")
        raise Empty


class _Recorder:
    """A plugin for pytest."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notebook = read(path)
        self.cells = [cell for cell in self.notebook.cells if cell.cell_type == "code"]
        for number, cell in enumerate(self.cells):
            cell.update(number=number, stored=cell.outputs, outputs=[], execution_count=None)

    def pytest_ignore_collect(self, collection_path: Path) -> bool:
        return collection_path.name != self.path.name

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: Any) -> None:
        if "skip-execution" in tags(item.cell):  # as papermill does
            item.options["skip"] = True

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: Any, call: Any) -> Generator[None, Any, Any]:
        report = yield
        cell = self.cells[item.cell_num]
        cell.outputs = nbformat.from_dict(item.test_outputs or [])
        cell.execution_count = item.cell.execution_count or item.cell_num + 1
        if report.failed and "failure" not in cell:
            cell.failure = str(call.excinfo.value)
        return report
