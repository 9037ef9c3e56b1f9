"""The package's version, which is written down only in pyproject.toml."""

import tomllib
from functools import cache
from importlib import metadata
from pathlib import Path


@cache
def version() -> str:
    """A checkout's own version, since what is installed may be older; or else the installed one."""
    source = Path(__file__).resolve().parents[1]
    pyproject = source.parent / "pyproject.toml"
    if source.name == "src" and pyproject.is_file():
        project = tomllib.loads(pyproject.read_text("utf-8")).get("project", {})
        if project.get("name") == "basestock":
            return str(project["version"])
    return metadata.version("basestock")
