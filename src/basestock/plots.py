"""The look of every figure, and how a figure reaches a notebook or a file."""

import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from numpy.typing import ArrayLike

from .files import write_whole

# Okabe and Ito's colours, which stay apart under colour blindness.
BLUE, RED, GREEN, ORANGE, PINK, SKY = COLOURS = [
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9",
]  # fmt: skip
GREY = "#666666"
_STYLE: dict[str, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.formatter.limits": (-3, 5),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 12,
    "figure.constrained_layout.use": True,
    "figure.figsize": (6.4, 3.8),
    "font.size": 11,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "savefig.dpi": 130,
    "svg.hashsalt": "basestock",  # or the ids in an SVG would be random
    "text.parse_math": False,  # a column's name may hold dollar signs, and mathtext is slow
}
# By format, the metadata that is left out so that the same figure gives the same bytes.
_LEFT_OUT = {"png": "Software", "svg": "Date", "pdf": "CreationDate"}


@contextmanager
def styled() -> Iterator[None]:
    """Our style and none of the user's matplotlibrc. Also a decorator."""
    with style.context(["default", _STYLE]):
        yield


@styled()
def lines(x: ArrayLike, curves: Mapping[str, ArrayLike], title: str, xlabel: str) -> Figure:
    """Return a figure of the `curves`, by label, against `x`, with a `title` and `xlabel`."""
    figure = Figure()
    axes = figure.subplots()
    for (label, y), marker in zip(curves.items(), cycle("os^")):
        axes.plot(x, y, marker=marker, markersize=4, label=label)
    axes.set(title=title, xlabel=xlabel, ylabel="units", ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=len(curves))
    return figure


@styled()
def _render(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata={_LEFT_OUT[kind]: None})
    return buffer.getvalue()


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write a `figure` to `path`, whose name ends in .png, .svg or .pdf."""
    path = Path(path)
    kind = path.suffix[1:].lower()
    if kind not in _LEFT_OUT:
        raise ValueError(f"the plot's name must end in .png, .svg or .pdf, not {path.name!r}")
    write_whole(path, _render(figure, kind))


def _save_as_laid_out(figure: Figure, path: Path) -> None:
    """Save a figure that was just drawn. Laying it out again would double the time."""
    engine = figure.get_layout_engine()
    figure.set_layout_engine(None)  # with "none", matplotlib would still draw it twice
    save(figure, path)
    figure.set_layout_engine(engine)


def show(figure: Figure, name: str) -> None:
    """Display a `figure` in a notebook. Under make, also save it as `name`.png and `name`.svg."""
    from IPython.display import Image, display

    png = _render(figure, "png")
    # Only make names a folder, so that experiments never overwrite a committed figure.
    if folder := os.environ.get("BASESTOCK_FIGURES"):
        write_whole(Path(folder) / f"{name}.png", png)
        if os.environ.get("BASESTOCK_SVG"):
            _save_as_laid_out(figure, Path(folder) / f"{name}.svg")
    display(Image(png, alt=". ".join(filter(None, (a.get_title("left") for a in figure.axes)))))
