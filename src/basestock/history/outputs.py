"""Files that a plan or a replay writes: never over one that was read."""

import os
from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import Any


def paths_of(sources: Iterable[Any]) -> list[Path]:
    """Where these paths and open files are on disk."""
    names = (s if isinstance(s, str | PathLike) else getattr(s, "name", None) for s in sources)
    paths = (
        Path("/dev/stdin" if name == "-" else name)
        for name in names
        if isinstance(name, str | PathLike)
    )
    return [path.absolute() for path in paths if os.path.isfile(path)]


def refuse_inputs(file: str | PathLike[str], inputs: list[Path]) -> Path:
    path = Path(file)
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise ValueError(f"{path} is an input file; choose another name to write to")
    return path


def draw(make: Callable[[Any], Any], file: str | PathLike[str], inputs: list[Path]) -> None:
    """Save make(figures), where matplotlib is there for the module of figures to use."""
    try:
        from ..plots import save
        from . import figures
    except ImportError:
        raise ValueError("plotting needs matplotlib, from the 'plan' extra") from None
    save(make(figures), refuse_inputs(file, inputs))
