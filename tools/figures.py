"""The figures that notebooks drew: their names on the site, and their copies in figures/."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

from .notebooks import NOTEBOOKS, ROOT, NotebookError, read

_DRAWN = "basestock_figures"  # a key of a notebook's metadata
_FAINT = 4 / 255  # of a colour's range


def figures_by_name(folder: Path, stems: Collection[str]) -> dict[str, Path]:
    """The figures of the notebooks that ran. Each has its own part of `folder`, under its stem.

    A copied notebook may keep its original's names, so a name that is taken gets a prefix.
    """
    by_name: dict[str, Path] = {}
    taken: set[str] = set()
    for path in NOTEBOOKS.values():
        if path.stem not in stems:
            with suppress(NotebookError):
                taken.update(read(path).metadata.get(_DRAWN, []))
            continue
        for figure in (folder / path.stem).iterdir():
            by_name[f"{path.stem}_{figure.name}" if figure.name in taken else figure.name] = figure
            taken.add(figure.name)
    return by_name


def note_figures(notebook: NotebookNode, folder: Path) -> None:
    """Store the names of a notebook's figures, so that refreshing its copy alone keeps them."""
    notebook.metadata.pop(_DRAWN, None)
    if names := sorted(figure.name for figure in folder.glob("*.png")):
        notebook.metadata[_DRAWN] = names


def keep_figures(folder: Path, stems: Collection[str]) -> None:
    """Copy each PNG to figures/, if the picture has changed."""
    from basestock.files import write_whole

    for name, figure in figures_by_name(folder, stems).items():
        kept = ROOT / "figures" / name
        if figure.suffix == ".png" and not (kept.exists() and _look_alike(kept, figure)):
            write_whole(kept, figure.read_bytes())


def _look_alike(one: Path, other: Path) -> bool:
    """Whether two pictures differ only by the faint shading that a processor's rounding causes."""
    if one.read_bytes() == other.read_bytes():
        return True

    from matplotlib.image import imread

    pixels = imread(one)
    other_pixels = imread(other)
    return pixels.shape == other_pixels.shape and abs(pixels - other_pixels).max() <= _FAINT
