"""A total word in a brand, a supplier's name or a remark deletes no sale."""

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_skus_weekly,
    questions_about,
    totals_by_product,
)


def test_a_best_seller_that_ends_each_day_is_a_product():
    rows = sorted([*TEA_AND_RICE, *((day, "Suma", 30) for day in DAYS)], key=lambda row: row[0])
    assert totals_by_product(
        plan_skus_weekly(csv_text("date,sku,qty", rows), all_rows=True)
    ) == TEA_AND_RICE_WEEKS | {"Suma": [210] * 4}


def test_a_steady_product_is_no_total_for_its_suppliers_name():
    content = "sku,supplier,W1,W2,W3\ntea,Acme,3,3,3\nrice,Acme,4,4,4\noil,Suma,7,7,7"
    assert list(totals_by_product(plan_csv(content, by="sku", all_rows=True))) == [
        "tea",
        "rice",
        "oil",
    ]


def test_a_brand_below_its_namesake_does_not_lack_the_date_that_is_filled_down():
    rows = [row for day in DAYS for row in ((day, "Colgate", 2), ("", "Colgate Total", 10))]
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), fill_down="date", all_rows=True)
    assert totals_by_product(plans) == {"Colgate": [14] * 4, "Colgate Total": [70] * 4}


def test_a_brand_may_sometimes_lack_what_its_namesake_has():
    rows = [(day, "Colgate Total", "" if n % 2 else "card", 2) for n, day in enumerate(DAYS)]
    plans = plan_skus_weekly(
        csv_text("date,sku,note,qty", [(DAYS[0], "Colgate", "card", 1), *rows]), all_rows=True
    )
    assert totals_by_product(plans)["Colgate Total"] == [14] * 4


def test_a_brand_may_lack_a_note_where_few_names_have_a_total():
    notes = {"Colgate": "promo", "Colgate Total": "", "Crest": "promo", "Signal": "promo"}
    rows = [(day, sku, note, 2) for day in DAYS for sku, note in notes.items()]
    assert list(
        totals_by_product(plan_skus_weekly(csv_text("date,sku,note,qty", rows), all_rows=True))
    ) == list(notes)


def test_a_brand_may_lack_a_note_that_few_sales_have():
    names = ["Colgate", "Colgate Total", "Listerine", "Listerine Total", "Crest"]
    rows = [
        (day, sku, "promo" if sku == "Colgate" else "", n + 1)
        for day in DAYS
        for n, sku in enumerate(names)
    ]
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,sku,note,qty", rows), all_rows=True))[
            "Colgate Total"
        ]
        == [14] * 4
    )


def test_a_brand_with_one_undated_row_is_no_total():
    rows = [*((day, "Colgate Total", 2) for day in DAYS), *TEA_AND_RICE, ("", "Colgate Total", 5)]
    with pytest.raises(ValueError, match="row 86"):
        plan_skus_weekly(csv_text("date,sku,qty", rows))


def test_a_brand_without_a_size_may_follow_two_sizes_of_its_namesake():
    goods = [("Colgate", "50ml", 4), ("Colgate", "100ml", 5), ("Colgate Total", "", 6)]
    goods += [("Crest", "50ml", 3), ("Signal", "75ml", 2)]
    rows = [(day, *good) for day in DAYS for good in goods]
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,sku,size,qty", rows), all_rows=True))[
            "Colgate Total"
        ]
        == [42] * 4
    )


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
    plans = plan_csv(csv_text("store,sku,W1,W2,W3", rows), by="sku", all_rows=True)
    assert totals_by_product(plans) == {"Colgate Total": [1, 2, 3], "Suma": [9, 9, 15]}
    assert "totals (rows 4, 6, 7)" in plans.account.text()


def test_without_products_a_supplier_is_still_no_total():
    assert period_totals(
        plan_csv("week,supplier,qty\nW1,Suma,4\nW2,Acme,5\nW3,Suma,7", all_rows=True)
    ) == [
        4,
        5,
        7,
    ]
    rows = [(day, "Suma" if n % 2 else "", 2) for n, day in enumerate(DAYS)]
    assert (
        period_totals(plan_csv(csv_text("date,supplier,qty", rows), period="week", all_rows=True))
        == [14] * 4
    )


@pytest.mark.parametrize("remark", ["10% off subtotal", "Subtotal", "Grand Total", "Zwischensumme"])
@pytest.mark.parametrize("every", [1, 3, 56])
@pytest.mark.parametrize("by", ["sku", None])
def test_a_remark_on_a_sale_deletes_nothing(remark, every, by):
    rows = [(*row, "" if n % every else remark) for n, row in enumerate(TEA_AND_RICE)]
    result = plan_csv(csv_text("date,sku,qty,discount", rows), period="week", by=by, all_rows=True)
    assert result.account.used.units == 336


def test_a_row_with_a_product_of_its_own_is_a_sale_without_dates_too():
    content = "sku,tax on,W1,W2,W3\ntea,Subtotal,1,2,3\nrice,Price,4,5,6\noil,Price,1,9,1"
    assert list(totals_by_product(plan_csv(content, by="sku"))) == ["tea", "rice", "oil"]


def test_a_period_with_a_total_word_in_its_note_is_a_period():
    result = plan_csv("week,note,qty\nW1,,4\nW2,total refit,5\nW3,,6\nW4,,7", all_rows=True)
    assert period_totals(result) == [4, 5, 6, 7]


def test_a_subtotal_without_a_product_is_no_remark():
    rows = sorted(
        [*((*row, "") for row in TEA_AND_RICE), *((day, "", 30, "Subtotal") for day in DAYS)],
        key=lambda row: row[0],
    )
    plans = plan_skus_weekly(csv_text("date,sku,qty,note", rows))
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS


def test_the_subtotal_of_a_named_group_is_no_remark():
    content = (
        "aisle,sku,W1,W2,W3\nDrinks,tea,1,2,3\nDrinks,soda,4,5,6\nDrinks Subtotal,3 items,9,9,20"
    )
    assert list(totals_by_product(plan_csv(content, by="sku"))) == ["tea", "soda"]


def test_a_discount_is_a_remark_in_a_table_without_dates_too():
    content = "sku,discount,W1,W2,W3\ntea,,1,2,3\ntea,10% off subtotal,4,9,6\nrice,,2,2,7"
    assert totals_by_product(plan_csv(content, by="sku"))["tea"] == [5, 11, 9]


def test_undated_subtotals_may_have_the_label_of_a_remark():
    rows = [(*row, "Subtotal") for row in TEA_AND_RICE]
    rows += [("", "tea", 56, "Subtotal"), ("", "rice", 500, "Subtotal")]
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,sku,qty,tax on", rows)))
        == TEA_AND_RICE_WEEKS
    )


def test_a_counted_remark_on_a_few_sales_deletes_nothing():
    rows = [(day, "tea", "Item" if n % 9 else "Subtotal") for n, day in enumerate(DAYS * 2)]
    assert totals_by_product(
        plan_skus_weekly(csv_text("date,sku,discount on", rows), count=True, all_rows=True)
    ) == {"tea": [14] * 4}


@pytest.mark.parametrize("count", [False, True])
def test_a_remark_may_contain_another_remark(count):
    remarks = ["", "Coupon", "", "Coupon subtotal", ""]
    rows = [(day, "tea", 1, remarks[n % 5]) for n, day in enumerate(sorted(DAYS * 4))]
    assert totals_by_product(
        plan_skus_weekly(csv_text("date,sku,qty,discount", rows), count=count, all_rows=True)
    ) == {"tea": [28] * 4}


def test_a_discount_on_a_row_that_is_filled_down_deletes_nothing():
    rows = [row for day in DAYS for row in ((day, "tea", 2, ""), ("", "", 5, "10% off subtotal"))]
    plans = plan_skus_weekly(csv_text("date,sku,qty,discount", rows), fill_down=["date", "sku"])
    assert totals_by_product(plans) == {"tea": [49] * 4}


def test_a_discount_on_a_sale_as_large_as_the_rest_of_the_week():
    rows = [(day, 55, "10% off subtotal") if day.weekday() == 6 else (day, 10, "") for day in DAYS]
    assert (
        period_totals(plan_csv(csv_text("date,qty,discount", rows), period="week", all_rows=True))
        == [115] * 4
    )


@pytest.mark.parametrize(("sold", "is_asked"), [("1,2,3", False), ("9,9,20", True)])
def test_a_brand_is_asked_about_only_if_it_could_add_up_its_namesake(sold, is_asked):
    content = f"sku,W1,W2,W3\nColgate,5,7,9\nCrest,20,3,4\nColgate Total,{sold}"
    assert ("'Colgate Total' a total?" in questions_about(content, by="sku")) == is_asked
