"""Warnings about a row or a column that may have been wrongly taken for a total, or for a sale."""

import pytest

from ...helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv
from ..helpers import TEA_AND_RICE_WEEKS, plan_skus_weekly, totals_by_product
from .helpers import left_out_as_total_warnings


@pytest.mark.parametrize("label", ["Total", "North Total"])
def test_of_two_equal_rows_with_a_total_word_one_is_a_sale(label):
    content = f"store,sku,W1,W2,W3\nNorth,Dim Sum,5,1,7\nNorth,{label},5,1,7"
    plans = plan_csv(content, by="sku")
    assert (
        totals_by_product(plans) == {"Dim Sum": [5, 1, 7]}
        and repr(label) in left_out_as_total_warnings(plans)[0]
    )


def test_a_brand_that_adds_up_its_neighbours_by_chance_is_named():
    plans = plan_csv("sku,W1,W2,W3\ntea,2,2,2\nrice,3,3,3\nDim Sum,5,5,5", by="sku")
    assert "left out 'Dim Sum' as a total" in plans.warnings[0]


@pytest.mark.parametrize("word", ["Total", "Summe"])
def test_a_bare_total_word_on_a_sale_is_named_in_any_column(command, save, word):
    rows = [(*row, word if n % 5 == 1 else "Acme") for n, row in enumerate(TEA_AND_RICE)]
    words = ["plan", save(csv_text("date,sku,qty,supplier", rows)), "--by=sku", "--period=week"]
    run = command(*words, "--service=0.97")
    assert [each["read"]["mean_demand"] for each in run.json["plans"]] == [14, 70]
    assert f"rows with {word!r} count as sales" in run.messages
    assert f"--where 'supplier!={word}'" in run.messages
    picked = command(*words, "--service=0.97", f"--where=supplier={word}", "--missing-days-closed")
    assert picked.status == 0 and "count as sales" not in picked.messages


def test_a_total_word_that_every_row_has_marks_no_total():
    plans = plan_skus_weekly(
        csv_text("date,sku,qty,tax on", [(*row, "Total") for row in TEA_AND_RICE])
    )
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS and "count as sales" not in repr(plans)


def test_a_discount_on_ordinary_sales_draws_no_warning():
    rows = [(*row, "" if n % 3 else "10% off subtotal") for n, row in enumerate(TEA_AND_RICE)]
    assert "subtotal" not in " ".join(
        plan_skus_weekly(csv_text("date,sku,qty,discount", rows)).warnings
    )


def test_a_sum_under_any_name_is_dropped_or_draws_a_warning():
    rows = "tea,2,5,2\nrice,3,3,4"
    assert list(totals_by_product(plan_csv(f"sku,W1,W2,W3\n{rows}\n,5,8,6", by="sku"))) == [
        "tea",
        "rice",
    ]
    for content in (f"{rows}\nAll,5,8,6", f"All,5,8,6\n{rows}\nsalt,1,1,1"):
        warnings = plan_csv(f"sku,W1,W2,W3\n{content}", by="sku").warnings
        assert any(warning.startswith("All: its sales are the sum") for warning in warnings)
    columns = csv_text("date,tea,rice,Total", [(day, 2, 10, 12) for day in DAYS])
    assert totals_by_product(plan_csv(columns, period="week", column="all")) == TEA_AND_RICE_WEEKS


def test_a_sum_of_products_is_left_out_by_the_flag_that_can():
    rows = [(day, day.day, 10, day.day + 10) for day in DAYS]
    columns = plan_csv(csv_text("date,tea,rice,both", rows), period="week", column="all")
    assert "in --column" in repr(columns) and "--where" not in repr(columns)
    log = [(day, *pair) for day, *sold in rows for pair in zip("abc", sold, strict=True)]
    assert "leave it out with --where" in repr(plan_skus_weekly(csv_text("date,sku,qty", log)))
