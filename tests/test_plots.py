import re
from unittest.mock import patch
from xml.etree import ElementTree

import IPython.display
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient

from basestock import plots, solve
from basestock.paper import figures

from .helpers import ROOT, model

MANUAL = ROOT / "docs/own_example.md"
NAMES = ["$5 or $6", r"$\nosuch$", r"a\$b$", "$"]
FORMULA = r"$\bar x_n$"


@pytest.mark.parametrize(("kind", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_a_figure_is_saved_under_a_str_and_always_alike(tmp_path, kind, mark):
    files = [tmp_path / f"{name}.{kind}" for name in "ab"]
    for file in files:
        plots.save(plots.lines([1, 2], {"level": [3, 4]}, "Title", "n"), str(file))
    assert mark in files[0].read_bytes()
    assert files[0].read_bytes() == files[1].read_bytes()


@pytest.fixture
def shown_alt(monkeypatch):
    """Show a figure under the name "mine", and return its alternative text."""
    images = []
    monkeypatch.setattr(IPython.display, "display", images.append)
    monkeypatch.delenv("BASESTOCK_FIGURES", raising=False)

    def show(figure):
        plots.show(figure, "mine")
        return images[-1].alt

    return show


def test_a_readers_own_figure_is_described_by_whatever_it_has(shown_alt):
    figure = Figure()
    axes = figure.subplots()
    axes.plot([1, 2], label="tea")
    assert shown_alt(Figure()) == "mine"
    assert shown_alt(figure) == "A plot of tea."
    axes.set(title="My\nshop", xlabel="week", ylabel="sales")
    assert shown_alt(figure) == "My shop. A plot of sales against week: tea."
    figure.set_label("Sales double.")
    assert shown_alt(figure) == "My shop. Sales double."


def test_lines_are_described_by_their_ranges(shown_alt):
    curves = {"tea": [3, np.nan, 40], "rice": [None] * 3}
    assert shown_alt(plots.lines([1, 2, 3], curves, "Stock", "week")) == (
        "Stock. Lines of units against week: tea, between 3 and 40; rice, with no points."
    )


def drawn_words(figure, tmp_path):
    """The characters that an SVG of the figure draws, in order."""
    with patch.dict(plots._STYLE, {"svg.fonttype": "none"}):
        plots.save(figure, tmp_path / "figure.svg")
    return "".join(ElementTree.parse(tmp_path / "figure.svg").getroot().itertext())


@plots.styled()
def named(name):
    """A figure with a name from a user's data in seven places."""
    figure = Figure()
    axes = figure.subplots()
    axes.plot([name, "tea"], [0, 1], label=name)
    axes.set_yticks([0, 1], ["tea", name])
    axes.set(title=name, xlabel=name)
    figure.suptitle(name)
    figure.legend(title=name)
    return figure


@pytest.mark.parametrize("name", NAMES)
def test_a_name_from_a_users_data_stays_text(tmp_path, name):
    assert drawn_words(named(name), tmp_path).count(name) == 7
    assert plots.alt_text(named(name)).startswith(f"{name}. {name}. A plot of {name}")
    sweep = figures.levels_of_sweep({name: [1, 2]}, name, title=name)
    assert drawn_words(sweep, tmp_path).count(name) == 3


def test_a_formula_that_a_reader_sets_is_typeset(tmp_path):
    figure = figures.levels_to_limit("5.2", solve(model(), 3))
    (axes,) = figure.axes
    axes.set(xlabel=FORMULA, ylabel=FORMULA)
    axes.set_title(FORMULA, loc="left")
    figure.legends[0].texts[0].set_text(FORMULA)
    words = drawn_words(figure, tmp_path)
    assert r"\bar" not in words and words.count("\N{COMBINING MACRON}") == 4


def test_the_ticks_of_a_readers_logarithmic_axis_are_typeset(tmp_path):
    figure = plots.lines([1, 2], {"level": [1, 1e9]}, "Title", "n")
    figure.axes[0].set(ylim=(1, 1e9), yscale="log")
    assert "mathdefault" not in drawn_words(figure, tmp_path)


def test_the_manuals_figure_for_a_journal_fits_and_has_truetype_fonts(tmp_path, monkeypatch):
    (recipe,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    names = {"figures": figures, "policy": solve(model(), 10)}
    exec(recipe, names)
    pdf = (tmp_path / "levels.pdf").read_bytes()
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    figure = names["figure"]
    figure.draw_without_rendering()
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends)]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_a_pyplot_figure_is_shown_once():
    source = "from matplotlib import pyplot\nfrom basestock.plots import show\n"
    source += "figure, axes = pyplot.subplots()\naxes.plot([1, 2])\nshow(figure, 'mine')"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    NotebookClient(notebook).execute()
    assert sum("image/png" in each.get("data", {}) for each in notebook.cells[0].outputs) == 1
