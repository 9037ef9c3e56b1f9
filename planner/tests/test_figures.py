"""The figures of a plan and of a replay."""

import numpy as np
import pytest

from basestock.history import backtest, figures

from .helpers import BY_WEEK_AND_SKU, REPLAY_SALES, plan_restaurant, tea_and_rice_csv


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
