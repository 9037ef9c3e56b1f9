"""The figures that notebooks drew, and the files in figures/ that belong to each notebook."""

import re
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

from .notebooks import ADDED, FIGURES, SHIPPED, NotebookError, read

# Keys of a notebook's metadata. A copy inherits both, and the second shows that it is one.
_FILES = "basestock_figures"
_OWNER = "basestock_notebook"
_FAINT = 4 / 255  # of a colour's range

Drawn = dict[str, Path]  # one notebook's pictures, by their names in figures/


def name_figures(folder: Path, stems: list[str]) -> dict[str, Drawn]:
    """The figures of the notebooks that ran. Each has its own part of `folder`, under its stem."""
    owners = {name: path for path in reversed(_in_order()) for name in _stored_names(path)}
    named: dict[str, Drawn] = {stem: {} for stem in stems}
    for path in _in_order():
        for figure in sorted((folder / path.stem).glob("*.png")) if path.stem in stems else []:
            name = figure.name
            prefixed = f"{path.stem}_{name}"
            if owners.get(prefixed) == path or (name not in owners and _in_doubt(figure, path)):
                name = prefixed
            while owners.setdefault(name, path) != path or name in named[path.stem]:
                name = f"{path.stem}_{name}"
            named[path.stem][name] = figure
    return named


def note_figures(path: Path, notebook: NotebookNode, drawn: Drawn) -> None:
    """Store in a notebook which files are its own."""
    notebook.metadata.pop(_FILES, None)
    if drawn:
        notebook.metadata[_FILES] = sorted(drawn)
    if path in ADDED:
        notebook.metadata[_OWNER] = path.stem


def changed_figures(drawn: Drawn) -> dict[Path, bytes]:
    """What to write to figures/: each picture that is new or has changed."""
    files = {FIGURES / name: figure for name, figure in drawn.items()}
    return {kept: new.read_bytes() for kept, new in files.items() if not _look_alike(kept, new)}


def report_undrawn(named: dict[str, Drawn]) -> None:
    """Name each picture that belongs to no notebook. It is the reader's to delete."""
    in_use = {name for drawn in named.values() for name in drawn}
    stored = {path: _stored_names(path) for path in _in_order() if path.stem not in named}
    in_use.update(*stored.values())
    for file in sorted(file for file in FIGURES.glob("*.png") if file.name not in in_use):
        uses = [f"figures/{file.name}" in _text(path) for path in _in_order()]  # as by savefig
        uses += [_mentions(path, file) for path, names in stored.items() if not names]
        if not any(uses):
            print(f"note: no notebook draws figures/{file.name} any more")


def _in_order() -> list[Path]:
    """Who comes first for a name that is free. A duplicate's name is longer than its original's."""
    return [*SHIPPED.values(), *sorted(ADDED, key=lambda path: len(path.name))]


def _stored_names(path: Path) -> list[str]:
    with suppress(NotebookError):
        metadata = read(path).metadata
        if path not in ADDED or metadata.get(_OWNER) == path.stem:
            return metadata.get(_FILES, [])
    return []


def _in_doubt(figure: Path, path: Path) -> bool:
    """Whether figures/ has another picture of this name, perhaps by a notebook never refreshed."""
    kept = FIGURES / figure.name
    if not kept.exists() or _look_alike(kept, figure):
        return False
    return any(_mentions(other, figure) for other in _in_order() if other != path)


def _mentions(path: Path, figure: Path) -> bool:
    """Whether a notebook has this figure's name in quotes, or shows its file."""
    name = re.escape(figure.stem.removeprefix(f"{path.stem}_"))
    return bool(re.search(rf"""["']{name}\\?["']|figures/{name}\.png""", _text(path)))


def _text(path: Path) -> str:
    """Not parsed, since the notebook may be damaged."""
    return path.read_text("utf-8", errors="replace") if path.is_file() else ""


def _look_alike(kept: Path, new: Path) -> bool:
    """Whether two pictures differ only by the faint shading that a processor's rounding causes."""
    from matplotlib.image import imread

    try:
        if kept.read_bytes() == new.read_bytes():
            return True
        pixels = imread(kept)
    except (OSError, SyntaxError, ValueError):  # it is missing or damaged
        return False
    new_pixels = imread(new)
    return pixels.shape == new_pixels.shape and abs(pixels - new_pixels).max() <= _FAINT
