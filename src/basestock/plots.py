"""The look of every figure, and how a figure reaches a notebook or a file."""

import io
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from functools import wraps
from itertools import chain, cycle
from pathlib import Path
from typing import Any, ParamSpec

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from numpy.typing import ArrayLike

from .files import write_whole
from .tables import amount, brief

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"]
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#666666"
DASHES = ["-", "--", "-.", ":"]
_MARKERS = "os^DvPX<>"
_FILLS = ["full", "none", "left", "bottom"]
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
    "legend.handlelength": 2.8,  # long enough to show a dash on both sides of a marker
    "pdf.fonttype": 42,  # TrueType, since journals refuse the default, Type 3
    "savefig.dpi": 130,
    "svg.hashsalt": "basestock",  # or the ids in an SVG would be random
}
# By format, the metadata that is left out so that the same figure gives the same bytes.
_LEFT_OUT = {"png": "Software", "svg": "Date", "pdf": "CreationDate"}
_Arguments = ParamSpec("_Arguments")


class styled(ExitStack):
    """Our style and none of the user's matplotlibrc.

    On a function that returns a figure, it also keeps that figure's words as text, since a name
    from a user's data may hold dollar signs. A label that is set afterwards is typeset.
    """

    def __enter__(self) -> "styled":
        self.enter_context(style.context(["default", _STYLE]))
        return self

    def __call__(self, draw: Callable[_Arguments, Figure]) -> Callable[_Arguments, Figure]:
        @wraps(draw)
        def styled_draw(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Figure:
            with styled():
                figure = draw(*args, **kwargs)
                _keep_as_text(figure)
            return figure

        return styled_draw


def _keep_as_text(figure: Figure) -> None:
    ticks = [axes.get_xticklabels() + axes.get_yticklabels() for axes in figure.axes]
    for text in chain(figure.findobj(Text), *ticks):  # a tick has no words until it is asked
        text.set_parse_math("$" not in text.get_text())


def line_styles() -> Iterator[dict[str, Any]]:
    """Yield arguments for `plot`. The first 36 differ in grey, even for lines of one point."""
    for turn, (fill, dash) in enumerate(cycle(zip(_FILLS, DASHES, strict=True))):
        for n, marker in enumerate(_MARKERS):
            colour = COLOURS[(n + turn) % len(COLOURS)]  # so a marker comes back in a new colour
            yield {"marker": marker, "fillstyle": fill, "linestyle": dash, "color": colour}


@styled()
def lines(x: ArrayLike, curves: Mapping[str, ArrayLike], title: str, xlabel: str) -> Figure:
    """Return a figure of the `curves`, by label, against `x`, with a `title` and `xlabel`."""
    figure = Figure()
    axes = figure.subplots()
    for (label, y), look in zip(curves.items(), line_styles(), strict=False):
        axes.plot(x, y, markersize=5, label=label, **look)
    axes.set(title=title, xlabel=xlabel, ylabel="units", ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=len(curves))
    ranges = [f"{label}, {_range_in_words(y)}" for label, y in curves.items()]
    figure.set_label(f"Lines of units against {xlabel}: {'; '.join(ranges)}")
    return figure


def _range_in_words(values: ArrayLike) -> str:
    numbers = np.asarray(values, dtype=float)
    drawn = numbers[np.isfinite(numbers)]
    if not drawn.size:
        return "with no points"
    return f"between {amount(drawn.min(), 3)} and {amount(drawn.max(), 3)}"


def _render(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with styled():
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


def alt_text(figure: Figure) -> str:
    """Return what a `figure` shows, in words: its titles, and then its label.

    Our figures describe themselves by `set_label`. Without a label, the axes' labels serve.
    """
    titles = [axes.get_title(side) for axes in figure.axes for side in ("left", "center", "right")]
    contents = [figure.get_label()] if figure.get_label() else map(_plotted, figure.axes)
    sentences = filter(None, [figure.get_suptitle(), *titles, *contents])
    return " ".join(" ".join(str(text).split()).rstrip(".") + "." for text in sentences)


def _plotted(axes: Axes) -> str:
    """What the labels of these axes and their lines say. It may be nothing."""
    quantities = " against ".join(filter(None, [axes.get_ylabel(), axes.get_xlabel()]))
    _, names = axes.get_legend_handles_labels()
    subject = ": ".join(filter(None, [quantities, brief(names)]))
    return subject and f"A plot of {subject}"


def show(figure: Figure, name: str) -> None:
    """Display a `figure` in a notebook. Under make, also save it as `name`.png and `name`.svg.

    To describe it for a reader who cannot see it, call `figure.set_label("...")` first.
    """
    from IPython.display import Image, display

    png = _render(figure, "png")
    # Only make names a folder, so that experiments never overwrite a committed figure.
    if folder := os.environ.get("BASESTOCK_FIGURES"):
        write_whole(Path(folder) / f"{name}.png", png)
        if os.environ.get("BASESTOCK_SVG"):
            _save_as_laid_out(figure, Path(folder) / f"{name}.svg")
    display(Image(png, alt=alt_text(figure) or name))
    if figure.canvas.manager:  # pyplot made it, and would draw it again at the end of the cell
        from matplotlib import pyplot

        pyplot.close(figure)
