import IPython.display
import numpy as np
import pytest
from matplotlib.figure import Figure

from basestock import plots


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
