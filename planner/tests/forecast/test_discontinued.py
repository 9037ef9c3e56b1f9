"""A discontinued product gets no order. One with intermittent demand, or on a break, does."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import (
    STEADY_SALES,
    daily_shop,
    dated_series,
    forecast_from_table,
    forecast_weekly,
    marked_products,
    products_warned_of,
)
from .helpers import orders_by_product


@pytest.mark.parametrize("before", [0, 20, 120])
@pytest.mark.parametrize("quiet", [4, 13, 40])
def test_a_discontinued_product_gets_no_order(before, quiet):
    result = forecast_weekly([0] * before + [*STEADY_SALES[:8]] + [0] * quiet, lead_time=2)
    assert result.order_quantity == 0 and "never restocked" in result.warnings[-1]


@pytest.mark.parametrize(
    ("step", "period", "shortest"), [("MS", "month", 2), ("7D", "row", 4), ("D", "day", 28)]
)
def test_a_product_is_discontinued_after_a_month_or_two(step, period, shortest):
    def mean_after(quiet):
        ended = dated_series([*STEADY_SALES[:60]] + [0] * quiet, step)
        table = pd.DataFrame({"ended": ended, "bread": 9})
        return next(iter(plan(table, column="all", period=period, forecast=True, service=0.9))).mean

    assert mean_after(shortest - 1) > 0 == mean_after(shortest)


@pytest.mark.parametrize("quiet", [1, 2, 3])
def test_a_holiday_discontinues_nothing(quiet):
    assert forecast_weekly([*STEADY_SALES[:40]] + [0] * quiet).order_quantity > 20


def test_intermittent_products_are_seldom_taken_for_discontinued():
    random = np.random.default_rng(0)
    sold = random.poisson(random.choice([0.05, 0.2, 1, 3], (1000, 1)), (1000, 60))
    table = pd.DataFrame(sold, columns=dated_series(range(60), "7D").index.astype(str)).rename_axis(
        "sku"
    )
    plans = forecast_weekly(table[table.any(axis=1)], by="sku")
    assert np.mean([each.mean == 0 for each in plans]) < 0.005
    assert len(products_warned_of(plans, "no sales since")) < 0.015 * len(plans)
    assert len(products_warned_of(plans, "sales ended")) < 0.005 * len(plans)


def test_a_summer_break_that_ends_as_it_did_last_year_discontinues_nothing():
    sales = np.where(np.isin(np.arange(68) % 52, range(8, 16)), 0, STEADY_SALES[:68])
    with pytest.raises(ValueError, match="if that returns, demand is 119 a week"):
        forecast_weekly(sales)
    assert forecast_weekly([*STEADY_SALES[:60]] + [0] * 8).mean == 0


def test_a_product_that_ended_before_a_closure_is_still_discontinued():
    sales = daily_shop("2024-01-01", "2024-08-25", ("2024-07-22", "2024-08-25"))
    sales.loc["2024-06-01":, "good 1"] = 0
    plans = forecast_from_table(sales)
    assert (
        marked_products(plans) == ["good"]
        and orders_by_product(plans)["good 1"] == 0 < orders_by_product(plans)["good 2"]
    )


def test_one_quiet_day_after_a_closure_discontinues_nothing():
    sales = daily_shop("2024-01-01", "2024-08-26", ("2024-07-22", "2024-08-25"))
    sales.iloc[-1, 0] = 0
    assert not marked_products(forecast_from_table(sales))
