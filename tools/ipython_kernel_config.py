"""Each kernel runs this as it starts, under papermill and under nbval."""

import gc
import logging
import sys
import warnings

# Collecting garbage at the usual rate takes a fifth of the time that a kernel spends importing.
gc.set_threshold(100_000)
# The kernel would load its debugger, which nobody can use here.
sys.modules.setdefault("debugpy", None)  # type: ignore[arg-type]
# matplotlib reads a matplotlibrc in the notebook's folder too, and logs each outdated key.
logging.getLogger("matplotlib").setLevel(logging.ERROR)


def _without_place(message: Warning | str, category: type[Warning], *_: object) -> str:
    """A warning usually names its file, and a cell's file has the kernel's process id."""
    return f"{category.__name__}: {message}\n"


warnings.formatwarning = _without_place  # type: ignore[assignment]
# Two kernels would contend for one file of history.
get_config().HistoryManager.hist_file = ":memory:"  # type: ignore[name-defined]  # noqa: F821
