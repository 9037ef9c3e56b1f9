"""The figures of a plan and of a replay."""

import numpy as np
import pytest

from basestock.history import backtest, figures
from basestock.plots import alt_text

from .helpers import (
    BAKERY,
    BY_WEEK_AND_SKU,
    REPLAY_SALES,
    RESTAURANT,
    plan_restaurant,
    tea_and_rice_csv,
)


def test_the_overview_plots_the_plan():
    result = plan_restaurant()
    sales, _, pattern, levels = (axes.lines[0] for axes in figures.overview(result).axes)
    assert sales.get_ydata().mean() == result.read["mean_demand"]
    assert np.interp(5 / 7, *pattern.get_data()) == pytest.approx(0.669499, abs=1e-6)
    assert levels.get_ydata().tolist() == result.levels.tolist()


def test_the_product_that_a_plot_asks_for_is_plotted(command, save, tmp_path):
    figure = tmp_path / "tea.png"
    words = [
        "plan",
        save(tea_and_rice_csv()),
        *BY_WEEK_AND_SKU.split(),
        "--service=0.9",
        "--plot",
        figure,
    ]
    assert command(*words).messages.endswith("--where sku=tea\n") and not figure.exists()
    assert command(*words, "--where", "sku=tea").status == 0 and figure.exists()


def test_the_figure_plots_the_shares():
    result = backtest(REPLAY_SALES[:210], period="week", service=0.97)
    plotted = {
        line.get_label(): line.get_xdata()[0]
        for line in figures.costs_by_rule(result.replays).axes[0].lines
    }
    assert plotted == {
        rule: s["cost"] / result.total["fill_rate"]["cost"] for rule, s in result.total.items()
    }


def test_a_replays_figure_says_what_its_rows_are():
    result = backtest(BAKERY, by="store,product", where="store=2", period="week", service=0.9)
    (axes,) = figures.costs_by_rule(result.replays, title="The bakery").axes
    assert axes.get_yticklabels()[0].get_text() == "2 / 101"
    assert (axes.get_ylabel(), axes.get_title("left")) == ("store / product", "The bakery")


def test_products_with_a_column_each_are_called_products():
    result = backtest(RESTAURANT, column="fish,steak", period="week", end="2014-06-01", service=0.9)
    (axes,) = figures.costs_by_rule(result.replays).axes
    assert axes.get_ylabel() == "product"


@pytest.fixture(scope="module")
def overview():
    return figures.overview(plan_restaurant(forecast=True))


@pytest.fixture(scope="module")
def costs_by_rule():
    return figures.costs_by_rule(backtest(REPLAY_SALES[:210], period="week", service=0.97).replays)


@pytest.mark.parametrize(
    ("name", "words"),
    [("overview", "a line at the level of"), ("costs_by_rule", "In all: planner ")],
)
def test_a_figure_can_be_read_in_grey_and_says_what_it_shows(request, name, words):
    figure = request.getfixturevalue(name)
    (legend,) = figure.legends
    looks = [(line.get_marker(), line.get_linestyle()) for line in legend.legend_handles]
    assert len(set(looks)) == len(looks) > 1
    assert words in alt_text(figure)
