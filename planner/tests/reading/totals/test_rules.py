"""Each rule that makes a row or a column a total, with what only looks like one."""

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import (
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_skus_weekly,
    totals_by_product,
)

TWO_STORES_CSV = "store,sku,W1,W2,W3\nNorth,tea,1,2,3\nNorth,rice,4,5,6\n{}\nSouth,tea,2,2,9\n{}"
TWO_STORES_TOTALS = {"tea": [3, 4, 12], "rice": [4, 5, 6]}


@pytest.mark.parametrize(
    "labels",
    ["{0},Subtotal", "{0},Sous-total", "{0},{0} 小計", "{0} Total,", "Итого {0},", "{0},Summe"],
)
@pytest.mark.parametrize(
    ("north", "south", "adds_up"),
    [("5,7,9", "2,2,9", True), ("15,17,19", "12,12,19", False), ("0,0,0", "0,0,0", False)],
)
def test_a_subtotal_is_left_out_or_asked_about(labels, north, south, adds_up):
    rows = f"{labels.format('North')},{north}", f"{labels.format('South')},{south}"
    plans = plan_csv(TWO_STORES_CSV.format(*rows), by="sku")
    assert totals_by_product(plans) == TWO_STORES_TOTALS
    assert bool(plans.skipped) == (labels.endswith("Summe") and not adds_up and north != "0,0,0")


def test_a_total_among_periods_need_not_add_up():
    result = plan_csv("week,qty\nW1,4\nW2,5\nJan Total,11\nW3,6")
    assert period_totals(result) == [4, 5, 6]


@pytest.mark.parametrize("by", ["sku", None])
def test_a_dated_subtotal_in_the_column_of_products_need_not_add_up(by):
    rows = sorted([*TEA_AND_RICE, *((day, "Subtotal", 19) for day in DAYS)], key=lambda row: row[0])
    result = plan_csv(csv_text("date,sku,qty", rows), period="week", by=by, all_rows=True)
    assert result.account.used.units == 336


def test_a_subtotal_that_repeats_its_product_without_dates_need_not_add_up():
    content = "sku,store,W1,W2,W3\ntea,North,1,2,3\ntea,South,4,5,6\ntea,Subtotal,9,9,12\n"
    assert totals_by_product(plan_csv(content + "rice,North,1,1,1", by="sku"))["tea"] == [5, 7, 9]


def test_totals_over_stores_are_dropped_and_a_brand_is_not():
    rows = [(day, store, sku, qty / 2) for day, sku, qty in TEA_AND_RICE for store in "AB"]
    rows += [(day, "Total", sku, qty) for day, sku, qty in TEA_AND_RICE]
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,store,sku,qty", rows)))
        == TEA_AND_RICE_WEEKS
    )
    wide = "brand,sku,W1,W2,W3\nTotal,oil,1,2,3\nAcme,tea,4,5,6\nAcme Total,,4,5,6"
    assert totals_by_product(plan_csv(wide, by="sku")) == {"oil": [1, 2, 3], "tea": [4, 5, 6]}


@pytest.mark.parametrize("options", [{}, {"fill_down": "date"}, {"fill_down": "date,kind"}])
def test_an_undated_subtotal_is_never_a_sale(options):
    rows = []
    for sku, qty in (("tea", 2), ("rice", 10)):
        rows += [*((day, sku, "sale", qty) for day in DAYS), ("", sku, "", 28 * qty)]
    assert (
        totals_by_product(plan_skus_weekly(csv_text("date,sku,kind,qty", rows), **options))
        == TEA_AND_RICE_WEEKS
    )


def test_a_subtotal_and_a_grand_total_with_one_label():
    content = "store,sku,W1,W2,W3\nA,tea,1,2,3\nA,rice,4,4,4\nA,Total,5,6,7\n,Total,5,6,7"
    assert list(totals_by_product(plan_csv(content, by="store,sku"))) == ["A / tea", "A / rice"]


def test_the_total_of_a_time_is_no_sale():
    rows = [(f"{day:%d/%m/%Y} 12:28{end}", 2) for day in DAYS for end in ("", " Total")]
    assert period_totals(plan_csv(csv_text("date,qty", rows), period="week")) == [14] * 4


@pytest.mark.parametrize(("label", "units"), [("Daily subtotal", 12), ("Subtotal", 30)])
def test_a_subtotal_that_is_filled_down_is_no_sale(label, units):
    rows = []
    for day in DAYS:
        rows += [(day, "tea", "", 2), ("", "rice", "", 10), ("", "", label, units)]
    assert (
        totals_by_product(
            plan_skus_weekly(csv_text("date,sku,note,qty", rows), fill_down=["date", "sku"])
        )
        == TEA_AND_RICE_WEEKS
    )


def test_filling_down_does_not_turn_a_subtotal_into_a_product():
    rows = "North,tea,1,2,3\n,rice,4,5,6\nNorth Total,,5,7,9\nSouth,tea,1,1,1\nSouth Total,,1,1,1"
    content = f"store,sku,W1,W2,W3\n{rows}"
    with pytest.raises(ValueError, match="--fill-down store"):
        plan_csv(content, by="store,sku")
    found = totals_by_product(plan_csv(content, by="store,sku", fill_down="store,sku"))
    assert found == {"North / tea": [1, 2, 3], "North / rice": [4, 5, 6], "South / tea": [1, 1, 1]}


def test_filling_down_does_not_make_a_sale_of_a_single_subtotal():
    rows = [*((day, "tea", 2) for day in DAYS), ("", "tea", 56)]
    assert totals_by_product(
        plan_skus_weekly(csv_text("date,sku,qty", rows), fill_down="date")
    ) == {"tea": [14] * 4}


@pytest.mark.parametrize("heading", ["Total", "Итого", "Gesamtergebnis", "Toplam", "Average"])
def test_a_column_has_the_total_words_that_a_row_has(heading):
    content = csv_text(f"date,tea,rice,{heading}", [(day, 2, 10, 12) for day in DAYS])
    assert totals_by_product(plan_csv(content, period="week", column="all")) == TEA_AND_RICE_WEEKS


def test_a_small_column_is_no_total():
    content = csv_text("date,tea,rice,Suma", [(day, 2, 10, 1) for day in DAYS])
    assert totals_by_product(
        plan_csv(content, period="week", column="all")
    ) == TEA_AND_RICE_WEEKS | {"Suma": [7] * 4}
