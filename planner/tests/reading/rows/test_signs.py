"""Negative rows: when they are returns, and when the file may be a stock ledger."""

import shlex

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_skus_weekly,
    refusal_of,
    totals_by_product,
)


def test_returns_stop_a_periods_total_at_zero():
    content = csv_text("date,qty", [*((day, 1) for day in DAYS), (DAYS[8], -3), (DAYS[15], -30)])
    assert period_totals(plan_csv(content, period="week", returns="net")) == [7, 4, 0, 7]


def test_refunds_are_mentioned_once():
    rows = [(day, f"p{n}x", 2) for day in DAYS for n in range(4)]
    plans = plan_skus_weekly(
        csv_text("date,sku,qty", rows + [(DAYS[n], f"p{n}x", -1 - n) for n in range(3)])
    )
    assert repr(plans).count("--returns net") == 1 and "3 products (p0x, p1x, p2x)" in repr(plans)
    assert "row 115: the quantity -2" in plans.skipped[1]["reason"]


def test_returns_warns_only_without_a_negative_row():
    assert (
        "--returns changes"
        in plan_skus_weekly(csv_text("date,sku,qty", TEA_AND_RICE), returns="net").warnings[0]
    )
    content = csv_text("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "rice", -1)])
    assert "--returns" not in repr(
        plan_skus_weekly(content, returns="net", where="sku=tea").warnings
    )


@pytest.mark.parametrize("kind", ["sale", "Return"])
def test_ordinary_returns_are_not_called_a_ledger(kind):
    rows = [
        *((*row, "sale") for row in TEA_AND_RICE),
        *((day, "tea", -1, kind) for day in DAYS[:3]),
    ]
    content = csv_text("date,sku,qty,kind", rows)
    assert "--negative-sales" not in repr(plan_skus_weekly(content)) + repr(
        plan_skus_weekly(content, returns="net")
    )


@pytest.mark.parametrize("returns", [None, "net"])
@pytest.mark.parametrize("names", [["deposit"], ["bottle", "crate"]])
def test_products_that_are_only_paid_back_stop_no_others(names, returns):
    rows = [*TEA_AND_RICE, *((day, name, -2) for day in DAYS for name in names)]
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), returns=returns)
    assert TEA_AND_RICE_WEEKS.items() <= totals_by_product(plans).items()
    assert "--negative-sales" not in repr(plans)


def test_a_column_of_returns_stops_no_others():
    content = csv_text("date,tea,rice,Rückgabe", [(day, 2, 10, -1) for day in DAYS])
    plans = plan_csv(content, period="week", column="all")
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS and "--negative-sales" not in repr(plans)


def test_a_deposit_that_is_charged_and_paid_back_stops_no_others():
    sales = [(day, sku, 2) for day in DAYS for sku in ("tea", "rice")] * 2
    deposits = [(day, "deposit", qty) for day in DAYS for qty in (4, -2, -1)]
    assert totals_by_product(plan_skus_weekly(csv_text("date,sku,qty", sales + deposits))) == {
        "tea": [28] * 4,
        "rice": [28] * 4,
    }


def test_deposits_in_a_category_of_their_own_are_no_ledger():
    rows = [
        *((*row, "food") for row in TEA_AND_RICE),
        *((day, "bottle", -1, "deposit") for day in DAYS),
    ]
    assert "--negative-sales" not in repr(plan_skus_weekly(csv_text("date,sku,qty,category", rows)))


def csv_with_negatives(count, kind="sale"):
    """TEA_AND_RICE and a sale of oil, with `count` negative rows of this kind."""
    rows = [(*row, "sale") for row in TEA_AND_RICE]
    rows += [(day, sku, -1, kind) for day, sku, _ in TEA_AND_RICE[:count]]
    return csv_text("date,sku,qty,kind", [*rows, (DAYS[0], "oil", 1, "sale")])


def test_a_fifth_of_negative_rows_may_be_a_ledger():
    assert "--negative-sales" in refusal_of(csv_with_negatives(15))
    assert "--negative-sales" not in repr(plan_skus_weekly(csv_with_negatives(14)))


@pytest.mark.parametrize("returns", [None, "net"])
def test_many_rows_that_are_called_returns_are_no_ledger(returns):
    assert "--negative-sales" not in repr(
        plan_skus_weekly(csv_with_negatives(30, "Return"), returns=returns)
    )


@pytest.mark.parametrize("count", [3, 30])
@pytest.mark.parametrize("kind", ["Retour", "Location 13"])
def test_returns_are_offered_first_and_never_pasted(command, save, count, kind):
    words = ["plan", save(csv_with_negatives(count, kind)), "--service=0.97", "--by=sku"]
    messages = command(*words, "--period=week").messages
    assert 0 <= messages.find("--returns") < (messages + "--negative-sales").find("--negative-s")
    assert "--negative-sales" not in command(*words).messages.partition("add: ")[2]


def test_a_file_of_mostly_negative_rows_is_offered_as_a_ledger_first():
    rows = [(day, sku, -qty) for day, sku, qty in TEA_AND_RICE] + [(DAYS[0], "tea", 90)]
    message = refusal_of(csv_text("date,sku,qty", rows))
    assert message.index("--negative-sales") < message.index("--returns")


@pytest.mark.parametrize("returns", [None, "net"])
def test_a_ledger_whose_goods_only_go_out_draws_a_warning(returns):
    moves = [("flour", "In", 30), ("eggs", "In", 40), ("salt", "In", 5), ("loaf", "Out", -45)]
    rows = [(day, *move) for day in DAYS for move in moves]
    warnings = plan_skus_weekly(csv_text("date,sku,kind,qty", rows), returns=returns).warnings
    assert "--negative-sales --where kind=Out" in warnings[0]
    warnings = plan_skus_weekly(
        csv_text("date,sku,qty", [(d, s, q) for d, s, _, q in rows]), returns=returns
    ).warnings
    assert "--negative-sales" in warnings[0]


def ledger_csv(receipts_a_day, issue="Out"):
    """A stock ledger: issues of tea as negative rows, and receipts of tea and rice."""
    rows = [(day, "tea", issue, -2) for day in DAYS]
    rows += [(day, sku, "In", 50) for day in DAYS for sku in ("tea", "rice")] * receipts_a_day
    return csv_text("date,sku,kind,qty", rows)


@pytest.mark.parametrize("issue", ["Out", "1", "Goods issue"])
@pytest.mark.parametrize("receipts_a_day", [1, 9])
def test_a_ledger_is_offered_its_own_flags(command, save, issue, receipts_a_day):
    words = ["plan", save(ledger_csv(receipts_a_day, issue)), "--service=0.97", "--by=sku"]
    messages = command(*words).messages
    advice = f"--negative-sales --where {shlex.quote(f'kind={issue}')}"
    assert advice in messages and messages.endswith("add: --period week\n")
    (plan,) = command(*words, "--period=week", *shlex.split(advice)).json["plans"]
    assert plan["read"]["mean_demand"] == 14


def test_a_ledger_that_is_read_as_returns_draws_a_warning():
    assert (
        "--negative-sales --where kind=Out"
        in plan_skus_weekly(ledger_csv(1), returns="net").warnings[0]
    )
    assert "--negative-sales --where kind=Out" in plan_skus_weekly(ledger_csv(9)).warnings[0]


def test_receipts_that_cancel_the_sales_draw_a_warning():
    rows = [*((day, "tea", -2) for day in DAYS), *((day, "tea", 14) for day in DAYS[::7])]
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), negative_sales=True, returns="net")
    assert "--returns ignore" in plans.warnings[0]
