import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

import numpy
import pytest
import scipy
import yaml
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from .helpers import FLAGS, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder outside the checkout with the wheel unpacked in it."""
    folder = tmp_path_factory.mktemp("site")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(folder)
    return folder


def run_with_numpy_and_scipy_alone(site, tmp_path, *words):
    for package in (numpy, scipy):
        folder = Path(package.__file__).parent
        for path in folder.parent.glob(f"{folder.name}*"):  # with its shared libraries
            (tmp_path / path.name).symlink_to(path)
    environment = os.environ | {"PYTHONPATH": f"{site}:{tmp_path}"}
    command = [sys.executable, "-S", "-m", "basestock", *words]  # -S hides site-packages
    return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("words", "printed"),
    [
        (["replicate"], "30 of 30"),
        (["solve", "--demand=poisson(6)", *FLAGS], "order up to"),
        (["--version"], PROJECT["project"]["version"]),
    ],
)
def test_the_wheel_works_outside_the_checkout(site, tmp_path, words, printed):
    result = run_with_numpy_and_scipy_alone(site, tmp_path, *words)
    assert (result.returncode, result.stderr) == (0, "")
    assert printed in result.stdout


@pytest.mark.parametrize("command", ["plan", "backtest"])
@pytest.mark.parametrize("left_over", ["nothing", "basestock/history/__pycache__"])
def test_the_solver_alone_says_how_to_install_the_planner(site, tmp_path, command, left_over):
    (tmp_path / left_over).mkdir(parents=True)
    result = run_with_numpy_and_scipy_alone(site, tmp_path, command, "sales.csv", "--by=sku")
    assert result.returncode == 2
    assert result.stderr.endswith("pip install . ./planner\n")


def test_installing_the_solver_brings_numpy_and_scipy_alone():
    names = [Requirement(text).name for text in PROJECT["project"]["dependencies"]]
    assert names == ["numpy", "scipy"]


def test_the_citation_has_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == PROJECT["project"]["version"]


def test_a_checkout_has_its_own_version_whatever_is_installed(tmp_path):
    (tmp_path / "src" / "basestock").mkdir(parents=True)
    for name in ("__init__.py", "_version.py"):
        shutil.copy(ROOT / "src" / "basestock" / name, tmp_path / "src" / "basestock")
    (tmp_path / "pyproject.toml").write_text('[project]\nname = "basestock"\nversion = "99.1"')
    script = "import basestock; print(basestock.__version__)"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert output.strip() == "99.1"


def test_the_solver_needs_only_numpy_and_scipy():
    script = """import sys, scipy.stats
before = set(sys.modules)
import basestock
basestock.solve(basestock.Model(purchase_cost=1, holding_cost=1, shortage_cost=9, discount=1,
                                demand=scipy.stats.expon()), 4)
print(*(name for name in set(sys.modules) - before))"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    packages = {name.split(".")[0] for name in loaded} - set(sys.stdlib_module_names)
    assert packages <= {"basestock", "numpy", "scipy"}
    assert not [name for name in loaded if re.search("history|paper|lost_sales", name)]


@pytest.mark.parametrize(
    ("lock", "extras", "group"),
    [
        ("requirements.lock", True, "dev"),
        ("requirements.lock", True, "lab"),
        ("benchmarks/requirements.lock", False, "bench"),
    ],
)
def test_the_locks_satisfy_pyproject(lock, extras, group):
    wanted = PROJECT["project"]["dependencies"] + PROJECT["dependency-groups"][group]
    for extra in PROJECT["project"]["optional-dependencies"].values() if extras else []:
        wanted += [text for text in extra if not text.startswith("basestock")]
    content = (ROOT / lock).read_text()
    assert "://" not in content
    for requirement in map(Requirement, wanted):
        pins = re.findall(rf"^{requirement.name}==(\S+)", content, re.MULTILINE)
        assert pins and all(pin in requirement.specifier for pin in pins), requirement


def test_conda_installs_what_make_installs():
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    pins = dict(package.split("=") for package in packages if "=" in package)
    python = pins.pop("python")
    assert f">={python}" == PROJECT["project"]["requires-python"]
    lock = map(Requirement, (ROOT / "requirements.lock").read_text().splitlines())
    platform = {"python_full_version": f"{python}.7"}
    locked = {r.name: str(r.specifier) for r in lock if not r.marker or r.marker.evaluate(platform)}
    assert set(pins) == {"jupyter", "numpy", "scipy", "matplotlib", "papermill", "nbval"}
    assert {name: f"=={pin}" for name, pin in pins.items()}.items() <= locked.items()
    assert pip["pip"] == ["-r requirements.lock", "-e ."]


# Each imports only from itself and from those above it in this list.
LAYERS = [
    "_version",
    "checks",
    "files",
    "tables",
    "plots",
    "numerics",
    "demand",
    "pattern",
    "wider.options",  # which a model is made of; the rest of `wider` works on a model
    "model",
    "algorithm",
    "wider",
    "bellman",
    "lost_sales",
    "policy",
    "costing",
    "simulation",
    "solver",
    "advice",
    "paper",
    "cli",
    "__main__",
]


def test_imports_run_one_way():
    """Those inside functions too."""
    source, graph = ROOT / "src", {}
    for path in source.rglob("*.py"):
        parts = path.relative_to(source).with_suffix("").parts
        found = graph[".".join(parts).removesuffix(".__init__")] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = [*parts[: -node.level], *filter(None, [node.module])]
                for name in (".".join([*base, alias.name]) for alias in node.names):
                    is_module = (source / f"{name.replace('.', '/')}.py").exists()
                    found.add(name if is_module else ".".join(base))
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 50

    def layer(module):
        """The first layer that a module is in. Fails for one that LAYERS omits."""
        found = [
            n for n, name in enumerate(LAYERS) if f"{module}.".startswith(f"basestock.{name}.")
        ]
        assert found, f"{module} is in no layer"
        return found[0]

    del graph["basestock"]  # which only hands on the public names
    upward = [(own, used) for own in graph for used in graph[own] if layer(used) > layer(own)]
    assert not upward
    assert {layer(module) for module in graph} == set(range(len(LAYERS)))
