import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from basestock.cli import main
from basestock.history import backtest, figures, plan
from basestock.history.replay.ledger import Ledger

from ..helpers import BAKERY, KITCHEN, RESTAURANT

DAYS = pd.date_range("2021-01-04", periods=7 * 64)
SALES = pd.Series(
    np.random.default_rng(0).poisson(np.resize([5, 5, 9, 5, 20, 30, 0], len(DAYS))), DAYS
)


@pytest.mark.parametrize("lead_time", [0, 1, 0.3, 1.5])
def test_the_ledger_agrees_with_a_shop_watched_minute_by_minute(lead_time):
    terms = KITCHEN | {"order_cost": 7, "lead_time": lead_time, "pack_size": 5}
    planned = plan(SALES[:56], period="week", **terms)
    ledger = Ledger(planned.history, planned.terms, start=2)
    levels = np.array([[120, 60, 150, 20, 90, 100.0]])[:, : ledger.orders]
    outcome, ticks = ledger.follow(levels - 30, levels), 7000
    sold = np.repeat(SALES[14:56].to_numpy() / 1000, 1000)
    arrivals, cost, in_stock = np.zeros(len(sold) + 1), 0, []
    for j, level in enumerate(levels[0]):
        position = round(arrivals.sum() - sold[: j * ticks].sum(), 6)
        order = 5 * np.ceil((level - position) / 5) * (position <= level - 30)
        due = round((j + lead_time) * ticks)
        arrivals[due] += order
        stock = (arrivals[:-1] - sold).cumsum()[due : due + ticks] + sold[due : due + ticks] / 2
        cost += np.where(stock > 0, 0.3 * stock, -12 * stock).mean() + 7 * (order > 0)
        cost += 0.005 * 8 * stock[0]
        in_stock.append(np.mean(stock > -1e-6))
    assert outcome.costs.sum() == pytest.approx(cost, 1e-4)
    assert_allclose(outcome.time_in_stock[0], in_stock, atol=1e-3)


@pytest.mark.parametrize(
    "options", [{"period": "week", "lead_time": 1.5}, {"period": "day", "end": DAYS[49]}]
)
def test_changing_the_future_never_changes_an_earlier_order(options):
    known = 57 if options["period"] == "week" else 40
    changed = SALES.astype(float)
    changed.iloc[known * (7 if options["period"] == "week" else 1) :] *= 3000.5
    before, after = (backtest(s, **KITCHEN, **options).replays[0].levels for s in (SALES, changed))
    for rule in ("planner", "textbook", "paper", "forecast"):
        assert_array_equal(before[rule][: known - 25], after[rule][: known - 25])
        assert before[rule][-1] != after[rule][-1]


def test_the_replay_orders_what_plan_would_have():
    options = KITCHEN | {"period": "week", "lead_time": "3d"}
    levels = backtest(SALES, **options).replays[0].levels
    assert levels["forecast"][30] == plan(SALES[: 7 * 56], **options, forecast=True).limit
    assert levels["paper"][30] == plan(SALES[: 7 * 56], **options).limit


@pytest.mark.parametrize(
    ("file", "options", "target", "whole_past"),
    [
        (RESTAURANT, {"column": "all"}, 0.93, 0.98),
        (RESTAURANT, {"column": "all", "lead_time": 1}, 0.96, None),
        (BAKERY, {"by": "store,product"}, 0.88, 1.05),
        (BAKERY, {"by": "store,product", "lead_time": 1}, 0.88, None),
    ],
)
def test_the_forecast_beats_the_planners_rule(file, options, target, whole_past):
    total = backtest(file, period="week", **KITCHEN, **options).total
    shares = {rule: score["cost"] / total["planner"]["cost"] for rule, score in total.items()}
    assert shares["forecast"] <= target
    assert total["forecast"]["time_in_stock"] == pytest.approx(0.972, abs=0.005)
    if whole_past:  # as an independent prototype of the replay found
        assert round(shares["paper"], 2) == whole_past


def test_the_command_reports_each_product_and_skips_a_short_one(capsys, tmp_path):
    frame = pd.DataFrame({"old": SALES[:210], "new": SALES[140:210]}).rename_axis("date")
    frame.to_csv(tmp_path / "sales.csv")
    command = [
        "backtest",
        str(tmp_path / "sales.csv"),
        "--column=all",
        "--period=week",
        "--service=.97",
    ]
    assert main([*command, "--json", "--stock=5", f"--plot={tmp_path / 'replay.svg'}"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["products"] == [
        {"product": {"column": "old"}, "periods": 4, "rules": answer["total"]}
    ]
    assert "only 10" in answer["skipped"][0]["reason"] and "--stock" in answer["warnings"][0]
    assert (tmp_path / "replay.svg").stat().st_size > 0


def test_the_figure_plots_the_shares():
    result = backtest(SALES[:210], period="week", service=0.97)
    plotted = {
        line.get_label(): line.get_xdata()[0]
        for line in figures.costs_by_rule(result.replays).axes[0].lines
    }
    assert plotted == {
        rule: s["cost"] / result.total["fill_rate"]["cost"] for rule, s in result.total.items()
    }
