"""A run can be stopped, and cannot hang for ever."""

import os
import re
import signal
import time
from pathlib import Path

import psutil
import pytest

from tools import execute, verdict
from tools.notebooks import NotebookError

from ..checkouts import contents, edit, start_make, write_notebook

# It says when it has started, and would outlast any test.
ENDLESS = "import time\nopen('../started', 'w').close()\ntime.sleep(1500)"


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def named_semaphores(processes):
    """Those that the processes have open, as far as Linux tells."""
    maps = [Path(f"/proc/{process.pid}/maps") for process in processes]
    text = "".join(path.read_text() for path in maps if path.exists())
    return {Path(name) for name in re.findall(r"/dev/shm/sem\.mp-\S+", text)}


@pytest.mark.parametrize(
    ("target", "send", "number"),
    [
        ("refresh", os.killpg, signal.SIGINT),  # as a terminal sends a Ctrl-C
        ("refresh", os.kill, signal.SIGTERM),
        ("check", os.killpg, signal.SIGINT),
        ("run", os.killpg, signal.SIGTERM),  # under spawn, as on macOS
    ],
)
def test_a_signal_ends_everything_with_one_line(copy, tmp_path_factory, target, send, number):
    write_notebook(copy / "notebooks/mine.ipynb", ENDLESS)
    before = contents(copy / "notebooks")
    scratch = tmp_path_factory.mktemp("t")
    if target == "run":
        edit(copy / "tools/execute.py", '"fork" if', '"spawn" if')
    # As on a busy machine, the pool's threads get time to react before the program ends.
    edit(copy / "tools/stopping.py", "os._exit(", "__import__('time').sleep(1); os._exit(")
    with start_make(copy, target, "NOTEBOOK=mine", process_group=0, TMPDIR=str(scratch)) as make:
        while not (copy / "started").exists():
            assert make.poll() is None, make.stdout.read()
            time.sleep(0.1)
        processes = psutil.Process(make.pid).children(recursive=True)
        semaphores = named_semaphores(processes)
        send(make.pid, number)
        output, _ = make.communicate()
    lines = [line for line in output.splitlines() if line and not line.startswith("make")]
    assert make.returncode and lines[-1] == "Stopped. Still running: mine." and len(lines) <= 2
    while any(map(is_alive, processes)) and processes[0].create_time() > time.time() - 120:
        time.sleep(0.1)  # a killed process takes a moment to go
    assert len(processes) >= 3 and not any(map(is_alive, processes))
    assert not any(path.exists() for path in semaphores)
    assert not list(scratch.iterdir()) and not list(copy.glob("build/*/*"))
    assert contents(copy / "notebooks") == before


def test_a_cell_has_a_time_limit(monkeypatch, tmp_path):
    monkeypatch.setattr(execute, "TIME_LIMIT", 2)
    write_notebook(path := tmp_path / "mine.ipynb", "import time", "time.sleep(60)")
    with pytest.raises(NotebookError, match=r"a cell took over 2 seconds \(In \[2\]\)"):
        execute.execute(path, tmp_path)


def test_the_scorecard_has_a_time_limit(monkeypatch):
    monkeypatch.setattr("basestock.paper.scoring.solve", lambda *arguments: time.sleep(5))
    monkeypatch.setattr(verdict, "TIME_LIMIT", 1)
    assert "it took over 1 seconds" in verdict.Verdict().account()
