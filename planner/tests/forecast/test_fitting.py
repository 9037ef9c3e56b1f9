"""The forecast as a whole: what it learns from, and how it does on made-up shops."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from benchmarks import lives, long_tail, shops

from ..helpers import as_log, dated_series, forecast_weekly


@pytest.mark.parametrize(
    ("step", "period"),
    [("D", "day"), ("D", "week"), ("D", "month"), ("7D", "week"), ("MS", "month")],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_log_gets_the_forecasts_of_a_table_with_zeros(step, period, seed):
    random = np.random.default_rng(seed)
    size = random.integers(100, 500) if step == "D" else random.integers(10, 120)
    starts = random.choice([0, 0, size // 2, size - 9, size - 2, size - 1], 12)
    on_sale = np.arange(size)[:, None] >= starts
    sold = random.poisson(random.choice([0.01, 0.1, 2, 30], 12) * on_sale) * random.choice(
        [1, 50], 12
    )
    table = (
        pd.DataFrame(sold, pd.date_range("2011-01-03", periods=size, freq=step))
        .add_prefix("good ")
        .assign(bread=9)
    )
    table = table.loc[:, table.any()]
    options = {"period": period, "forecast": True, "service": 0.97, "lead_time": 1}
    plans = plan(table, column="all", **options)
    from_table = {each.name: each.forecast for each in plans}
    from_log = {each.name: each.forecast for each in plan(as_log(table), by="sku", **options)}
    assert from_log.keys() == from_table.keys()
    assert all("peak" in each["reason"] for each in plans.skipped) and len(plans) > 8
    for name, forecast in from_table.items():
        for field in ("means", "standard_deviation"):
            assert from_log[name][field] == pytest.approx(forecast[field], rel=1e-9)


def test_the_days_since_the_last_complete_period_count():
    days = np.random.default_rng(0).poisson(20, 145)
    doubled = np.append(days[:140], 2 * days[140:])
    assert (
        forecast_weekly(dated_series(doubled, "D").to_frame("qty")).mean
        > 1.05 * forecast_weekly(dated_series(days, "D").to_frame("qty")).mean
    )


@pytest.mark.parametrize("lead_time", [0, 1])
def test_four_periods_of_history_still_give_the_service(lead_time):
    sold = np.random.default_rng(0).poisson(np.random.default_rng(1).gamma(12, 3, (600, 6)))
    frame = pd.DataFrame(sold[:, :4], columns=["W1", "W2", "W3", "W4"]).rename_axis("sku")
    plans = plan(frame, by="sku", service=0.97, forecast=True, lead_time=lead_time)
    left = plans.to_frame()["level"] - sold[:, 4 : 4 + lead_time].sum(axis=1)
    assert (left / sold[:, 4 + lead_time]).clip(0, 1).mean() == pytest.approx(0.97, abs=0.012)


@pytest.mark.parametrize("names", [shops.FIRST_SHOPS, shops.MORE_SHOPS], ids=["first", "more"])
def test_made_up_shops(names):
    weeks = [52, 53, 56, 58, 64, 76, 105]  # the anniversaries of their one-off events
    found = [shops.departures(name, seed=0, weeks=weeks, months=[12, 14, 23]) for name in names]
    factors = np.concatenate([each for by_length in found for each in by_length.values()])
    assert np.isnan(factors).mean() < 0.03  # skipped
    factors = factors[~np.isnan(factors)]
    assert factors.max() <= shops.WORST_ALLOWED
    assert np.mean(factors > shops.SURPRISE) <= shops.MOST_SURPRISES


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_made_up_lives(period):
    shapes = ["log", "table"] * 15
    orders = pd.concat(lives.judged(n, 0, period, shape) for n, shape in enumerate(shapes))
    assert orders["absurd"].mean() <= lives.MOST_ABSURD
    assert orders["level"][orders["life"] == "steady"].notna().all()
    assert orders["marked"][orders["life"] == "steady"].mean() <= lives.MOST_STEADY_MARKED


def test_the_long_tails_costs_are_those_of_the_stock_through_the_period():
    stock, sold = np.array([[4.0, 0], [4, 2], [2, 8], [-1, 2], [-1, 0]]).T
    left = stock[:, None] - sold[:, None] * np.linspace(0, 1, 100_001)
    expected = (left.clip(0) + 0.97 / 0.03 * (-left).clip(0)).mean(axis=1)
    assert long_tail.costs(stock, sold) == pytest.approx(expected, rel=1e-4)
