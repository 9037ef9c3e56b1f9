"""Rows that are dated after today."""

import re
from datetime import date, timedelta

import pandas as pd
import pytest

from basestock.history import plan

TODAY = date.today()


def sold_until(last, *later):
    days = [*pd.date_range(end=last, periods=140), *pd.to_datetime(list(later))]
    return pd.Series(10, days)


def about_today(result):
    return [text for text in result.warnings if "after today" in text]


def advised_end(text):
    return re.search(r"--end (\S+)", text)[1]


@pytest.mark.parametrize("days_ago", [0, 1, 12])
@pytest.mark.parametrize("period", ["day", "week", "month", "row"])
def test_deliveries_still_to_come_draw_a_warning_whose_advice_is_right(period, days_ago):
    options = {"period": period, "service": 0.97, "forecast": True, "missing_days_closed": True}
    last = TODAY - timedelta(days_ago)
    sales = sold_until(last, *(TODAY + timedelta(days) for days in (1, 9, 20, 33)))
    (warning,) = about_today(plan(sales, **options))
    advised = plan(sales, **options, end=advised_end(warning))
    right = plan(sold_until(last), **options)
    assert (advised.order_quantity, advised.order_date) == (right.order_quantity, right.order_date)
    assert not about_today(advised) and not about_today(right)


def test_the_gap_before_them_offers_the_end_too():
    sales = sold_until(TODAY, *(TODAY + timedelta(days) for days in (3, 9, 20, 33)))
    with pytest.raises(ValueError, match=f"still to come, give --end {TODAY}"):
        plan(sales, period="week", service=0.97)


def test_totals_end_with_the_last_period_that_is_over():
    months = pd.period_range(end=pd.Period(TODAY, "M") + 2, periods=24, freq="M")
    (warning,) = about_today(plan(pd.Series(70, months), service=0.97))
    assert advised_end(warning) == str(TODAY.replace(day=1) - timedelta(1))


def test_a_file_that_is_wholly_in_the_future_is_offered_no_end():
    (warning,) = about_today(plan(sold_until(TODAY + timedelta(400)), period="week", service=0.9))
    assert "--end" not in warning


def test_the_end_follows_the_rows_that_were_sales():
    sales = sold_until(TODAY + timedelta(9)).to_frame("qty")
    sales["status"] = ["done"] * 127 + ["planned"] * 13
    (warning,) = about_today(plan(sales, period="week", service=0.9, where="status=done"))
    assert advised_end(warning) == str(TODAY - timedelta(4))
