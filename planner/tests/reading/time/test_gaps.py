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


def test_the_total_of_a_month_that_is_not_over_draws_a_warning():
    months = pd.period_range(end=date.today(), periods=24, freq="M").astype(str)
    (warning,) = plan_for_service(pd.Series(70, months).rename_axis("month")).warnings
    assert f"--end {date.today().replace(day=1) - timedelta(1)}" in warning


def sold_until(last, *later):
    """Sales of 10 on each of the 140 days up to `last`, and on any later days."""
    days = [*pd.date_range(end=last, periods=140), *pd.to_datetime(list(later))]
    return pd.Series(10, days)


def future_date_warnings(result):
    """The warnings about rows that are dated after today."""
    return [text for text in result.warnings if "after today" in text]


def advised_end(text):
    """The date that a message suggests for --end."""
    return re.search(r"--end (\S+)", text)[1]


@pytest.mark.parametrize("days_ago", [0, 1, 12])
@pytest.mark.parametrize("period", ["day", "week", "month", "row"])
def test_deliveries_still_to_come_draw_a_warning_whose_advice_is_right(period, days_ago):
    options = {"period": period, "service": 0.97, "forecast": True, "missing_days_closed": True}
    last = TODAY - timedelta(days_ago)
    sales = sold_until(last, *(TODAY + timedelta(days) for days in (1, 9, 20, 33)))
    (warning,) = future_date_warnings(plan(sales, **options))
    advised = plan(sales, **options, end=advised_end(warning))
    right = plan(sold_until(last), **options)
    assert (advised.order_quantity, advised.order_date) == (right.order_quantity, right.order_date)
    assert not future_date_warnings(advised) and not future_date_warnings(right)


def test_the_gap_before_future_rows_offers_the_end_too():
    sales = sold_until(TODAY, *(TODAY + timedelta(days) for days in (3, 9, 20, 33)))
    with pytest.raises(ValueError, match=f"still to come, give --end {TODAY}"):
        plan(sales, period="week", service=0.97)


def test_totals_end_with_the_last_period_that_is_over():
    months = pd.period_range(end=pd.Period(TODAY, "M") + 2, periods=24, freq="M")
    (warning,) = future_date_warnings(plan(pd.Series(70, months), service=0.97))
    assert advised_end(warning) == str(TODAY.replace(day=1) - timedelta(1))


def test_a_file_that_is_wholly_in_the_future_is_offered_no_end():
    (warning,) = future_date_warnings(
        plan(sold_until(TODAY + timedelta(400)), period="week", service=0.9)
    )
    assert "--end" not in warning


def test_the_end_follows_the_rows_that_were_sales():
    sales = sold_until(TODAY + timedelta(9)).to_frame("qty")
    sales["status"] = ["done"] * 127 + ["planned"] * 13
    (warning,) = future_date_warnings(plan(sales, period="week", service=0.9, where="status=done"))
    assert advised_end(warning) == str(TODAY - timedelta(4))


@pytest.mark.parametrize(("days_ahead", "warns"), [(1, False), (2, True)])
def test_it_may_be_tomorrow_in_another_time_zone(days_ahead, warns):
    sales = sold_until(TODAY + timedelta(days_ahead))
    assert bool(future_date_warnings(plan(sales, period="day", service=0.9))) == warns


def test_the_total_of_a_week_that_starts_tomorrow_is_not_over():
    tomorrow = TODAY + timedelta(1)
    sales = pd.Series(70, pd.date_range(end=tomorrow, periods=24, freq="7D"))
    (warning,) = plan(sales, period="week", week_start=f"{tomorrow:%A}", service=0.9).warnings
    assert "not over" in warning and advised_end(warning) == str(TODAY)
