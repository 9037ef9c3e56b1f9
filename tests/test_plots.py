import IPython.display
import numpy as np
import pytest
from matplotlib.figure import Figure

from basestock import plots
from basestock.history import backtest, figures

from .helpers import BAKERY, RESTAURANT


@pytest.mark.parametrize(("kind", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_a_figure_is_saved_under_a_str_and_always_alike(tmp_path, kind, mark):
    files = [tmp_path / f"{name}.{kind}" for name in "ab"]
    for file in files:
        plots.save(plots.lines([1, 2], {"level": [3, 4]}, "Title", "n"), str(file))
    assert mark in files[0].read_bytes()
    assert files[0].read_bytes() == files[1].read_bytes()


def test_a_replays_figure_says_what_its_rows_are():
    result = backtest(BAKERY, by="store,product", where="store=2", period="week", service=0.9)
    (axes,) = figures.costs_by_rule(result.replays, title="The bakery").axes
    assert axes.get_yticklabels()[0].get_text() == "2 / 101"
    assert (axes.get_ylabel(), axes.get_title("left")) == ("store / product", "The bakery")


def test_products_with_a_column_each_are_called_products():
    result = backtest(RESTAURANT, column="fish,steak", period="week", end="2014-06-01", service=0.9)
    (axes,) = figures.costs_by_rule(result.replays).axes
    assert axes.get_ylabel() == "product"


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
