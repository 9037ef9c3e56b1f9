"""Ctrl-C and SIGTERM end a run at once, with its processes and its temporary folders."""

import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from .settings import scratch_folder

TIME_LIMIT = 2000  # seconds for a cell, which is nbval's default
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
WORKERS = 2
unfinished: list[str] = []  # jobs, in the order in which they start


@contextmanager
def stoppable() -> Iterator[None]:
    """A signal kills the workers and their kernels, leaves the block, and ends the program."""
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        if received:  # make passes on a signal that this process has had already
            return
        received.append(number)
        still = f" Still running: {', '.join(unfinished[:WORKERS])}." if unfinished else ""
        _kill_children(psutil.Process())
        os.write(sys.stderr.fileno(), f"\nStopped.{still}\n".encode())
        raise KeyboardInterrupt

    for number in _SIGNALS:
        signal.signal(number, stop)
    # Under spawn, Python's resource tracker removes a stopped pool's semaphores, with a warning.
    sys.warnoptions.append("ignore:resource_tracker")
    try:
        with scratch_folder(longest=60) as scratch:  # with room for each kernel's folder in it
            # A killed worker cannot remove its own folders. A spawned one reads the variable.
            tempfile.tempdir = os.environ["TMPDIR"] = scratch
            yield
    finally:
        if received:
            os._exit(128 + received[0])  # an ordinary exit would wait for the killed workers


def leave_signals() -> None:
    """Let another process answer them. This takes a handler, since children inherit SIG_IGN."""
    for number in _SIGNALS:
        signal.signal(number, lambda *_: None)


def _kill_children(process: psutil.Process) -> None:
    for child in process.children():
        with suppress(psutil.Error):
            if "multiprocessing.resource_tracker" in " ".join(child.cmdline()):
                continue  # it ends by itself, once it has tidied up
            child.suspend()  # or it could start another in the meantime
            _kill_children(child)
            child.kill()
