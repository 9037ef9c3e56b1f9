"""Reading the --products file: its sheet, headings, names and cells."""

import io
import re

import openpyxl
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import AWKWARD_SALES_CSV, DAYS, TEA_AND_RICE, csv_text, tea_and_rice_csv
from .helpers import plan_skus_weekly


def test_products_are_found_on_their_own_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Sales"
    for row in [("date", "sku", "qty"), *TEA_AND_RICE]:
        book.active.append(row)
    for name, stock in (("Monday", 4), ("Tuesday", 5)):
        sheet = book.create_sheet(name)
        sheet.append(["sku", "stock"])
        sheet.append(["tea", stock])
        book.save(tmp_path / f"{name}.xlsx")
    options = {"period": "week", "by": "sku", "service": 0.9}
    one = tmp_path / "Monday.xlsx"
    assert plan(one, sheet="Sales", products=one, **options).plans[0].stock == 4
    text = csv_text("date,sku,qty", TEA_AND_RICE)
    with pytest.raises(ValueError, match="--sheet"):
        plan(io.StringIO(text), products=tmp_path / "Tuesday.xlsx", **options)
    assert (
        plan_skus_weekly(text, products=tmp_path / "Tuesday.xlsx", sheet="Tuesday").plans[0].stock
        == 5
    )


def test_a_products_file_with_unknown_headings_is_told_what_to_call_the_stock(save):
    with pytest.raises(ValueError, match=r"'sku', 'In stock \[Main Street\]'.*'stock'"):
        plan_skus_weekly(tea_and_rice_csv(), products=save("sku,In stock [Main Street]\ntea,4"))
    warnings = plan_skus_weekly(
        tea_and_rice_csv(), products=save("sku,Bestand,pack\ntea,4,6\nrice,4,6")
    ).warnings
    assert re.search("'Bestand'.*'stock'", warnings[0])


def test_a_listed_product_keeps_its_stock_whatever_its_name(save):
    rows = [(day, sku, qty) for day in DAYS for sku, qty in (("tea", 2), ("Suma", 9), ("oil", 4))]
    products = save("sku,stock,pack\ntea,3,1\noil,4,1\nSuma,7,2\nTotal,14,")
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), products=products)
    assert [each.stock for each in plans] == [3, 7, 4] and not plans.skipped


@pytest.mark.parametrize(
    ("heading", "cell"), [("lead time (days)", 3), ("lead_time", "3d"), ("lead_time", "3/7")]
)
def test_lead_times_in_days_for_products_that_are_columns(heading, cell):
    sales = pd.DataFrame({"a": 5, "b": 5}, pd.date_range("2024-01-01", periods=28))
    products = pd.DataFrame({"ingredient": ["a"], heading: [cell]})
    result = plan(sales, column="all", period="week", service=0.999, products=products)
    assert [each.limit for each in result] == [50, 35]


def test_prices_may_have_a_currency_and_a_price_cut_is_no_discount_factor(save):
    products = save("sku,unit cost,discount\ntea,$2.50,\n7,3,0.1", "p.csv")
    result = plan(save(AWKWARD_SALES_CSV), by="sku", service=0.8, products=products)
    assert result.plans[0].terms.purchase_cost == 2.5
    assert "not a price cut" in result.skipped[0]["reason"]
