"""Which dates an order is for."""

from datetime import date, timedelta

import pandas as pd
import pytest

from basestock.history import plan


def daily(first, last, open_on=range(7)):
    days = pd.date_range(first, last)
    return pd.Series(10, days[days.day_of_week.isin(open_on)])


def planned(sales, **options):
    return plan(sales, service=0.97, **options)


@pytest.mark.parametrize(
    ("options", "dates"),
    [
        ({"period": "week", "lead_time": "3d"}, ["2024-04-01", "2024-04-04", "2024-04-10"]),
        ({"period": "month", "lead_time": 1}, ["2024-04-01", "2024-05-01", "2024-05-31"]),
        ({"period": "day", "lead_time": 2}, ["2024-03-28", "2024-03-30", "2024-03-30"]),
        (
            {"period": "week", "order_date": "2024-03-25"},
            ["2024-03-25", "2024-03-25", "2024-03-31"],
        ),
    ],
)
def test_the_order_its_delivery_and_its_last_day(options, dates):
    result = planned(daily("2024-01-01", "2024-03-27"), **options)
    assert [
        str(day) for day in (result.order_date, result.delivery_date, result.lasts_until)
    ] == dates
    assert all(day in result.text() for day in [*dates, "2024-01-01"])
    assert str(result.to_frame().loc[0, "lasts_until"]) == dates[-1]


@pytest.mark.parametrize(
    ("day", "cause"),
    [("2024-04-02", "2024-04-01 or 2024-04-08"), ("2024-03-04", "--end 2024-03-03")],
)
def test_an_order_date_that_cannot_be(day, cause):
    with pytest.raises(ValueError, match=cause):
        planned(daily("2024-01-01", "2024-03-27"), period="week", order_date=day)


def test_without_dates_there_are_none():
    assert planned([4, 5, 6]).order_date is None
    with pytest.raises(ValueError, match="--order-date needs dates"):
        planned([4, 5, 6], order_date="2024-01-01")


def test_only_days_that_never_sell_complete_a_period():
    def periods(last):
        sales = daily("2024-01-01", last, open_on=range(5))
        return planned(sales, period="week", missing_days_closed=True).read["periods"]

    assert (periods("2024-02-22"), periods("2024-02-23")) == (7, 8)
    with_zeros = daily("2024-01-01", "2024-02-24").where(lambda s: s.index.day_of_week < 6, 0)
    assert planned(with_zeros, period="week").read["last_day"] == "2024-02-25"


@pytest.mark.parametrize(
    ("days", "period", "periods"),
    [
        (["2024-01-07", "2024-01-14", "2024-01-21", "2024-01-28", "2024-01-31"], "week", 4),
        (["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-27"], "month", 3),
        (["2024-01-20", "2024-02-01", "2024-03-01", "2024-04-01"], "month", 3),
        (["2024-05-31", "2024-06-28", "2024-07-31", "2024-08-30"], "month", 4),
    ],
)
def test_a_total_that_is_cut_short_is_no_period(days, period, periods):
    assert planned(pd.Series(70, pd.to_datetime(days)), period=period).read["periods"] == periods


def test_the_total_of_a_month_that_is_not_over_draws_a_warning():
    months = pd.period_range(end=date.today(), periods=24, freq="M").astype(str)
    (warning,) = planned(pd.Series(70, months).rename_axis("month")).warnings
    assert f"--end {date.today().replace(day=1) - timedelta(1)}" in warning
