import json
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from basestock.cli import main
from basestock.history import backtest, figures, plan
from basestock.history.forecast.outlook import whole_past
from basestock.history.replay import rules
from basestock.history.replay.ledger import Ledger
from basestock.history.replay.rivals import fill_rate_stock, smoothed_outlooks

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
    for rule in ("planner", "fill_rate", "textbook", "paper", "forecast"):
        assert_array_equal(before[rule][: known - 25], after[rule][: known - 25])
        assert before[rule][-1] != after[rule][-1]


def test_the_replay_orders_what_plan_would_have():
    options = KITCHEN | {"period": "week", "lead_time": "3d"}
    levels = backtest(SALES, **options).replays[0].levels
    assert levels["forecast"][30] == plan(SALES[: 7 * 56], **options, forecast=True).limit
    assert levels["paper"][30] == plan(SALES[: 7 * 56], **options).limit


@pytest.mark.parametrize(
    ("file", "options", "target", "prototypes"),
    [
        (RESTAURANT, {"column": "all"}, 0.93, (0.98, 0.926)),
        (RESTAURANT, {"column": "all", "lead_time": 1}, 0.96, None),
        (BAKERY, {"by": "store,product"}, 0.88, (1.05, 0.886)),
        (BAKERY, {"by": "store,product", "lead_time": 1}, 0.88, None),
    ],
)
def test_the_forecast_against_the_planners_rules(file, options, target, prototypes):
    total = backtest(file, period="week", **KITCHEN, **options).total
    shares = {rule: score["cost"] / total["planner"]["cost"] for rule, score in total.items()}
    assert shares["forecast"] <= target
    assert total["forecast"]["time_in_stock"] == pytest.approx(0.972, abs=0.005)
    assert total["fill_rate"]["time_in_stock"] == pytest.approx(0.972, abs=0.005)
    if prototypes:  # as independent prototypes of the replay found
        assert (round(shares["paper"], 2), round(shares["fill_rate"], 3)) == prototypes


@pytest.mark.parametrize("order_cost", [0, 30])
def test_the_textbooks_level_rises_day_by_day_with_the_lead_time(order_cost):
    def level(days):
        options = KITCHEN | {"period": "week", "lead_time": days / 7, "order_cost": order_cost}
        return backtest(SALES[:210], **options).replays[0].levels["textbook"][0]

    rises = np.diff([level(days) for days in range(7)])
    assert (0.9 * SALES.mean() < rises).all() and (rises < 1.5 * SALES.mean()).all()


def test_the_fill_rate_rule_solves_the_loss_function():
    for error, allowed in [(10, 0.3), (10, 30), (1, 50)]:
        k = fill_rate_stock(error, allowed) / error
        assert error * (stats.norm.pdf(k) - k * stats.norm.sf(k)) == pytest.approx(allowed, 1e-4)


def test_another_products_future_never_changes_an_earlier_order():
    months = pd.period_range("2020-01", periods=44, freq="M").astype(str)
    rates = 50 + 40 * (np.arange(44) % 12 == 2)
    sales = pd.DataFrame(np.random.default_rng(0).poisson(rates, (6, 44)).T, months, [*"abcdef"])

    def levels(frame):
        replays = backtest(frame.rename_axis("month"), column="all", service=0.97).replays
        return replays[0].levels["forecast"]

    future = sales.copy()
    future.iloc[36:, 1:] *= 9
    past = sales.copy()
    past.iloc[:26, 1:] = past.iloc[:26, 1:].to_numpy()[::-1] * 3 + 7 * np.arange(26)[:, None]
    assert_array_equal(levels(sales)[:11], levels(future)[:11])
    assert (levels(sales) != levels(past)).any()  # so the others do count


def test_days_that_are_skipped_are_not_charged():
    wrong = SALES[:280].copy()
    wrong.iloc[220] = 10_000
    options = {"period": "week", "service": 0.97, "skip": DAYS[220]}
    assert backtest(wrong, **options).total == backtest(SALES[:280], **options).total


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


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        (KITCHEN | {"shortage_cost": 0.01}, "never pays"),
        (KITCHEN | {"shortage_cost": 0.01, "order_cost": 5, "periods": 3}, "never pays"),
        ({"holding_cost": 0, "shortage_cost": 0}, "never pays"),
        ({"holding_cost": 1, "lost_sale_cost": 0}, "never pays, as a lost sale"),
        ({"holding_cost": 0, "shortage_cost": 1}, "--holding-cost above 0"),
    ],
)
def test_costs_that_leave_no_level_are_named(costs, cause):
    with pytest.raises(ValueError, match=cause):
        backtest(SALES[:210], period="week", **costs)


def test_the_text_has_the_totals_and_the_five_worst_products():
    sold = np.random.default_rng(0).poisson(20, (30, 24))
    sales = pd.DataFrame(sold, DAYS[::7][:30], [f"good {n}x" for n in range(24)])
    result = backtest(sales, column="all", period="week", service=0.97)
    costs = result.to_frame().pivot(index="product", columns="rule", values="cost")
    extra = (costs["forecast"] - costs["fill_rate"]).sort_values(ascending=False)
    totals, worst = result.text().split("loses most")
    assert re.findall(r"good \d+x", worst) == extra.index[:5].tolist()
    assert f"{costs.loc[extra.index[0], 'forecast']:.1f}" in worst.splitlines()[3]
    assert f"for {sum(extra < 0)} and dearer for {sum(extra > 0)}" in totals
    share = costs["forecast"].sum() / costs["fill_rate"].sum()
    assert re.search(rf"\nforecast +{share:.3f} +{costs['forecast'].sum():,.1f} ", totals)


@pytest.mark.parametrize("service", [0.1, 0.6, 0.97])
def test_no_safety_factor_beats_hindsight(service):
    total = backtest(SALES[:280], period="week", service=service).total
    history = plan(SALES[:280], period="week", service=service)
    past = {n: whole_past(history.history.until(n), [0])[0] for n in range(26, 40)}
    means, errors = np.transpose(list(smoothed_outlooks(past, dict.fromkeys(past, 0)).values()))
    levels = means + np.arange(-30, 10, 0.05)[:, None] * errors
    costs = Ledger(history.history, history.terms, 26).follow(levels, levels).costs.sum(axis=1)
    assert total["hindsight"]["cost"] == pytest.approx(costs.min(), rel=1e-3)


def test_a_rule_that_is_not_in_the_table_does_not_run_as_ours():
    planned = plan([4, 9, 5], service=0.97)
    known = rules.Knowledge(planned.outlook, None)
    assert rules.decide("paper", known, planned.terms) == (planned.limit, planned.limit)
    with pytest.raises(KeyError, match="croston"):
        rules.decide("croston", known, planned.terms)
