"""The order sheet has the columns that the manual lists, and an old sheet still reads back."""

import openpyxl
import pytest

from basestock.history import plan

from ..helpers import LOST_SALES_COSTS, RESTAURANT, ROOT

# In their order. New columns come after them.
FIRST_COLUMNS = [
    *("column", "forecast", "reorder_point", "level", "stock", "order", "packs"),
    *("time_in_stock", "warnings", "order_date", "delivery_date", "lasts_until"),
]
LAST_COLUMNS = ["recent_sales", "last_sold"]


def plan_two_products(**options):
    return plan(RESTAURANT, column="fish,steak", period="week", **options)


@pytest.mark.parametrize(
    ("costs", "own_columns"),
    [({"service": 0.9}, []), (LOST_SALES_COSTS, ["on_order", "fill_rate"])],
    ids=["backlog", "lost sales"],
)
def test_the_columns_of_a_csv_file(tmp_path, costs, own_columns):
    plan_two_products(**costs).save(tmp_path / "orders.csv")
    header = ",".join(FIRST_COLUMNS + own_columns + LAST_COLUMNS)
    assert (tmp_path / "orders.csv").read_text("utf-8-sig").startswith(header)


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_a_workbook_has_the_same_columns_and_then_the_sparklines(tmp_path):
    plans = plan_two_products(service=0.9)
    plans.save(tmp_path / "orders.xlsx")
    book = openpyxl.load_workbook(tmp_path / "orders.xlsx")
    assert book.sheetnames == ["Orders", "Sales read"]
    assert next(book["Orders"].values) == (*plans.to_frame(), "sales read")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_order_sheet_of_an_earlier_release_still_gives_the_stock(suffix):
    sheet = ROOT / "tests" / "cases" / "files" / f"order_sheet_0_2{suffix}"
    plans = plan_two_products(service=0.9, products=sheet)
    assert [each.stock for each in plans] == [7, 7]
