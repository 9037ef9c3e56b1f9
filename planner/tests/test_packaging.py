"""The planner is installed beside the solver, whose checkout is the folder above."""

import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from .helpers import RESTAURANT, ROOT

PLANNER = tomllib.loads((ROOT / "pyproject.toml").read_text())
SOLVER = tomllib.loads((ROOT.parent / "pyproject.toml").read_text())


def test_both_wheels_plan_and_backtest_outside_the_checkout(tmp_path):
    for project in (ROOT.parent, ROOT):
        (wheel,) = WheelBuilder(str(project)).build(directory=str(tmp_path), versions=["standard"])
        zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    # Under -S, site-packages gives the libraries, but not the .pth files that lead to the checkout.
    environment = os.environ | {"PYTHONPATH": f"site:{sysconfig.get_path('purelib')}"}
    steak = [RESTAURANT, "--column=steak", "--period=week", "--service=0.9", "--end=2014-05-04"]

    def run(*words):
        command = [sys.executable, "-S", "-m", "basestock", *words]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    run("plan", *steak, "--stock=7", "--out=orders.xlsx", "--plot=plan.png")
    assert "with 7 in stock" in run("plan", *steak, "--products=orders.xlsx")
    assert "vs fill_rate" in run("backtest", *steak, "--plot=replay.png")
    for name in ("plan.png", "replay.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")


def test_the_planner_has_the_solvers_version_and_asks_for_it():
    version = SOLVER["project"]["version"]
    assert PLANNER["project"]["version"] == version
    assert f"basestock=={version}" in PLANNER["project"]["dependencies"]


@pytest.mark.parametrize(
    ("lock", "group"), [("requirements.lock", "dev"), ("benchmarks/requirements.lock", "bench")]
)
def test_the_locks_satisfy_pyproject(lock, group):
    wanted = PLANNER["project"]["dependencies"] + PLANNER["dependency-groups"][group]
    content = (ROOT / lock).read_text()
    assert "://" not in content
    for requirement in map(Requirement, wanted):
        pins = re.findall(rf"^{requirement.name}==(\S+)", content, re.MULTILINE)
        assert bool(pins) == (requirement.name != "basestock")  # which is not on PyPI
        assert all(pin in requirement.specifier for pin in pins), requirement


def test_make_test_covers_the_planner():
    environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
    command = ["make", "--dry-run", "test", "ACTIVE=1"]
    output = subprocess.check_output(command, cwd=ROOT.parent, env=environment, text=True)
    assert re.findall(r"cd planner && \S+ -m (\w+)", output) == ["mypy", "pytest"]
