"""What the sales are is the user's choice, and the account leaves nothing out."""

import shlex

import pytest

from .test_rows import TEA_AND_RICE, WEEKS, weekly
from .test_shapes import DAYS, by_name, csv, read

OPEN_DAYS = DAYS[:9] + DAYS[10:]


def refusal(content, **options):
    with pytest.raises(ValueError) as error:
        weekly(content, **options)
    return str(error.value)


@pytest.mark.parametrize(
    ("content", "choice"),
    [
        (csv("date,sku,Цена,Шт", [(day, "tea", 325, 2) for day in OPEN_DAYS]), "--column"),
        (csv("date,sku", [(day, "tea") for day in OPEN_DAYS * 2]), "--count"),
        (csv("date,sku,qty", [(day, "tea", -2) for day in OPEN_DAYS]), "--negative-sales"),
        (
            csv("date,sku,qty", [(d, "tea", '"1,500"' if d.day > 1 else 5) for d in OPEN_DAYS]),
            "--decimal",
        ),
    ],
)
def test_the_line_to_paste_leaves_a_guess_to_the_user(content, choice):
    message = refusal(content)
    assert f"Decide on {choice} yourself" in message
    assert message.endswith("add: --missing-days-closed")


def test_a_column_that_would_be_called_money_is_not_offered():
    rows = [(day, "tea", 3.27, 1250, 2, 1) for day in DAYS * 2]
    message = refusal(csv("date,sku,Fracht,Tutar,Adet,Koli", rows))
    assert "one of: Adet, Koli (" in message and "not offered: Fracht, Tutar" in message


def ledger(receipts_a_day, issue="Out"):
    rows = [(day, "tea", issue, -2) for day in DAYS]
    rows += [(day, sku, "In", 50) for day in DAYS for sku in ("tea", "rice")] * receipts_a_day
    return csv("date,sku,kind,qty", rows)


@pytest.mark.parametrize("issue", ["Out", "1", "Goods issue"])
@pytest.mark.parametrize("receipts_a_day", [1, 9])
def test_a_ledger_is_offered_its_own_flags(command, save, issue, receipts_a_day):
    words = ["plan", save(ledger(receipts_a_day, issue)), "--service=0.97", "--by=sku"]
    messages = command(*words).messages
    advice = f"--negative-sales --where {shlex.quote(f'kind={issue}')}"
    assert advice in messages and messages.endswith("add: --period week\n")
    (plan,) = command(*words, "--period=week", *shlex.split(advice)).json["plans"]
    assert plan["read"]["mean_demand"] == 14


def test_a_ledger_that_is_read_as_returns_draws_a_warning():
    assert "--negative-sales --where kind=Out" in weekly(ledger(1), returns="net").warnings[0]
    assert "--negative-sales --where kind=Out" in weekly(ledger(9)).warnings[0]


@pytest.mark.parametrize("kind", ["sale", "Return"])
def test_ordinary_returns_are_not_called_a_ledger(kind):
    rows = [
        *((*row, "sale") for row in TEA_AND_RICE),
        *((day, "tea", -1, kind) for day in DAYS[:3]),
    ]
    content = csv("date,sku,qty,kind", rows)
    assert "--negative-sales" not in repr(weekly(content)) + repr(weekly(content, returns="net"))


def test_returns_warns_only_without_a_negative_row():
    assert (
        "--returns changes" in weekly(csv("date,sku,qty", TEA_AND_RICE), returns="net").warnings[0]
    )
    content = csv("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "rice", -1)])
    assert "--returns" not in repr(weekly(content, returns="net", where="sku=tea").warnings)


def test_the_account_names_a_column_of_numbers_even_if_it_is_mostly_empty():
    rows = [(*row, "" if n % 20 else 1, "x") for n, row in enumerate(TEA_AND_RICE)]
    plans = weekly(csv("date,sku,qty,Back,note", rows))
    assert plans.account.passed_over == ["Back"] and "Passed over columns: Back." in plans.text()


def test_the_account_counts_what_was_filled_down():
    rows = [(day if sku == "tea" else "", sku, qty) for day, sku, qty in TEA_AND_RICE]
    account = weekly(csv("date,sku,qty", [*rows, ("", "Total", 336)]), fill_down="date").account
    assert account.fields()["filled_down"] == {"rows": 28, "units": 280}
    assert "--fill-down filled 28 rows, with 280 units." in account.text()
    assert "--fill-down" not in weekly(csv("date,sku,qty", TEA_AND_RICE)).text()


def with_column(heading):
    content = csv(f"date,tea,rice,{heading}", [(day, 2, 10, 9) for day in DAYS])
    return by_name(read(content, period="week", column="all"))


@pytest.mark.parametrize(
    "heading",
    ["Revenue (INR)", "revenue_inr", "Sales TRY", "Revenue (PEN)", "Tea price JPY", "Oms (SEK)"],
)
def test_a_currency_code_makes_money(heading):
    assert with_column(heading) == WEEKS


@pytest.mark.parametrize(
    "heading",
    [
        "Cup",
        "TOP",
        "Top sales",
        "PEN",
        "Coffee (CUP)",
        "Shower GEL",
        "INR strips",
        "Cup turnover",
        "PEN SALES",
        "Sales KGS",
        "Rice (KGS)",
        "Rub sales",
    ],
)
def test_a_name_is_no_currency(heading):
    assert heading in with_column(heading)


def test_a_history_that_starts_after_the_last_sale_orders_nothing():
    content = csv("date,sku,qty", [*((day, "rice", 1) for day in DAYS), (DAYS[0], "tea", 5)])
    assert read(content, period="week", where="sku=tea", start=DAYS[14]).order_quantity == 0


@pytest.mark.parametrize("heading", ["Wine (ESP)", "Cheese (ITL)", "Ale (LTL)"])
def test_a_currency_that_is_out_of_use_makes_no_money(heading):
    assert heading in with_column(heading)
