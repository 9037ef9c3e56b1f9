import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from graphlib import TopologicalSorter

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from .helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def test_the_wheel_replicates_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "a" / "site")
    script = """import sys, basestock.cli
print(basestock.__file__)
print("version", basestock.__version__)
basestock.cli.main(["replicate"])
assert not {"matplotlib", "IPython", "flint", "papermill"} & set(sys.modules)"""
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "a" / "site")}
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True
    )
    assert output.startswith(str(tmp_path))
    assert "30 of 30" in output
    assert f"version {PROJECT['project']['version']}\n" in output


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
    [("requirements.lock", True, "dev"), ("benchmarks/requirements.lock", False, "bench")],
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
    assert f"--python .venv {' '.join(pip['pip'])}\n" in (ROOT / "Makefile").read_text()


def test_the_notebooks_extra_has_the_plugins_that_the_check_uses():
    extra = PROJECT["project"]["optional-dependencies"]["notebooks"]
    assert {"nbval", "pytest-xdist"} <= {Requirement(text).name for text in extra}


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
    "simulation",
    "bellman",
    "lost_sales",
    "costing",
    "policy",
    "solver",
    "ordering",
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
