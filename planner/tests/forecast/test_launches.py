"""The time before a product's launch says nothing about its demand."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import (
    STEADY_SALES,
    as_log,
    dated_series,
    forecast_order,
    forecast_weekly,
    office_sales,
)


def test_zeros_before_a_launch_are_unknown_and_those_of_intermittent_demand_are_not():
    launched = forecast_weekly([0] * 40 + [25, *STEADY_SALES[:12]])
    assert launched.forecast["mean"] == pytest.approx(
        forecast_weekly(STEADY_SALES[:12]).forecast["mean"], 0.01
    )
    assert forecast_weekly([0] * 30 + [1, 0]).forecast["mean"] < 0.1


@pytest.mark.parametrize("period", ["week", "month"])
@pytest.mark.parametrize("weekday", range(7))
def test_the_day_of_a_launch_does_not_decide_the_order(period, weekday):
    sales = office_sales()
    usual = forecast_order(sales, period)
    launch = 7 * 16 + weekday  # the 22nd to the 28th of April
    sales.iloc[:launch] = 0
    sales.iloc[launch] = 25
    assert forecast_order(sales, period) == pytest.approx(usual, rel=0.15)


def late_first_sale(before):
    """Bread, and a product with intermittent demand whose first 30 weeks are `before`."""
    return pd.DataFrame(
        {"bread": dated_series(STEADY_SALES[:34], "7D"), "gland": [before] * 30 + [4, 0, 0, 0]}
    )


def test_what_was_read_of_a_log_starts_with_its_first_row():
    for forecast in (False, True):
        options = {"period": "week", "service": 0.97, "forecast": forecast}
        result = plan(as_log(late_first_sale(0)), where="sku=gland", **options)
        assert (result.read["periods"], result.read["mean_demand"]) == (4, 1)
        assert result.mean < 0.3 if forecast else result.mean == 1


def test_the_time_before_empty_cells_or_written_zeros_stays_unknown():
    alone = forecast_weekly([4, 0, 0, 0]).mean
    rows = (
        late_first_sale(np.nan)
        .rename_axis(index="date", columns="sku")
        .stack()
        .dropna()
        .rename("qty")
    )
    assert forecast_weekly(late_first_sale(np.nan), column="gland").mean == pytest.approx(alone)
    assert plan(rows, where="sku=gland", period="week", forecast=True, service=0.97).mean == alone


def test_one_sale_on_the_last_day_is_no_launch_but_two_days_of_sales_are():
    assert forecast_weekly(dated_series([0] * 181 + [100], "D").to_frame("qty")).mean < 20
    assert forecast_weekly(dated_series([0] * 180 + [10, 10], "D").to_frame("qty")).mean > 50


def test_empty_cells_before_a_launch_in_the_last_days_are_no_zeros():
    table = pd.DataFrame(
        {"bread": dated_series([9] * 73, "D"), "new": dated_series([np.nan] * 71 + [4, 6], "D")}
    )
    plans = plan(table, column=["bread", "new"], period="week", forecast=True, service=0.97)
    assert "no complete week since its first row" in str(plans.skipped)
