"""The settings under which kernels run, so that the user's own do not matter."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

_TOOLS = Path(__file__).resolve().parent
_UNSET = ("BASESTOCK_FIGURES", "MPLBACKEND", "PYTEST_ADDOPTS", "PYTHONSTARTUP", "PYTHONWARNINGS")


def use_own_matplotlib() -> None:
    """No matplotlibrc, and a font cache that is ready and needs no home folder."""
    cache = _TOOLS.parent / ".matplotlib_cache" / version("matplotlib")
    os.environ.update(MATPLOTLIBRC=os.devnull, MPLCONFIGDIR=str(cache))
    if not cache.exists():  # a kernel that built it could say so in a cell's output
        command = [sys.executable, "-c", "import matplotlib.font_manager"]
        subprocess.run(command, capture_output=True)


def scratch_folder(longest: int) -> tempfile.TemporaryDirectory[str]:
    """A temporary folder. The whole path of a kernel's socket must fit in about 100 bytes."""
    too_long = len(os.fsencode(tempfile.gettempdir())) > longest
    return tempfile.TemporaryDirectory(dir="/tmp" if too_long else None)


def own_sockets(scratch: str) -> dict[str, str]:
    """Kernels that start together race for TCP ports; a socket file of its own cannot."""
    return {"transport": "ipc", "ip": f"{scratch}/kernel"}


@contextmanager
def plain_settings() -> Iterator[str]:
    """A scratch folder, while kernels see our settings in place of the user's."""
    before = os.environ.copy()
    with scratch_folder(longest=75) as scratch:
        profile = Path(scratch) / "profile_default"
        profile.mkdir()
        shutil.copy(_TOOLS / "ipython_kernel_config.py", profile)
        for name in _UNSET:
            os.environ.pop(name, None)
        os.environ.update(IPYTHONDIR=scratch, JUPYTER_CONFIG_DIR=scratch)
        os.environ["JUPYTER_PATH"] = f"{sys.prefix}/share/jupyter"  # before a user's "python3"
        use_own_matplotlib()
        try:
            yield scratch
        finally:
            os.environ.clear()
            os.environ.update(before)
