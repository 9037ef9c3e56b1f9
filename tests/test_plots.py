import pytest

from basestock import plots
from basestock.history import backtest, figures

from .helpers import BAKERY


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
