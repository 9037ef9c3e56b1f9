"""The Makefile, and the CI that calls it."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from ..checkouts import make
from ..helpers import ROOT


def program(path, script):
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@pytest.mark.parametrize("name", ["a b", "it's"])
def test_pythons_path_may_hold_any_name(copy, name):
    (copy / name).mkdir()
    python = program(copy / name / "python3", f'exec {shlex.quote(sys.executable)} "$@"')
    status, output = make(copy, "run", f"PYTHON={python}")
    assert "NOTEBOOK must be one of method, 5.1" in output

    # Without ACTIVE=1 it is asked to make .venv.
    program(python, 'echo "asked for $*"; [ "$1" = -c ]')
    for file in ("requirements.lock", "pyproject.toml"):
        shutil.copy(ROOT / file, copy)
    status, output = make(copy, "setup", "ACTIVE=0", f"PYTHON={python}")
    assert status and "asked for -m venv --clear .venv" in output


@pytest.mark.parametrize(
    ("target", "groups"),
    [("replicate", []), ("test", ["dev"]), ("lab", ["lab"]), ("setup", ["dev", "lab"])],
)
def test_each_target_installs_what_it_runs_at_the_locks_versions(copy, target, groups):
    for file in ("requirements.lock", "pyproject.toml"):
        shutil.copy(ROOT / file, copy)
    _, output = make(copy, "--dry-run", target, "ACTIVE=0")
    installs = [line for line in output.splitlines() if "uv pip install" in line]
    asked = [line.partition("--constraints requirements.lock ")[2] for line in installs]
    assert asked == ['-e ".[notebooks]"', *(f"--group {group}" for group in groups)]


def test_python_may_be_a_command_line(copy):
    _, output = make(copy, "run", f"PYTHON={shlex.quote(sys.executable)} -u")
    assert "NOTEBOOK must be one of" in output


def test_lab_starts_at_the_top_of_the_checkout(copy):
    status, output = make(copy, "--dry-run", "lab")
    assert status == 0 and "--ServerApp.root_dir=. " in output


def test_the_unlocked_run_uses_its_own_environment_and_no_lock(copy):
    status, output = make(copy, "--dry-run", "unlocked")
    assert status == 0 and ".lock" not in output
    for step in ("tools replicate", "tools check", "pytest"):
        assert f"build/unlocked/bin/python -m {step}" in output


@pytest.mark.parametrize("target", ["floors", "unlocked"])
def test_an_active_environment_needs_no_venv(copy, target):
    status, output = make(copy, "--dry-run", target)
    assert status == 0 and "-m uv venv" in output and ".venv/" not in output.replace(sys.prefix, "")


@pytest.mark.parametrize("failing", ["", "replicate", "test"])
def test_ci_runs_every_step_and_fails_if_one_does(tmp_path, failing):
    program(tmp_path / "make", f'echo "$* $CHROMIUM"; case "$*" in *{failing or "-"}) exit 1; esac')
    chromium = program(tmp_path / "chromium", "")
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "CHROMIUM": ""}
    result = subprocess.run(
        ["bash", ROOT / ".ci/run"], env=environment, capture_output=True, text=True
    )
    assert result.returncode == bool(failing)
    assert result.stdout.splitlines() == [
        "replicate ",
        f"--keep-going test {chromium}",
        f"--silent summary {chromium}",
    ]


def test_the_workflows_call_only_targets_that_exist():
    workflows = "".join(path.read_text() for path in (ROOT / ".github").rglob("*.yml"))
    commands = " ".join(re.findall(r"run: make ([^>\n]+)", workflows))
    targets = {word for word in commands.split() if word.isalpha()}
    assert targets == {"replicate", "test", "summary", "unlocked"}
    assert targets <= set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.MULTILINE))


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed")
def test_actionlint_accepts_the_workflows():
    files = list((ROOT / ".github/workflows").iterdir())
    result = subprocess.run(["actionlint", *files], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
