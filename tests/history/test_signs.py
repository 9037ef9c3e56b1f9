"""Negative rows: when they are returns, and when the file may be a stock ledger."""

import pytest

from .test_choices import refusal
from .test_rows import TEA_AND_RICE, WEEKS, weekly
from .test_shapes import DAYS, by_name, csv, read


@pytest.mark.parametrize("returns", [None, "net"])
@pytest.mark.parametrize("names", [["deposit"], ["bottle", "crate"]])
def test_products_that_are_only_paid_back_stop_no_others(names, returns):
    rows = [*TEA_AND_RICE, *((day, name, -2) for day in DAYS for name in names)]
    plans = weekly(csv("date,sku,qty", rows), returns=returns)
    assert WEEKS.items() <= by_name(plans).items()
    assert "--negative-sales" not in repr(plans)


@pytest.mark.parametrize("returns", [None, "net"])
def test_a_ledger_whose_goods_only_go_out_draws_a_warning(returns):
    moves = [("flour", "In", 30), ("eggs", "In", 40), ("salt", "In", 5), ("loaf", "Out", -45)]
    rows = [(day, *move) for day in DAYS for move in moves]
    warnings = weekly(csv("date,sku,kind,qty", rows), returns=returns).warnings
    assert "--negative-sales --where kind=Out" in warnings[0]
    warnings = weekly(
        csv("date,sku,qty", [(d, s, q) for d, s, _, q in rows]), returns=returns
    ).warnings
    assert "--negative-sales" in warnings[0]


def test_a_column_of_returns_stops_no_others():
    content = csv("date,tea,rice,Rückgabe", [(day, 2, 10, -1) for day in DAYS])
    plans = read(content, period="week", column="all")
    assert by_name(plans) == WEEKS and "--negative-sales" not in repr(plans)


def test_a_deposit_that_is_charged_and_paid_back_stops_no_others():
    sales = [(day, sku, 2) for day in DAYS for sku in ("tea", "rice")] * 2
    deposits = [(day, "deposit", qty) for day in DAYS for qty in (4, -2, -1)]
    assert by_name(weekly(csv("date,sku,qty", sales + deposits))) == {
        "tea": [28] * 4,
        "rice": [28] * 4,
    }


def with_negatives(count, kind="sale"):
    rows = [(*row, "sale") for row in TEA_AND_RICE]
    rows += [(day, sku, -1, kind) for day, sku, _ in TEA_AND_RICE[:count]]
    return csv("date,sku,qty,kind", [*rows, (DAYS[0], "oil", 1, "sale")])


def test_a_fifth_of_negative_rows_may_be_a_ledger():
    assert "--negative-sales" in refusal(with_negatives(15))
    assert "--negative-sales" not in repr(weekly(with_negatives(14)))


@pytest.mark.parametrize("returns", [None, "net"])
def test_many_rows_that_are_called_returns_are_no_ledger(returns):
    assert "--negative-sales" not in repr(weekly(with_negatives(30, "Return"), returns=returns))


@pytest.mark.parametrize("count", [3, 30])
@pytest.mark.parametrize("kind", ["Retour", "Location 13"])
def test_returns_are_offered_first_and_never_pasted(command, save, count, kind):
    words = ["plan", save(with_negatives(count, kind)), "--service=0.97", "--by=sku"]
    messages = command(*words, "--period=week").messages
    assert 0 <= messages.find("--returns") < (messages + "--negative-sales").find("--negative-s")
    assert "--negative-sales" not in command(*words).messages.partition("add: ")[2]


def test_a_file_of_mostly_negative_rows_is_offered_as_a_ledger_first():
    rows = [(day, sku, -qty) for day, sku, qty in TEA_AND_RICE] + [(DAYS[0], "tea", 90)]
    message = refusal(csv("date,sku,qty", rows))
    assert message.index("--negative-sales") < message.index("--returns")


def test_deposits_in_a_category_of_their_own_are_no_ledger():
    rows = [
        *((*row, "food") for row in TEA_AND_RICE),
        *((day, "bottle", -1, "deposit") for day in DAYS),
    ]
    assert "--negative-sales" not in repr(weekly(csv("date,sku,qty,category", rows)))
