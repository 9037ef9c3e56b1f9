"""The dates that --skip, --start and --end take."""

import pytest

from ..helpers import DAYS, csv_text, plan_csv, plan_for_service, ten_a_day
from .helpers import period_totals


@pytest.mark.parametrize("mark", ["..", " - ", " to ", "–", "/"])
def test_skip_takes_a_whole_range(mark):
    sales = ten_a_day("2024-01-01", "2024-01-28")
    result = plan_for_service(sales, period="day", skip=f"2024-01-08{mark}2024-01-14")
    assert result.read["periods"] == 21


@pytest.mark.parametrize("name", ["skip", "start", "end"])
def test_a_range_is_never_taken_for_its_middle_day(name):
    with pytest.raises(ValueError, match=f"--{name} must be a date"):
        plan_for_service(
            ten_a_day("2024-01-01", "2024-01-28"), period="day", **{name: "Jan 8-14, 2024"}
        )


def test_start_and_end_can_lengthen_an_intermittent_history():
    options = {"period": "week", "missing_days_closed": True, "start": DAYS[0], "end": "2024-01-28"}
    assert period_totals(plan_csv("date,qty\n2024-01-10,3\n2024-01-11,1", **options)) == [
        0,
        4,
        0,
        0,
    ]


def test_a_history_that_starts_after_the_last_sale_orders_nothing():
    content = csv_text("date,sku,qty", [*((day, "rice", 1) for day in DAYS), (DAYS[0], "tea", 5)])
    assert plan_csv(content, period="week", where="sku=tea", start=DAYS[14]).order_quantity == 0
