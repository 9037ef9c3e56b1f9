"""Which rows are sales: any column that differs within a product is asked about, in any words."""

from datetime import timedelta

import numpy as np
import pytest

from basestock.history import backtest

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


def with_column(heading, usual, odd):
    """TEA_AND_RICE with a further column, and 50 more of tea on two days, marked as `odd`."""
    rows = [*((*row, usual) for row in TEA_AND_RICE), *((day, "tea", 50, odd) for day in DAYS[3:5])]
    return csv_text(f"date,sku,qty,{heading}", rows)


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Financial Status", "paid", "refunded"),
        ("Payment status", "ok", "lapsed"),
        ("Trạng thái", "Hoàn thành", "Đã hủy"),
        ("Art", "Verkauf", "Umlagerung"),
        ("Bewegungsart", "261", "311"),
        ("Transaction", "OUT", "IN"),
        ("Order type", "sale", "sample"),
        ("Unit", "each", "case of 12"),
        ("Cancelled at", "", "2024-02-01 10:00"),
        ("is_void", "0", "1"),
        ("Refund amount", "0.00", "18.50"),
        ("Payment", "card", "Refund"),
        ("Zahlungsart", "Karte", "Storniert"),
    ],
)
def test_a_column_that_differs_is_asked_about_and_both_answers_work(heading, usual, odd):
    content = with_column(heading, usual, odd)
    dated = {"date_column": "date", "column": "qty"}
    message = refusal_of(content, **dated)
    assert repr(heading) in message and odd in message and "--all-rows" in message
    kept = plan_skus_weekly(content, where=f"{heading}={usual}", **dated)
    assert totals_by_product(kept) == TEA_AND_RICE_WEEKS
    everything = plan_skus_weekly(content, all_rows=True, **dated)
    assert totals_by_product(everything)["tea"] == [114, 14, 14, 14]


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Store", "North", "South"),
        ("Customer name", "", "Ms Lane"),
        ("Payment method", "card", "cash"),
        ("Zahlungsart", "Karte", "bar"),
        ("Sales channel", "shop", "web"),
        ("Promo", "0", "1"),
        ("Unit price", "3", "4"),
        ("Prezzo", "3", "4"),
        ("Kaina", "3.25", "4.10"),
        ("Ára", "$3", "$4"),
        ("Invoice no", "A1", "A2"),
        ("Klo", "09:30", "17:45"),
    ],
)
def test_a_harmless_column_is_not_asked_about(heading, usual, odd):
    assert not questions_about(with_column(heading, usual, odd), column="qty", **WEEKLY_SKUS)


def test_what_belongs_to_a_product_a_weekday_or_a_single_row_is_not_asked_about():
    rows = [
        (day, sku, qty, f"{sku} aisle", f"päivä {day.weekday()}", f"{sku} to {day.day} Quay")
        for day, sku, qty in TEA_AND_RICE
    ]
    assert not questions_about(csv_text("date,sku,qty,Hylly,Pv,Osoite", rows), **WEEKLY_SKUS)


def test_the_question_gives_the_units_of_the_products_in_which_a_column_differs():
    assert "'Unit': 'each' 56 units, 'case' 100\n" in refusal_of(
        with_column("Unit", "each", "case")
    )


def test_a_status_with_a_date_in_it_hides_no_other():
    states = [f"Diterima {n}" if n % 3 == 0 else "Batal" for n in range(len(DAYS) * 4)]
    rows = [(day, "tea", 2, state) for day, state in zip(DAYS * 4, states, strict=True)]
    assert "'Batal'" in refusal_of(csv_text("date,sku,qty,Keadaan", rows))


def test_a_product_that_was_only_ever_cancelled_is_asked_about():
    rows = [*((*row, "Paid") for row in TEA_AND_RICE), (DAYS[0], "oil", 5, "Cancelled")]
    assert "'Cancelled' 5" in refusal_of(csv_text("date,sku,qty,Status", rows))


@pytest.mark.parametrize("left_out", [{"start": DAYS[7]}, {"skip": (DAYS[3], DAYS[4])}])
def test_rows_that_are_left_out_are_not_asked_about(left_out):
    assert not questions_about(with_column("Stage", "Paid", "Lapsed"), **WEEKLY_SKUS, **left_out)


def test_a_replay_asks_the_same(save):
    content = with_column("Stage", "Paid", "Lapsed")
    with pytest.raises(ValueError) as error:
        backtest(save(content), service=0.9, **WEEKLY_SKUS)
    assert str(error.value) == refusal_of(content)


def test_the_candidates_for_by_come_with_their_counts():
    random = np.random.default_rng(0)
    rows = [
        (day, f"D{random.integers(2)}", f"good {n}x", "" if n else "fragile", "NS"[n % 2], 1)
        for day in DAYS
        for n in range(20)
    ]
    content = csv_text("date,Distributor,Tuote,Huom,Store,qty", rows)
    message = questions_about(content, period="week")
    assert "could name them: 'Tuote' (20 values), 'Store' (2 values)." in message
    assert len(plan_csv(content, period="week", by="Tuote")) == 20
    assert period_totals(plan_csv(content, period="week", all_rows=True)) == [140] * 4


def test_products_are_asked_about_under_another_by():
    content = csv_text("date,sku,qty,Store", [(*row, "North") for row in TEA_AND_RICE])
    assert "'sku' (2 values)" in questions_about(content, period="week", by="Store")


def test_stores_are_not_taken_for_periods():
    content = "Store,qty\nN,4\nS,9\nN,5\nS,8"
    assert "'Store' (2 values)" in questions_about(content)


@pytest.mark.parametrize("heading", ["qty", "Darab"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_column_of_returns_is_asked_about_and_subtracted(heading, sign):
    rows = [(*row, sign * (row[0].weekday() == 2) or "") for row in TEA_AND_RICE]
    content = csv_text(f"date,sku,{heading},Vissza", [*rows, (DAYS[0], "rice", "", 9 * sign)])
    assert "--returns-column" in refusal_of(content, column=heading)
    plans = plan_skus_weekly(content, column=heading, returns_column="Vissza")
    assert totals_by_product(plans) == {"tea": [13] * 4, "rice": [60, 69, 69, 69]}


def test_a_return_that_is_no_number_skips_its_product():
    content = with_column("Back", 0, "some")
    assert (
        questions_about(content, returns_column="Back", **WEEKLY_SKUS)
        == "row 58: 'some' is not a number"
    )


@pytest.mark.parametrize(
    ("flag", "there", "gone"),
    [
        ("in_stock", "yes", "no"),
        ("in_stock", "", "0"),
        ("sold_out", "no", "yes"),
        ("sold_out", "", "x"),
    ],
)
def test_a_column_of_stockouts_is_asked_about_and_read_either_way(flag, there, gone):
    rows = [(day, *((0, gone) if day == DAYS[9] else (2, there))) for day in DAYS]
    content = csv_text("date,qty,Hylly", rows)
    assert "--sold-out" in questions_about(content, period="week", column="qty")
    assert period_totals(plan_csv(content, period="week", **{flag: "Hylly"})) == [14] * 4


def test_an_empty_cell_among_the_days_in_stock_is_asked_about():
    content = with_column("There", "yes", "")
    assert "'There' is empty in 2 rows" in refusal_of(content, in_stock="There")
    assert not questions_about(content, in_stock="There", all_rows=True, **WEEKLY_SKUS)


@pytest.mark.parametrize(("free", "is_asked"), [(0, False), (1, True)])
def test_a_price_times_the_units_is_not_asked_about(free, is_asked):
    rows = [(day, "tea", n := 1 + day.day % 3, 25 * n * (day.day != free)) for day in DAYS]
    asked = questions_about(csv_text("date,sku,qty,Tutar", rows), **WEEKLY_SKUS)
    assert ("'Tutar'" in asked) == is_asked


def weekly_sales(**columns):
    """24 weeks of tea, with further columns that each follow from a row's number and units."""
    sold = np.random.default_rng(0).poisson(70, 24)
    rows = [
        (DAYS[0] + timedelta(7 * n), "tea", units, *(cell(n, units) for cell in columns.values()))
        for n, units in enumerate(sold)
    ]
    return csv_text(",".join(["date,sku,qty", *columns]), rows), sold


def test_returns_that_are_never_0_are_asked_about():
    content, sold = weekly_sales(Retoure=lambda n, units: 1 + 7 * n % 24)
    assert "--returns-column" in refusal_of(content)
    plans = plan_skus_weekly(content, returns_column="Retoure")
    assert totals_by_product(plans) == {"tea": list(sold - 1 - 7 * np.arange(24) % 24)}


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Invoice", "INV-{}", "CN-{}"),
        ("Text", "Sale {}", "Delivery {}"),
        ("Amount", "{}.5", "-{}.5"),
    ],
)
def test_kinds_of_rows_show_in_the_form_of_their_numbers(heading, usual, odd):
    content, sold = weekly_sales(**{heading: lambda n, units: (usual if n % 5 else odd).format(n)})
    form = odd.format("#").removesuffix(".5")
    assert repr(form) in refusal_of(content)
    plans = plan_skus_weekly(content, where=f"{heading}!={form}", missing_days_closed=True)
    assert plans.account.used.units == sold[np.arange(24) % 5 > 0].sum()


@pytest.mark.parametrize("heading", ["Product ID", "item_id", "ID"])
def test_products_under_an_id_are_not_added_together(heading):
    rows = [(day, 100 + len(sku), qty) for day, sku, qty in TEA_AND_RICE]
    asked = questions_about(csv_text(f"date,{heading},qty", rows), period="week")
    assert f"'{heading}' (2 values)" in asked


@pytest.mark.parametrize("price", [lambda day: 25, lambda day: 2.25 + day.day])
def test_money_that_is_0_where_nothing_was_sold_is_not_asked_about(price):
    rows = [(day, "tea", day.day % 3, day.day % 3 * price(day)) for day in DAYS]
    assert not questions_about(csv_text("date,sku,qty,Kwota", rows), **WEEKLY_SKUS)


def test_a_count_of_stock_tells_of_an_empty_shelf():
    rows = [(day, *((0, 0) if day == DAYS[9] else (2, 10 + 5 * day.day % 23))) for day in DAYS]
    content = csv_text("date,qty,Left", rows)
    assert "--in-stock" in questions_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", in_stock="Left")) == [14] * 4


def test_exports_that_overlap_are_asked_about():
    content, sold = weekly_sales()
    content += "\n" + "\n".join(content.splitlines()[-6:])
    assert "from row 26, at least 6 rows repeat those from row 20" in refusal_of(content)
    assert (
        plan_skus_weekly(content, all_rows=True).account.used.units == sold.sum() + sold[-6:].sum()
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_log_of_small_sales_does_not_overlap_by_chance(seed):
    random = np.random.default_rng(seed)
    days = sorted(random.choice(DAYS, 600))
    rows = [(day, random.choice(["tea", "jam"]), 1 + random.poisson(0.7)) for day in days]
    assert "overlap" not in questions_about(csv_text("date,sku,qty", rows), **WEEKLY_SKUS)


@pytest.mark.parametrize("number", [lambda n, units: n, lambda n, units: (n + 40) % 52 + 1])
def test_an_index_or_the_number_of_a_week_is_not_asked_about(number):
    content, _ = weekly_sales(Lfd=number)
    assert not questions_about(content, **WEEKLY_SKUS)


def test_numbered_products_in_a_cycle_count_no_rows():
    rows = [(day, code, 2) for day in DAYS for code in range(100, 140)]
    assert "'Nro' (40 values)" in questions_about(csv_text("date,Nro,qty", rows), period="week")


@pytest.mark.parametrize(
    ("heading", "values", "is_asked"),
    [
        ("Payment", ("Captured", "Rejected"), True),
        ("Payment", ("Paid", "Expired"), True),
        ("Betaling", ("Betaald", "Geannuleerd"), True),
        ("Served by", ("Ann", "Bo"), False),
        ("Sold by", ("each", "weight"), True),
        ("ship-state", ("OH", "TX"), False),
        ("Shipping Method", ("Post", "Courier"), False),
        ("State", ("Open", "Done"), True),
    ],
)
def test_what_a_heading_makes_harmless(heading, values, is_asked):
    rows = [(day, "tea", 1 + n % 5, values[n % 3 == 0]) for n, day in enumerate(DAYS)]
    asked = questions_about(csv_text(f"date,sku,qty,{heading}", rows), **WEEKLY_SKUS)
    assert bool(asked) == is_asked
