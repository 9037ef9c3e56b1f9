"""What the user has left out cannot stop the run, or change its result."""

import pytest

from ..helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from .helpers import (
    TEA_AND_RICE_WEEKS,
    WEEKLY_SKUS,
    period_totals,
    plan_skus_weekly,
    questions_about,
    refusal_of,
    totals_by_product,
)

PAID_ROWS = [(day, sku, "paid", qty, "yes") for day, sku, qty in TEA_AND_RICE]
PAID_HEADER = "date,sku,status,qty,there"


@pytest.mark.parametrize("where", ["status=paid", "status!=draft"])
@pytest.mark.parametrize("copies", [1, 400])
@pytest.mark.parametrize(
    ("day", "qty"),
    [
        *((day, 5) for day in ["", "pending", "2023-02-29", "1900-01-01", "2024-02-09", "9/9/99"]),
        *((DAYS[3], qty) for qty in ["", "lots", -5, '"1,234"', '"1,5"', "1,5", 1e99]),
        ("soon", "some"),
    ],
)
def test_a_row_that_where_leaves_out_may_hold_anything(where, copies, day, qty):
    drafts = [(day, "tea", "draft", qty, "maybe")] * copies
    plans = plan_skus_weekly(
        csv_text(PAID_HEADER, drafts + PAID_ROWS), where=where, in_stock="there", forecast=True
    )
    assert (
        totals_by_product(plans) == TEA_AND_RICE_WEEKS
        and str(plans.plans[0].order_date) == "2024-01-29"
    )
    assert plans.account.rows == len(PAID_ROWS) + copies


@pytest.mark.parametrize("where", ["status=ok", "status!=gone"])
def test_a_row_of_a_wide_table_that_is_left_out_may_hold_anything(where):
    content = "sku,status,W1,W2,W3\nold,gone,n/a,n/a,n/a\nolder,gone,x,x,x\ntea,ok,1,2,3"
    assert totals_by_product(plan_csv(content, by="sku", where=where)) == {"tea": [1, 2, 3]}


@pytest.mark.parametrize("left_out", [{"skip": "2024-01-28"}, {"end": "2024-01-27"}])
def test_a_day_that_is_left_out_may_hold_anything(left_out):
    odd = [(DAYS[-1], "tea", "paid", qty, "maybe") for qty in ['"1,234"', "lots", *[-1] * 70]]
    options = {"in_stock": "there", "returns": "net", **left_out}
    assert totals_by_product(
        plan_skus_weekly(csv_text(PAID_HEADER, PAID_ROWS + odd), **options)
    ) == totals_by_product(plan_skus_weekly(csv_text(PAID_HEADER, PAID_ROWS), **options))


@pytest.mark.parametrize("closed", [False, True])
def test_another_products_mistyped_date_does_not_stretch_the_calendar(closed):
    content = csv_text("date,sku,qty", [*TEA_AND_RICE, ("2042-01-05", "rice", 1)])
    result = plan_csv(content, period="week", where="sku=tea", missing_days_closed=closed)
    assert period_totals(result) == [14] * 4 and "outside the calendar" in result.read["dropped"][0]


def test_other_products_sales_after_a_closure_are_still_zeros():
    rows = [*((day, "tea", 2) for day in DAYS[:7]), *((day, "rice", 1) for day in DAYS[14:])]
    options = {"period": "week", "where": "sku=tea"}
    assert period_totals(
        plan_csv(csv_text("date,sku,qty", rows), **options, missing_days_closed=True)
    ) == [
        14,
        0,
        0,
        0,
    ]
    with pytest.raises(ValueError, match="no row for 2024-01-08"):
        plan_csv(csv_text("date,sku,qty", rows), **options)


def test_where_can_leave_out_a_quantity():
    content = csv_text("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "tea", "unknown")])
    assert totals_by_product(plan_skus_weekly(content, where="qty!=unknown")) == TEA_AND_RICE_WEEKS


def test_the_calendar_is_the_whole_files_and_still_needs_every_date():
    rows = [*((day, "a", 1) for day in DAYS), (DAYS[9], "b", 5)]
    assert period_totals(
        plan_csv(csv_text("date,sku,qty", rows), period="week", where={"sku": "B"})
    ) == [5, 0, 0]
    with pytest.raises(ValueError, match="no row for 2024-01-04"):
        plan_csv(csv_text("date,sku,qty", rows[:3] + rows[4:]), period="week", by="sku")
    with pytest.raises(ValueError, match="no row has sku=c; there are rows for a, b"):
        plan_csv(csv_text("date,sku,qty", rows), period="week", where="sku=c")


def test_true_is_no_name_for_product_1():
    with pytest.raises(ValueError, match="no row has sku=true"):
        plan_skus_weekly(
            csv_text("date,sku,qty", [(day, day.day, 2) for day in DAYS]), where="sku=true"
        )


@pytest.mark.parametrize(
    ("value", "units"), [("0", 3), ("0,0", 3), ("2.5", 4), ("007", 8), ("7", 16), ("1", 64)]
)
def test_numbers_are_compared_as_numbers_and_codes_as_text(value, units):
    marks = ["0", "0.00", "2.50", "007", "7", '"1,000"', "1"]
    rows = [(day, mark, 2**n) for day in DAYS for n, mark in enumerate(marks)]
    result = plan_csv(csv_text("date,mark,qty", rows), period="day", where=f"mark={value}")
    assert set(period_totals(result)) == {units}


def test_a_value_to_leave_out_that_no_row_has_may_be_mistyped():
    content = csv_text(PAID_HEADER, [*PAID_ROWS, (DAYS[3], "tea", "draft", 5, "yes")])
    assert "no row has status=drat" in refusal_of(content, where="status!=drat", all_rows=True)
    assert not questions_about(
        csv_text(PAID_HEADER, PAID_ROWS), where="status!=draft", **WEEKLY_SKUS
    )


@pytest.mark.parametrize(
    ("answer", "tea"),
    [({"fill_down": "status"}, 19), ({"where": "status="}, 19), ({"where": "status!="}, 14)],
)
def test_empty_cells_that_where_would_drop_are_asked_about(answer, tea):
    content = csv_text(PAID_HEADER, [*PAID_ROWS, (DAYS[3], "tea", "", 5, "yes")])
    assert "'status' is empty in 1 row" in refusal_of(content, where="status=paid")
    where = ["status=paid", *filter(None, [answer.get("where")])]
    plans = plan_skus_weekly(content, where=where, fill_down=answer.get("fill_down"))
    assert totals_by_product(plans)["tea"][0] == tea
