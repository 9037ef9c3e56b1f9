"""Reading the --products file: its sheet, headings, names and cells."""

import io

import openpyxl
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import AWKWARD_SALES_CSV, DAYS, TEA_AND_RICE, csv_text, tea_and_rice_csv
from .helpers import plan_skus_weekly, refusal_of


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


def test_a_listed_product_keeps_its_stock_whatever_its_name(save):
    rows = [(day, sku, qty) for day in DAYS for sku, qty in (("tea", 2), ("Suma", 9), ("oil", 4))]
    products = save("sku,stock,pack\ntea,3,1\noil,4,1\nSuma,7,2\nTotal,14,")
    plans = plan_skus_weekly(csv_text("date,sku,qty", rows), products=products, all_rows=True)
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


def stocks_from(products, **options):
    plans = plan_skus_weekly(tea_and_rice_csv(), products=io.StringIO(products), **options)
    return {each.name: each.stock for each in plans}


@pytest.mark.parametrize(
    "content", ["sku,Bestand\ntea,4\nrice,5", "sku,Bestand,pack\ntea,4,1\nrice,5,1"]
)
def test_numbers_under_an_unknown_heading_are_asked_about(content):
    message = refusal_of(tea_and_rice_csv(), products=io.StringIO(content))
    assert "'Bestand'" in message and "--products-column COL=stock" in message
    assert stocks_from(content, products_column="bestand=stock") == {"tea": 4, "rice": 5}
    assert stocks_from(content, products_column="Bestand=ignore") == {"tea": 0, "rice": 0}


@pytest.mark.parametrize(
    "heading", ["Purchase order", "Warehouse", "Units per order", "Total stock"]
)
def test_only_prices_and_codes_are_passed_over(heading):
    products = io.StringIO(f"sku,stock,{heading}\ntea,4,40\nrice,5,0")
    assert repr(heading) in refusal_of(tea_and_rice_csv(), products=products)


def test_prices_codes_and_text_are_not_asked_about():
    content = "EAN,sku,Supplier ID,Retail price,Note,stock\n501,tea,12,2.5,dry,4\n502,rice,13,3,,5"
    assert stocks_from(content) == {"tea": 4, "rice": 5}


def test_one_message_asks_about_both_files():
    message = refusal_of(
        tea_and_rice_csv((DAYS[3], "", 4)), products=io.StringIO("sku,x,pack\ntea,4,1")
    )
    assert "2 questions" in message and "--fill-down sku" in message and "'x' (4)" in message


@pytest.mark.parametrize("tea", ["tea,\n", "tea 100g,4\n", ""])
def test_a_product_without_a_stock_is_skipped_unless_a_flag_gives_one(tea):
    content = f"sku,stock\n{tea}rice,5"
    assert stocks_from(content) == {"rice": 5}
    assert stocks_from(content, stock=0) == {"tea": 0, "rice": 5}


@pytest.mark.parametrize(("listed", "planned"), [("", ["tea", "rice"]), ("tea 100g,12", ["rice"])])
def test_a_list_of_exceptions_skips_a_product_only_if_it_may_be_misnamed(listed, planned):
    assert list(stocks_from(f"sku,pack size\nrice,6\n{listed}")) == planned


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig"])
def test_products_are_in_utf_8_or_else_in_the_encoding_of_the_sales(encoding):
    sales = io.BytesIO("sku,qty\nчай,4\nчай,5".encode("cp1251"))
    products = io.BytesIO("sku,stock\nчай,3".encode(encoding))
    (tea,) = plan(sales, by="sku", service=0.9, encoding="cp1251", products=products)
    assert tea.stock == 3


@pytest.mark.parametrize("heading", ["Amount", "Total", "Stock (no.)"])
def test_what_may_be_the_only_stock_is_asked_about(heading):
    products = io.StringIO(f"sku,{heading},pack\ntea,4,1\nrice,5,1")
    assert repr(heading) in refusal_of(tea_and_rice_csv(), products=products)
    assert stocks_from(f"sku,{heading},stock\ntea,40,4\nrice,50,5") == {"tea": 4, "rice": 5}


def test_the_value_of_the_stock_is_not_asked_about():
    assert stocks_from("sku,stock,Stock value\ntea,4,8\nrice,5,9") == {"tea": 4, "rice": 5}


@pytest.mark.parametrize(
    ("heading", "term"),
    [("Supplier lead time (days)", "lead_time"), ("Lieferzeit", "lead_time_days")],
)
def test_a_declared_lead_time_may_be_in_days(heading, term):
    def orders(content, **options):
        plans = plan_skus_weekly(tea_and_rice_csv(), products=io.StringIO(content), **options)
        return [each.order_quantity for each in plans]

    content = f"sku,{heading}\ntea,7\nrice,14"
    assert "lead_time_days" in refusal_of(tea_and_rice_csv(), products=io.StringIO(content))
    in_weeks = orders("sku,lead_time\ntea,1\nrice,2")
    assert orders(content, products_column=f"{heading}={term}") == in_weeks


def test_equal_stocks_in_two_places_do_not_count_once():
    assert stocks_from("sku,place,stock\ntea,shop,4\ntea,cellar,4\nrice,shop,5") == {"rice": 5}
    assert stocks_from("sku,place,stock\ntea,shop,4\ntea,shop,4") == {"tea": 4}
    barcodes = "sku,EAN,stock\ntea,501,4\ntea,502,4"
    assert "--products-column EAN=ignore" in refusal_of(
        tea_and_rice_csv(), products=io.StringIO(barcodes), where="sku=tea"
    )
    assert stocks_from(barcodes, products_column="EAN=ignore") == {"tea": 4}
    assert "tea" in stocks_from("sku,place,pack\ntea,shop,4\ntea,cellar,4")


def test_one_flag_ignores_columns_of_the_same_heading():
    content = "sku,note,note,stock\ntea,a,b,4\ntea,c,d,4"
    assert stocks_from(content, products_column="note=ignore") == {"tea": 4}


def test_the_question_about_a_repeated_row_names_what_is_on_order():
    products = io.StringIO("sku,PO,stock,on_order\ntea,A,4,10\ntea,B,4,10")
    message = refusal_of(tea_and_rice_csv(), products=products, where="sku=tea")
    assert "the same stock and the same open order" in message
