"""Days and periods that have no row, or that are still to come."""

import re
from datetime import date, timedelta

import pandas as pd
import pytest

from basestock import power
from basestock.history import plan

from ...helpers import FRIDAYS, TWELVE_TOTALS, csv_text, plan_csv, plan_for_service, tea_csv
from ..helpers import period_totals

TODAY = date.today()


@pytest.mark.parametrize(("gap", "cause"), [(None, "no row for 2024-01-07"), ("", "row 8")])
def test_a_gap_is_zero_only_when_declared_closed(plan_quantities, gap, cause):
    days = [5, 6, 7, 8, 9, 4, gap, 1, 2, 3, 4, 5, 6, 7]
    with pytest.raises(ValueError, match=f"{cause}.*--missing-days-closed"):
        plan_quantities(days, date(2024, 1, 1), period="week")
    result = plan_quantities(days, date(2024, 1, 1), period="week", missing_days_closed=True)
    assert (result.outlook.totals.tolist(), result.read["closed_days"]) == ([39, 28], 1)


def test_a_calendar_without_a_week_53_has_no_gap():
    assert period_totals(plan_csv("week,qty\n2020-W51,4\n2020-W52,5\n2021-W01,6")) == [4, 5, 6]


def test_the_remedy_for_a_missing_weekly_total_keeps_the_pattern_even():
    content = csv_text(
        "date,sold", [row for row in zip(FRIDAYS, TWELVE_TOTALS, strict=True) if row[1] != 96]
    )
    with pytest.raises(ValueError, match=r"2024-W04.*--missing-days-closed --pattern 1"):
        plan_csv(content, period="week")
    result = plan_csv(content, period="week", missing_days_closed=True, pattern=power(1))
    assert result.limit == plan(period_totals(result), service=0.95).limit and 0 in period_totals(
        result
    )


def test_a_mistyped_date_is_suggested_only_if_one_is_far_off():
    sparse = tea_csv(rows=[(date(2024, 1, 1) + timedelta(n * n), 2) for n in range(20)])
    assert "mistyped" not in repr(plan_csv(sparse, period="week", missing_days_closed=True))


def sold_until(last, *later):
    """Sales of 10 on each of the 140 days up to `last`, and on any later days."""
    days = [*pd.date_range(end=last, periods=140), *pd.to_datetime(list(later))]
    return pd.Series(10, days)


def ends_offered(sales, **options):
    """The dates that a question offers for --end."""
    with pytest.raises(ValueError) as error:
        plan_for_service(sales, **options)
    return [date.fromisoformat(day) for day in re.findall(r"--end ([\d-]{10})", str(error.value))]


@pytest.mark.parametrize("days_ago", [0, 1, 12])
@pytest.mark.parametrize("period", ["day", "week", "month", "row"])
def test_deliveries_still_to_come_are_asked_about(period, days_ago):
    options = {"period": period, "forecast": True, "missing_days_closed": True}
    last = TODAY - timedelta(days_ago)
    sales = sold_until(last, *(TODAY + timedelta(days) for days in (1, 9, 20, 33)))
    assert ends_offered(sales, **options) == [last, TODAY + timedelta(33)]
    answered = plan_for_service(sales, **options, end=last)
    right = plan_for_service(sold_until(last), **options)
    assert (answered.order_quantity, answered.order_date) == (
        right.order_quantity,
        right.order_date,
    )


@pytest.mark.parametrize("ahead", [0, 2])
def test_totals_end_with_the_last_period_that_is_over(ahead):
    months = pd.period_range(end=pd.Period(TODAY, "M") + ahead, periods=24, freq="M")
    sales = pd.Series(70, months)
    drop, keep = ends_offered(sales)
    assert drop == TODAY.replace(day=1) - timedelta(1)
    assert plan_for_service(sales, end=drop).read["periods"] == 23 - ahead
    assert plan_for_service(sales, end=keep).read["periods"] == 24


def test_the_end_follows_the_rows_that_were_sales():
    sales = sold_until(TODAY + timedelta(9)).to_frame("qty")
    sales["status"] = ["done"] * 127 + ["planned"] * 13
    assert ends_offered(sales, period="week", where="status=done")[0] == TODAY - timedelta(4)


def test_it_may_be_tomorrow_in_another_time_zone():
    assert plan_for_service(sold_until(TODAY + timedelta(1)), period="day").read["periods"] == 140
    assert ends_offered(sold_until(TODAY + timedelta(2)), period="day")[0] == TODAY


def test_low_sales_today_may_be_a_day_that_is_not_over():
    sales = sold_until(TODAY)
    sales.iloc[-1] = 2
    assert ends_offered(sales, period="day") == [TODAY - timedelta(1), TODAY]


@pytest.mark.parametrize("count", [1, 7])
def test_a_mistyped_year_is_asked_about_unless_it_is_skipped(count):
    last = date(2023, 6, 25)
    typos = pd.date_range("2024-06-20", periods=count)
    sales = sold_until(last, *typos)
    options = {"period": "week", "missing_days_closed": True}
    assert ends_offered(sales, **options) == [last, typos[-1].date()]
    skipped = plan_for_service(sales, **options, skip="2024-06-20..2024-06-26")
    assert period_totals(skipped) == [70] * 20


def test_closing_zeros_are_asked_about_unless_zeros_are_usual():
    weeks = pd.date_range("2024-01-01", periods=24, freq="7D")
    steady = pd.Series([70] * 21 + [0] * 3, weeks)
    assert ends_offered(steady, period="week") == [date(2024, 5, 26), date(2024, 6, 16)]
    slow = pd.Series([9, 0, 0, 0] * 6, weeks)
    assert plan_for_service(slow, period="week").read["periods"] == 24


@pytest.mark.parametrize("period", ["week", "row"])
def test_each_skip_must_meet_the_files_dates(period):
    with pytest.raises(ValueError, match=r"--skip 2023-01-10\.\.2023-01-10 is outside"):
        plan_csv(tea_csv(), period=period, skip=["2024-01-09", "2023-01-10"])
