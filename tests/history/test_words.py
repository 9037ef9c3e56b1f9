"""A word never deletes data, and the account says what was passed over or added together."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basestock.history import plan

from ..helpers import QUICK
from .test_rows import TEA_AND_RICE, WEEKS, weekly
from .test_shapes import DAYS, by_name, csv, read, totals

WORDS = [
    *["Total", "Sum", "Suma", "Summe", "Average", "Mean", "Gesamt", "Razem"],
    *["turnover", "Profit", "Costa", "Price", "Value", "Code", "Phone", "ID", "Order", "Ticket"],
    *["Time", "Sales", "Units", "Available", "Month", "Week", "May", "Mar", "Date", "Return"],
]
NAMES = st.builds(
    str.format, st.sampled_from(["{}", "{} Oats", "Dim {}", "{}eroles"]), st.sampled_from(WORDS)
)
SOLD = np.random.default_rng(0).poisson([3, 11, 29, 7], (28, 4))


def as_log(names, suppliers):
    rows = [
        (day, name, "", supplier, qty)
        for day, sold in zip(DAYS, SOLD, strict=True)
        for name, supplier, qty in zip(names, suppliers, sold, strict=True)
    ]
    return read(csv("date,sku,variant,supplier,qty", rows), period="week", by="sku,variant")


def as_rows(names, suppliers):
    rows = [(*labels, *sold) for *labels, sold in zip(names, suppliers, SOLD[:4].T, strict=True)]
    return read(csv("sku,supplier,W1,W2,W3,W4", rows), by="sku")


def as_undated_log(names, suppliers):
    rows = [row for sold in SOLD for row in zip(names, suppliers, sold, strict=True)]
    return read(csv("sku,supplier,qty", rows), by="sku")


def as_columns(names, _):
    rows = [(day, *sold) for day, sold in zip(DAYS, SOLD, strict=True)]
    return read(csv(",".join(["when", *names]), rows), period="week", column="all")


@pytest.mark.parametrize("layout", [as_log, as_rows, as_undated_log, as_columns])
@settings(QUICK, max_examples=30)
@given(
    st.lists(NAMES, min_size=3, max_size=3, unique=True), st.lists(NAMES, min_size=4, max_size=4)
)
def test_renaming_changes_no_order_without_a_warning(layout, names, suppliers):
    before = layout(["tea", "rice", "oil", "salt"], ["Acme"] * 4)
    names = [*names[:2], "oil", names[2]]
    after = layout(names, suppliers)
    orders = {each.name.removesuffix(" / (blank)"): each.order_quantity for each in after}
    for name, old in zip(names, before, strict=True):
        if name in orders or layout is not as_columns:
            assert orders[name] == old.order_quantity
        else:
            assert any(repr(name) in text and "passed over" in text for text in after.warnings)


@pytest.mark.parametrize("label", ["{} Total", "Total {}", "Subtotal", "Summe"])
def test_subtotals_and_a_grand_total_beside_brands(label):
    rows = [
        ("North", "Colgate Total", 1, 2, 3),
        ("North", "Suma", 7, 5, 6),
        ("North", label.format("North"), 8, 7, 9),
        ("South", "Suma", 2, 4, 9),
        ("South", label.format("South"), 2, 4, 9),
        ("", "Grand total", 10, 11, 18),
    ]
    plans = read(csv("store,sku,W1,W2,W3", rows), by="sku")
    assert by_name(plans) == {"Colgate Total": [1, 2, 3], "Suma": [9, 9, 15]}
    assert "totals (rows 4, 6, 7)" in plans.account.text()


def test_a_row_of_averages_is_no_product():
    plans = read(
        "sku,W1,W2,W3\ntea,4,5,6\nrice,9,6,7\nAverage,6.5,5.5,6.5\nTotal,13,11,13", by="sku"
    )
    assert list(by_name(plans)) == ["tea", "rice"]


def test_a_brand_that_adds_up_its_neighbours_by_chance_is_named():
    plans = read("sku,W1,W2,W3\ntea,2,2,2\nrice,3,3,3\nDim Sum,5,5,5", by="sku")
    assert "left out 'Dim Sum' as a total" in plans.warnings[0]


def test_without_products_a_supplier_is_still_no_total():
    assert totals(read("week,supplier,qty\nW1,Suma,4\nW2,Acme,5\nW3,Suma,7")) == [4, 5, 7]
    rows = [(day, "Suma" if n % 2 else "", 2) for n, day in enumerate(DAYS)]
    assert totals(read(csv("date,supplier,qty", rows), period="week")) == [14] * 4


@pytest.mark.parametrize(("label", "periods"), [("W6", 6), ("All", 5), ("", 5)])
def test_a_last_period_may_equal_the_sum_of_the_others(label, periods):
    rows = [*((f"W{n}", n) for n in range(1, 6)), (label, 15)]
    assert len(totals(read(csv("week,qty", rows)))) == periods


def test_a_listed_product_keeps_its_stock_whatever_its_name(save):
    rows = [(day, sku, qty) for day in DAYS for sku, qty in (("tea", 2), ("Suma", 9), ("oil", 4))]
    products = save("sku,stock,pack\ntea,3,1\noil,4,1\nSuma,7,2\nTotal,14,")
    plans = weekly(csv("date,sku,qty", rows), products=products)
    assert [each.stock for each in plans] == [3, 7, 4] and not plans.skipped


def test_columns_of_money_are_passed_over_by_name_and_products_are_not():
    header = "date,tea,tea price,Apple turnover,Total revenue,Shop profit,Total,late"
    days = pd.date_range("2024-01-01", periods=350).date
    rows = [(day, 2, 3, 4, 80, 7.25, 6, "" if n < 330 else 1) for n, day in enumerate(days)]
    plans = read(csv(header, rows), period="week", column="all")
    assert list(by_name(plans)) == ["tea", "Apple turnover"]
    passed = ["tea price", "Total revenue", "Shop profit", "Total", "late"]
    assert plans.account.fields()["passed_over"] == passed and ", ".join(passed) in plans.text()
    assert "'Shop profit', 'late';" in plans.warnings[0]
    assert list(by_name(read(csv(header, rows), period="week", column="tea,late"))) == [
        "tea",
        "late",
    ]


def test_a_heading_that_is_no_known_period_is_named():
    plans = read("sku,price,Jan-24,Feb-24,Mar-24,Avl_24\ntea,2.5,4,5,6,7", by="sku")
    assert plans.account.passed_over == ["price", "Avl_24"] and "'Avl_24';" in plans.warnings[0]


def test_a_product_with_an_identifiers_name_can_be_asked_for():
    content = csv("date,tea,Mobile phone", [(day, 2, 10) for day in DAYS])
    plans = read(content, period="week", column="tea,Mobile phone")
    assert by_name(plans) == {"tea": [14] * 4, "Mobile phone": [70] * 4}


@pytest.mark.parametrize("options", [{}, {"fill_down": "date"}, {"fill_down": "date,kind"}])
def test_an_undated_subtotal_is_never_a_sale(options):
    rows = []
    for sku, qty in (("tea", 2), ("rice", 10)):
        rows += [*((day, sku, "sale", qty) for day in DAYS), ("", sku, "", 28 * qty)]
    assert by_name(weekly(csv("date,sku,kind,qty", rows), **options)) == WEEKS


@pytest.mark.parametrize(
    ("usual", "other"), [("Warenausgang", "Umlagerung"), (261, 311), ("a", "")]
)
def test_what_was_added_together(usual, other):
    rows = [(*row, usual, f"{row[0]:%a}", row[1][0]) for row in TEA_AND_RICE]
    rows += [(day, "tea", 30, other, f"{day:%a}", "t") for day in DAYS]
    content = csv("date,sku,qty,Art,weekday,shelf", rows)
    account = weekly(content).account
    units = {str(other): 840, str(usual): 336}
    assert account.fields()["added_together"] == [{"column": "Art", "units": units}]
    assert f"Added together: Art ({other or '(blank)'} 840, {usual} 336). --where" in account.text()
    assert not weekly(content, where={"Art": usual}).account.added_together


@pytest.mark.parametrize("letters", ["ABCDEF", "ABCDEFGHIJKLM"])
def test_a_dozen_coded_columns_get_a_line_each(letters):
    generator = np.random.default_rng(0)
    log = pd.DataFrame({"date": DAYS * 10, "unit": ["piece"] * 252 + ["box"] * 28})
    log["qty"] = np.where(log["unit"] == "box", 1, 12)
    for letter in letters:
        log.insert(1, f"Field {letter}", generator.choice([f"kind {n}" for n in "uvwxyz"], 280))
    account = plan(log, period="week", service=0.9).account
    _, first, *others = account.text().splitlines()
    assert first == "Added together: unit (piece 3,024, box 28)."
    assert [line.count("kind ") for line in others[:11]] == [6] * min(len(letters), 11)
    assert len(account.added_together) == len(letters) + 1 == account.text().count("Field") + 1


def test_a_product_with_units_in_its_cells_is_named():
    content = csv("date,tea,rice", [(day, 2, "10 kg") for day in DAYS])
    assert "'rice';" in read(content, period="week", column="all").warnings[0]


def test_a_subtotal_and_a_grand_total_with_one_label():
    content = "store,sku,W1,W2,W3\nA,tea,1,2,3\nA,rice,4,4,4\nA,Total,5,6,7\n,Total,5,6,7"
    assert list(by_name(read(content, by="store,sku"))) == ["A / tea", "A / rice"]


def test_filling_down_does_not_make_a_sale_of_a_single_subtotal():
    rows = [*((day, "tea", 2) for day in DAYS), ("", "tea", 56)]
    assert by_name(weekly(csv("date,sku,qty", rows), fill_down="date")) == {"tea": [14] * 4}


@pytest.mark.parametrize("kinds", [["E", "S"], ["in", "out", "moved"]])
def test_a_column_of_in_and_out_is_shown_with_its_units_among_many(kinds):
    generator = np.random.default_rng(0)
    log = pd.DataFrame({"date": DAYS * 12, "tipo": np.repeat(kinds, 336 // len(kinds))})
    for letter in "ABCDEF":
        log[f"Field {letter}"] = generator.choice([f"kind {n}" for n in "uvwxyz"], 336)
    text = plan(log.assign(qty=1), period="week", service=0.9).account.text()
    assert all(f"{kind} {336 // len(kinds)}" in text for kind in kinds)


@pytest.mark.parametrize("cell", [["a", "b"], {"a": 1}, {"a"}, np.array([1, 2])])
def test_a_frame_may_have_a_column_of_lists(cell):
    log = pd.DataFrame(TEA_AND_RICE, columns=["date", "sku", "qty"])
    log["tags"] = [cell] * len(log)
    assert by_name(plan(log, by="sku", period="week", service=0.9)) == WEEKS
