"""Negative rows: when they are returns, and when the file may be a stock ledger."""

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    WEEKLY_SKUS,
    period_totals,
    plan_skus_weekly,
    questions_about,
    refusal_of,
    totals_by_product,
)


def test_returns_stop_a_periods_total_at_zero():
    content = csv_text("date,qty", [*((day, 1) for day in DAYS), (DAYS[8], -3), (DAYS[15], -30)])
    assert period_totals(plan_csv(content, period="week", returns="net", all_rows=True)) == [
        7,
        4,
        0,
        7,
    ]


def test_refunds_are_mentioned_once():
    rows = [(day, f"p{n}x", 2) for day in DAYS for n in range(4)]
    plans = plan_skus_weekly(
        csv_text("date,sku,qty", rows + [(DAYS[n], f"p{n}x", -1 - n) for n in range(3)])
    )
    assert repr(plans).count("--returns net") == 1 and "3 products (p0x, p1x, p2x)" in repr(plans)
    assert "row 115: the quantity -2" in plans.skipped[1]["reason"]


@pytest.mark.parametrize("returns", [None, "net"])
@pytest.mark.parametrize("names", [["deposit"], ["bottle", "crate"]])
def test_products_that_are_only_paid_back_stop_no_others(names, returns):
    rows = [*TEA_AND_RICE, *((day, name, -2) for day in DAYS for name in names)]
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), returns=returns)
    assert TEA_AND_RICE_WEEKS.items() <= totals_by_product(plans).items()


def test_a_column_of_returns_stops_no_others():
    content = csv_text("date,tea,rice,Rückgabe", [(day, 2, 10, -1) for day in DAYS])
    plans = plan_csv(content, period="week", column="all")
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS


def test_a_deposit_that_is_charged_and_paid_back_stops_no_others():
    sales = [(day, sku, 2) for day in DAYS for sku in ("tea", "rice")] * 2
    deposits = [(day, "deposit", qty) for day in DAYS for qty in (4, -2, -1)]
    assert totals_by_product(
        plan_skus_weekly(csv_text("date,sku,qty", sales + deposits), returns="net")
    ) == {
        "deposit": [7] * 4,
        "tea": [28] * 4,
        "rice": [28] * 4,
    }


def csv_with_negatives(count, kind="sale"):
    """TEA_AND_RICE and a sale of oil, with `count` negative rows of this kind."""
    rows = [(*row, "sale") for row in TEA_AND_RICE]
    rows += [(day, sku, -1, kind) for day, sku, _ in TEA_AND_RICE[:count]]
    return csv_text("date,sku,qty,kind", [*rows, (DAYS[0], "oil", 1, "sale")])


def ledger_csv(receipts_a_day, issue="Out"):
    """A stock ledger: issues of tea as negative rows, and receipts of tea and rice."""
    rows = [(day, "tea", issue, -2) for day in DAYS]
    rows += [(day, sku, "In", 50) for day in DAYS for sku in ("tea", "rice")] * receipts_a_day
    return csv_text("date,sku,kind,qty", rows)


def test_returns_needs_no_negative_row():
    assert not questions_about(csv_with_negatives(0), returns="net", **WEEKLY_SKUS)


def test_a_fifth_of_negative_rows_may_be_a_ledger():
    assert "--negative-sales" in refusal_of(csv_with_negatives(15))
    assert [each.name for each in plan_skus_weekly(csv_with_negatives(14))] == ["oil"]


@pytest.mark.parametrize(("kind", "is_asked"), [("sale", False), ("Return", False), ("Out", True)])
def test_returns_are_believed_unless_a_column_calls_them_something_else(kind, is_asked):
    content = csv_with_negatives(20, kind)
    assert (
        "--negative-sales" in questions_about(content, returns="net", **WEEKLY_SKUS)
    ) == is_asked
    plans = plan_skus_weekly(content, returns="net", all_rows=True)
    assert totals_by_product(plans)["tea"] == [7, 11, 14, 14]


@pytest.mark.parametrize("returns", [None, "net", "ignore"])
def test_a_ledger_whose_goods_only_go_out_is_asked_about(returns):
    moves = [("flour", 30), ("eggs", 40), ("salt", 5), ("loaf", -45)]
    content = csv_text("date,sku,qty", [(day, *move) for day in DAYS for move in moves])
    assert "--negative-sales" in refusal_of(content, returns=returns)


@pytest.mark.parametrize("issue", ["Out", "1", "Goods issue"])
@pytest.mark.parametrize("receipts_a_day", [1, 9])
@pytest.mark.parametrize("returns", [None, "net"])
def test_a_ledger_is_asked_about_and_read_by_either_answer(issue, receipts_a_day, returns):
    content = ledger_csv(receipts_a_day, issue)
    assert "--negative-sales" in refusal_of(content, returns=returns)
    for answer in {"where": f"kind={issue}"}, {"returns": "ignore"}:
        plans = plan_skus_weekly(content, negative_sales=True, **answer)
        assert totals_by_product(plans)["tea"] == [14] * 4


def test_receipts_that_would_cancel_the_sales_are_asked_about():
    rows = [*((day, "tea", -2) for day in DAYS), *((day, "tea", 14) for day in DAYS[::7])]
    content = csv_text("date,sku,qty", rows)
    assert "--returns ignore" in refusal_of(content, negative_sales=True, returns="net")


def test_negative_sales_needs_a_negative_row():
    message = refusal_of(
        csv_with_negatives(0), negative_sales=True, returns="ignore", all_rows=True
    )
    assert "leave out --negative-sales" in message
