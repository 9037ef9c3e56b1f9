"""Which periods are complete, and whether the last day is."""

import pandas as pd
import pytest

from basestock.history import plan

from ...helpers import plan_for_service, plan_restaurant, ten_a_day

TIME_SPELLINGS = {
    "timestamps": lambda log: log,
    "zoned": lambda log: log.assign(date=log["date"].dt.tz_localize("Asia/Tokyo")),
    "ISO": lambda log: log.assign(date=log["date"].dt.strftime("%Y-%m-%dT%H:%M:%S+01:00")),
    "American": lambda log: log.assign(date=log["date"].dt.strftime("%m/%d/%Y %I:%M %p")),
    "two columns": lambda log: log.assign(date=log["date"].dt.date, time=log["date"].dt.time),
    "day numbers": lambda log: log.assign(
        date=(log["date"] - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    ),
}


@pytest.mark.parametrize(
    ("options", "periods", "first", "last"),
    [
        ({"week_start": "Sun"}, 109, "2013-10-06", "2015-11-07"),
        ({"period": "month"}, 24, "2013-11-01", "2015-10-31"),
        ({"period": "day"}, 765, "2013-10-04", "2015-11-07"),
        ({"period": "row"}, 765, None, None),
    ],
)
def test_only_complete_periods_count(options, periods, first, last):
    read = plan_restaurant(**options).read
    assert (read["periods"], read["first_day"], read["last_day"]) == (periods, first, last)


def test_only_days_that_never_sell_complete_a_period():
    def periods(last):
        sales = ten_a_day("2024-01-01", last, open_on=range(5))
        return plan_for_service(sales, period="week", missing_days_closed=True).read["periods"]

    assert (periods("2024-02-22"), periods("2024-02-23")) == (7, 8)
    with_zeros = ten_a_day("2024-01-01", "2024-02-24").where(lambda s: s.index.day_of_week < 6, 0)
    assert plan_for_service(with_zeros, period="week").read["last_day"] == "2024-02-25"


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
    assert (
        plan_for_service(pd.Series(70, pd.to_datetime(days)), period=period).read["periods"]
        == periods
    )


def till_log(last_hour, hours=range(9, 19)):
    """Four weeks of hourly sales, whose last day stops at `last_hour`."""
    days = pd.date_range("2024-01-01", periods=28)
    timestamps = [day + pd.Timedelta(hours=hour) for day in days for hour in hours]
    return pd.DataFrame({"date": timestamps, "qty": 5})[
        : len(timestamps) - (max(hours) - last_hour)
    ]


@pytest.mark.parametrize("spelling", TIME_SPELLINGS)
def test_a_last_day_that_stops_early_is_not_whole(spelling):
    def planned(last_hour, **options):
        return plan(TIME_SPELLINGS[spelling](till_log(last_hour)), service=0.97, **options)

    early = planned(13, period="week")
    assert (early.read["periods"], str(early.order_date)) == (3, "2024-01-29")
    assert "2024-01-28, which stops at 13:00 (--end keeps it)" in early.read["dropped"]
    assert planned(13, period="week", end="2024-01-28").read["periods"] == 4
    assert planned(17, period="week").read["periods"] == 4


def test_a_shop_that_always_closes_early_on_that_weekday_has_a_whole_last_day():
    log = till_log(18)
    log = log[(log["date"].dt.day_of_week < 6) | (log["date"].dt.hour < 12)]
    assert plan(log, period="week", service=0.97).read["periods"] == 4
