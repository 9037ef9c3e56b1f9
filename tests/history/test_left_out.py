"""What the user has left out cannot stop the run, or change its result."""

import pytest

from .test_rows import TEA_AND_RICE, WEEKS, weekly
from .test_shapes import DAYS, by_name, csv, read, totals

PAID = [(day, sku, "paid", qty, "yes") for day, sku, qty in TEA_AND_RICE]
HEADER = "date,sku,status,qty,there"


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
    plans = weekly(csv(HEADER, drafts + PAID), where=where, in_stock="there", forecast=True)
    assert by_name(plans) == WEEKS and str(plans.plans[0].order_date) == "2024-01-29"
    assert plans.account.rows == len(PAID) + copies


@pytest.mark.parametrize("closed", [False, True])
def test_another_products_mistyped_date_does_not_stretch_the_calendar(closed):
    content = csv("date,sku,qty", [*TEA_AND_RICE, ("2042-01-05", "rice", 1)])
    result = read(content, period="week", where="sku=tea", missing_days_closed=closed)
    assert totals(result) == [14] * 4 and "2042-01-05" in result.warnings[0]


def test_other_products_sales_after_a_closure_are_still_zeros():
    rows = [*((day, "tea", 2) for day in DAYS[:7]), *((day, "rice", 1) for day in DAYS[14:])]
    options = {"period": "week", "where": "sku=tea"}
    assert totals(read(csv("date,sku,qty", rows), **options, missing_days_closed=True)) == [
        14,
        0,
        0,
        0,
    ]
    with pytest.raises(ValueError, match="no row for 2024-01-08"):
        read(csv("date,sku,qty", rows), **options)


def test_where_can_leave_out_a_quantity():
    content = csv("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "tea", "unknown")])
    assert by_name(weekly(content, where="qty!=unknown")) == WEEKS


@pytest.mark.parametrize("leaving", [{"skip": "2024-01-28"}, {"end": "2024-01-27"}])
def test_a_day_that_is_left_out_may_hold_anything(leaving):
    odd = [(DAYS[-1], "tea", "paid", qty, "maybe") for qty in ['"1,234"', "lots", *[-1] * 70]]
    options = {"in_stock": "there", "returns": "net", **leaving}
    assert by_name(weekly(csv(HEADER, PAID + odd), **options)) == by_name(
        weekly(csv(HEADER, PAID), **options)
    )


@pytest.mark.parametrize("where", ["status=ok", "status!=gone"])
def test_a_row_of_a_wide_table_that_is_left_out_may_hold_anything(where):
    content = "sku,status,W1,W2,W3\nold,gone,n/a,n/a,n/a\nolder,gone,x,x,x\ntea,ok,1,2,3"
    assert by_name(read(content, by="sku", where=where)) == {"tea": [1, 2, 3]}
