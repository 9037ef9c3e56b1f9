"""Which product each row is about: names, empty cells, and the columns offered for --by."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ...helpers import DAYS, QUICK, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    WEEKLY_SKUS,
    plan_skus_weekly,
    questions_about,
    refusal_of,
    totals_by_product,
)

# Words that mean something to the reader, such as a total, money or a date.
MEANINGFUL_WORDS = [
    *["Total", "Sum", "Suma", "Summe", "Average", "Mean", "Gesamt", "Razem"],
    *["turnover", "Profit", "Costa", "Price", "Value", "Code", "Phone", "ID", "Order", "Ticket"],
    *["Time", "Sales", "Units", "Available", "Month", "Week", "May", "Mar", "Date", "Return"],
]
MISLEADING_NAMES = st.builds(
    str.format,
    st.sampled_from(["{}", "{} Oats", "Dim {}", "{}eroles"]),
    st.sampled_from(MEANINGFUL_WORDS),
)
FOUR_PRODUCTS_SOLD = np.random.default_rng(0).poisson([3, 11, 29, 7], (28, 4))


def test_names_merge_and_one_bad_product_does_not_stop_the_rest():
    rows = [
        (day, name, 1 + (name == "rice") * 4)
        for day in DAYS
        for name in ("Tea", " TEA ", '12" pizza', "rice")
    ]
    plans = plan_csv(
        csv_text("date;sku;qty", [*rows, (DAYS[3], "rice", "lots")]).replace(",", ";"),
        period="week",
        by="SKU",
    )
    assert totals_by_product(plans) == {"Tea": [14] * 4, '12" pizza': [7] * 4}
    assert plans.skipped == [
        {"product": {"sku": "rice"}, "reason": "row 114: 'lots' is not a number"}
    ]
    assert "Merged spellings: 'Tea' = 'TEA'." in plans.account.text()


def plan_as_log(names, suppliers):
    """Plan the four products from a dated row for each sale."""
    rows = [
        (day, name, "", supplier, qty)
        for day, sold in zip(DAYS, FOUR_PRODUCTS_SOLD, strict=True)
        for name, supplier, qty in zip(names, suppliers, sold, strict=True)
    ]
    return plan_csv(
        csv_text("date,sku,variant,supplier,qty", rows), period="week", by="sku,variant"
    )


def plan_as_rows(names, suppliers):
    """Plan the four products from a row for each."""
    rows = [
        (*labels, *sold)
        for *labels, sold in zip(names, suppliers, FOUR_PRODUCTS_SOLD[:4].T, strict=True)
    ]
    return plan_csv(csv_text("sku,supplier,W1,W2,W3,W4", rows), by="sku")


def plan_as_undated_log(names, suppliers):
    """Plan the four products from an undated row for each sale."""
    rows = [row for sold in FOUR_PRODUCTS_SOLD for row in zip(names, suppliers, sold, strict=True)]
    return plan_csv(csv_text("sku,supplier,qty", rows), by="sku")


def plan_as_columns(names, _):
    """Plan the four products from a column for each."""
    rows = [(day, *sold) for day, sold in zip(DAYS, FOUR_PRODUCTS_SOLD, strict=True)]
    return plan_csv(csv_text(",".join(["when", *names]), rows), period="week", column="all")


@pytest.mark.parametrize(
    "layout", [plan_as_log, plan_as_rows, plan_as_undated_log, plan_as_columns]
)
@settings(QUICK, max_examples=30)
@given(
    st.lists(MISLEADING_NAMES, min_size=3, max_size=3, unique=True),
    st.lists(MISLEADING_NAMES, min_size=4, max_size=4),
)
def test_renaming_changes_no_order_without_a_question(layout, names, suppliers):
    before = layout(["tea", "rice", "oil", "salt"], ["Acme"] * 4)
    names = [*names[:2], "oil", names[2]]
    try:
        after = layout(names, suppliers)
    except ValueError as question:
        assert any(name in str(question) for name in [*names, *suppliers]) and "--" in str(question)
        return
    orders = {each.name.removesuffix(" / (blank)"): each.order_quantity for each in after}
    for name, old in zip(names, before, strict=True):
        if name in orders:
            assert orders[name] == old.order_quantity
        elif name not in after.account.passed_over:
            assert any(name in each["product"].values() for each in after.skipped)


@pytest.mark.parametrize(
    ("code", "is_shortened"),
    [
        ("5.01235E+12", True),
        ('"5,01235E+12"', True),
        ("4E+12", True),
        ("5012345678901", False),
        ("5.012345678901e+12", False),
        ("1E12", False),
    ],
)
def test_a_shortened_barcode_is_skipped(code, is_shortened):
    plans = plan_skus_weekly(
        csv_text("date,sku,qty", [(day, sku, 2) for day in DAYS for sku in (code, "tea")])
    )
    assert any("shortened" in each["reason"] for each in plans.skipped) == is_shortened


def test_a_product_may_have_no_variant():
    rows = [(day, sku, "large" if sku == "tea" else "", qty) for day, sku, qty in TEA_AND_RICE]
    plans = plan_csv(csv_text("date,sku,size,qty", rows), period="week", by="sku,size")
    assert totals_by_product(plans) == {"tea / large": [14] * 4, "rice / (blank)": [70] * 4}


def test_a_date_written_once_for_many_rows():
    rows = [("" if n else day, f"p{n}x", 1) for day in DAYS for n in range(30)]
    with pytest.raises(ValueError, match="--fill-down"):
        plan_skus_weekly(csv_text("date,sku,qty", rows))
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,sku,qty", rows), fill_down="date"))[
            "p29x"
        ]
        == [7] * 4
    )


@pytest.mark.parametrize(
    ("heading", "cell", "is_offered"),
    [
        ("Item_Subtotal", "{}", False),
        ("Item Total", "{}.50", False),
        ("Product discount", "{}", False),
        ("Item tax", "0.{}", False),
        ("Store takings", "${}.50", False),
        ("Artikelwert", "{} EUR", False),
        ("Net item code", "{}", True),
        ("Item summary", "size {}", True),
    ],
)
def test_money_is_never_offered_for_by(heading, cell, is_offered):
    rows = [(day, "tea", cell.format(qty + 10), qty) for day in DAYS for qty in (1, 2)]
    content = csv_text(f"date,sku,{heading},qty", rows)
    assert ("give --by" in questions_about(content, column="qty", **WEEKLY_SKUS)) == is_offered


def test_a_sale_without_a_name_is_asked_about():
    content = csv_text("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "", 5), (DAYS[4], "", 0)])
    assert "'sku' is empty in 1 row, from row 58" in refusal_of(content)
    assert totals_by_product(plan_skus_weekly(content, where="sku!=")) == TEA_AND_RICE_WEEKS
    assert totals_by_product(plan_skus_weekly(content, fill_down="sku"))["rice"][0] == 75
    assert not questions_about(content, start=DAYS[7], **WEEKLY_SKUS)


def test_a_variant_that_is_sometimes_empty_is_asked_about():
    rows = [(day, sku, "large" if day.day % 2 else "", qty) for day, sku, qty in TEA_AND_RICE]
    content = csv_text("date,sku,size,qty", rows)
    assert "--fill-down size" in questions_about(content, period="week", by="sku,size")
    assert len(plan_csv(content, period="week", by="sku,size", all_rows=True)) == 4


@pytest.mark.parametrize(
    ("name", "may_be_a_product"),
    [("#N/A", False), ("#Н/Д", False), ("#BEZUG!", False), ("#NV", True), ("NULL", True)],
)
def test_a_name_that_was_lost_stops_the_run(name, may_be_a_product):
    content = csv_text("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], name, 5)])
    assert f"--where 'sku!={name}'" in refusal_of(content)
    assert totals_by_product(plan_skus_weekly(content, where=f"sku!={name}")) == TEA_AND_RICE_WEEKS
    asked = questions_about(content, all_rows=True, **WEEKLY_SKUS)
    assert (name not in asked) == may_be_a_product


def test_an_order_number_or_a_total_is_no_product():
    rows = [(day, f"A{i % 9}", 3 + i % 2, 1) for i, day in enumerate(sorted(DAYS * 3))]
    assert not questions_about(csv_text("date,Order Number,Total,qty", rows), period="week")
