"""Ctrl-C and SIGTERM end a run at once, with its processes and its temporary folders."""

import os
import signal
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

import psutil

from .settings import scratch_folder

TIME_LIMIT = 2000  # seconds for a cell, which is nbval's default
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_reporters: list[Callable[[], Iterable[str]]] = []


@contextmanager
def stoppable() -> Iterator[None]:
    """A signal kills every process below this one, leaves the block, and ends the program."""
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        if received:  # make passes on a signal that this process has had already
            return
        received.append(number)
        running = [name for reporter in _reporters for name in reporter()]
        _kill_children(psutil.Process())
        still = f" Still running: {', '.join(running)}." if running else ""
        os.write(sys.stderr.fileno(), f"\nStopped.{still}\n".encode())
        raise KeyboardInterrupt

    for number in _SIGNALS:
        signal.signal(number, stop)
    try:
        with scratch_folder() as scratch:
            tempfile.tempdir = scratch  # a killed worker cannot remove its own folders
            yield
    finally:
        if received:
            os._exit(128 + received[0])  # an ordinary exit would wait for the killed workers


@contextmanager
def reporting(running: Callable[[], Iterable[str]]) -> Iterator[None]:
    """If the run is stopped inside this block, `running` names the notebooks that were."""
    _reporters.append(running)
    try:
        yield
    finally:
        _reporters.remove(running)


def leave_signals(numbers: Iterable[int] = _SIGNALS) -> None:
    """Let another process answer them. This takes a handler, since children inherit SIG_IGN."""
    for number in numbers:
        signal.signal(number, lambda *_: None)


def _kill_children(process: psutil.Process) -> None:
    for child in process.children():
        with suppress(psutil.Error):
            child.suspend()  # or it could start another in the meantime
            _kill_children(child)
            child.kill()
