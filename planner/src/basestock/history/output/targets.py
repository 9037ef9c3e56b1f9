"""Files that a plan or a replay writes: never over one that was read."""

import os
from collections.abc import Iterable
from os import PathLike
from pathlib import Path


def paths_of(sources: Iterable[object]) -> list[Path]:
    """Return the paths of those sources that are files on disk."""
    paths = []
    for source in sources:
        name = source if isinstance(source, str | PathLike) else getattr(source, "name", None)
        if isinstance(name, str | PathLike):
            paths.append(Path("/dev/stdin" if name == "-" else name))
    return [path.absolute() for path in paths if os.path.isfile(path)]


def refuse_inputs(file: str | PathLike[str], inputs: list[Path]) -> Path:
    """Return `file` as a path to write to, and raise if it is one of the `inputs`."""
    path = Path(file)
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise ValueError(f"{path} is an input file; choose another name to write to")
    return path
