"""Dates that stand for whole periods."""

import pandas as pd
import pytest

from ...helpers import TWELVE_TOTALS, csv_text, plan_csv
from ..helpers import MONTH_STARTS, period_totals, plan_weekly, totals_by_product


def test_rows_as_periods_need_no_date_order():
    content = csv_text(
        "date,qty", ((f"{m:%d/%m/%Y}", q) for m, q in zip(MONTH_STARTS, TWELVE_TOTALS, strict=True))
    )
    assert period_totals(plan_csv(content, period="row")) == TWELVE_TOTALS


@pytest.mark.parametrize("last_day", ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"])
def test_weekly_periods_keep_their_weekday(last_day):
    weeks = pd.period_range("2024-11-04", periods=12, freq=f"W-{last_day}")
    down = plan_weekly(pd.Series(range(12), weeks))
    across = plan_weekly(pd.DataFrame([range(12)], pd.Index(["tea"], name="sku"), weeks), by="sku")
    assert period_totals(down) == totals_by_product(across)["tea"] == list(range(12))
    for result in (down, *across):
        assert result.read["first_day"] == str(weeks[0].start_time.date())
        assert result.order_date == (weeks[-1] + 1).start_time.date()


def test_a_week_start_that_is_given_still_counts():
    weeks = pd.period_range("2024-11-04", periods=12, freq="W-WED")
    assert plan_weekly(pd.Series(9, weeks), week_start="monday").order_date.weekday() == 0
