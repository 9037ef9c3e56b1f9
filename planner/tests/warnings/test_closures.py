"""Warnings about a time in which nothing sold: a closure, or periods still to come."""

import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import (
    FORECAST_OPTIONS,
    TAKEN_AS_CLOSED,
    daily_shop,
    forecast_from_log,
    forecast_from_table,
    warnings_with,
)


def test_each_recent_closure_is_named():
    pauses = ("2024-07-01", "2024-07-20"), ("2024-07-29", "2024-08-15")
    assert (
        len(
            warnings_with(
                forecast_from_table(daily_shop("2024-01-01", "2024-08-25", *pauses)),
                TAKEN_AS_CLOSED,
            )
        )
        == 2
    )


@pytest.mark.parametrize("planned", [forecast_from_log, forecast_from_table])
@pytest.mark.parametrize("means", [(20,), (20, 4, 2, 1)])
def test_a_canteen_is_not_told_to_cut_off_its_summer(planned, means):
    summers = ("2023-07-17", "2023-08-27"), ("2024-07-15", "2024-08-25")
    plans = planned(daily_shop("2023-01-02", "2024-08-18", *summers, means=means))
    assert warnings_with(plans, "nothing at all has sold") and not warnings_with(plans, "--end")


@pytest.mark.parametrize("quiet", [2, 5])
def test_a_years_table_may_have_months_to_come(quiet):
    sales = daily_shop("2023-01-01", "2024-12-31").resample("MS").sum()
    sales.iloc[-quiet:] = 0
    last_day = sales.index[-quiet] - pd.Timedelta(days=1)
    with pytest.raises(ValueError, match=f"still to come, give --end {last_day.date()}"):
        forecast_from_table(sales, "month", end=None)


def test_weeks_in_the_future_are_still_to_come():
    sales = daily_shop("2060-01-05", "2060-08-29", ("2060-08-02", "2060-08-29"))
    with pytest.raises(ValueError, match=r"after today.*still to come"):
        forecast_from_table(sales, end=None)


def test_a_year_of_numbered_weeks_may_have_weeks_to_come():
    sales = daily_shop("2024-01-01", "2024-12-29", ("2024-10-21", "2024-12-29")).resample("W").sum()
    table = sales.set_axis([f"W{n}" for n in range(1, 53)]).T.rename_axis("sku").reset_index()
    with pytest.raises(ValueError, match="last 10 periods; if they are still to come"):
        plan(table, by="sku", **FORECAST_OPTIONS)
