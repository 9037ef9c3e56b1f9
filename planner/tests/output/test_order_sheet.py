"""The order sheet as a frame, a CSV file and a workbook."""

import csv
import zipfile

import openpyxl
import pandas as pd
import pytest

from basestock.cli import main
from basestock.history import plan

from ..helpers import AWKWARD_NAMES, AWKWARD_SALES_CSV, STOCK_LIST_CSV


def test_the_frame_has_a_row_for_every_product(stock_list_plans):
    frame = stock_list_plans.to_frame().set_index("sku")
    assert frame.loc["tea", ["forecast", "stock", "order", "packs"]].tolist() == [20, 6.5, 48, 4]
    assert frame["order"].isna().tolist() == [False] * 5 + [True] * 2


def test_the_sheet_holds_the_plans_own_numbers():
    result = plan([8, 12, 9, 15, 11, 30], service=0.9, holding_cost=1, order_cost=40, stock=2)
    row = result.to_frame().iloc[0]
    assert row["reorder_point"] == result.reorder_points[-1] < result.levels[-1] == row["level"]
    assert row["order"] == row["level"] - 2 and row["time_in_stock"] == result.time_in_stock
    closing = plan([8, 12, 9, 15], purchase_cost=8, holding_cost=1, shortage_cost=12, periods=6)
    row = closing.to_frame().iloc[0]
    assert row["reorder_point"] == row["level"] == closing.order_quantity > closing.levels[0]


@pytest.mark.parametrize("forecast", [False, True])
def test_the_sheet_ends_with_the_last_sale(tmp_path, forecast):
    sales = pd.DataFrame(0, pd.date_range("2024-01-01", "2024-03-06"), ["tea", "bolts", "never"])
    sales["tea"] = 3
    sales.loc["2024-01-09", "bolts"] = 400
    sales.loc["2024-02-09", "bolts"] = -5
    plans = plan(sales, column="all", period="week", service=0.9, forecast=forecast, returns="net")
    plans.save(tmp_path / "orders.csv")
    sheet = pd.read_csv(tmp_path / "orders.csv", keep_default_na=False)
    assert sheet.iloc[:, -1].name == "last_sold"
    assert sheet.set_index("column")["last_sold"].to_dict() == {
        "tea": "2024-03-06",
        "bolts": "2024-01-09",
        "never": "",
    }
    assert "last_sold" not in plan([4, 5, 6], service=0.9).to_frame()


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_names_stay_text(save, tmp_path):
    result = plan(save(AWKWARD_SALES_CSV), by="sku", service=0.8)
    result.save(tmp_path / "orders.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "orders.xlsx").active.rows][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        (name, "s") for name in AWKWARD_NAMES
    ]
    result.save(tmp_path / "orders.csv")
    with (tmp_path / "orders.csv").open(encoding="utf-8-sig") as file:
        written = [row["sku"] for row in csv.DictReader(file)]
    assert written == ["tea", '="00123"', "'=1+1", '="1E5"', "Köfte", "7"]
    again = plan(save(AWKWARD_SALES_CSV), by="sku", service=0.8, products=tmp_path / "orders.csv")
    assert not again.skipped and "not in" not in "".join(again.warnings)


@pytest.mark.parametrize("name", ["1e-5", "TRUE", "false", "5 pm", "€5"])
def test_other_names_that_a_spreadsheet_would_convert(tmp_path, name):
    plan(pd.DataFrame({"sku": name, "qty": [1, 2]}), by="sku", service=0.8).save(tmp_path / "o.csv")
    assert f'"=""{name}"""' in (tmp_path / "o.csv").read_text("utf-8-sig")


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_the_workbook_shows_what_was_read_and_can_be_read_back(tmp_path):
    weeks = pd.date_range("2024-01-01", periods=3, freq="7D")
    sales = pd.DataFrame({"old": [1, 2, 3], "new": [None, 5, 6]}, weeks)
    options = {"column": "all", "period": "week", "service": 0.8}
    plan(sales, stock=2, **options).save(tmp_path / "orders.xlsx")
    read = list(openpyxl.load_workbook(tmp_path / "orders.xlsx")["Sales read"].values)
    assert read == [("column", *weeks), ("old", 1, 2, 3), ("new", None, 5, 6)]
    with zipfile.ZipFile(tmp_path / "orders.xlsx") as book:
        assert b"'Sales read'!B3:D3" in book.read("xl/worksheets/sheet1.xml")
    assert plan(sales, products=tmp_path / "orders.xlsx", **options).plans[1].stock == 2


@pytest.mark.parametrize(
    "name", ["sales.csv", "p.csv", "link.csv", "orders.txt", "absent/orders.csv"]
)
def test_no_input_is_overwritten_and_nothing_is_half_written(save, tmp_path, name):
    sales, products = save(AWKWARD_SALES_CSV), save(STOCK_LIST_CSV, "p.csv")
    (tmp_path / "link.csv").symlink_to(sales)
    command = ["plan", str(sales), "--by=sku", "--service=0.8", f"--products={products}"]
    assert main([*command, f"--out={tmp_path / name}"]) == 2
    with pytest.raises((ValueError, OSError)):
        plan(sales, by="sku", service=0.8, products=products).save(tmp_path / name)
    assert (sales.read_text("utf-8"), products.read_text("utf-8")) == (
        AWKWARD_SALES_CSV,
        STOCK_LIST_CSV,
    )
    assert len(list(tmp_path.iterdir())) == 3


def test_a_link_and_its_files_permissions_stay(stock_list_plans, tmp_path):
    target = tmp_path / "real.csv"
    target.write_text("old")
    target.chmod(0o640)
    (tmp_path / "link.csv").symlink_to(target)
    stock_list_plans.save(tmp_path / "link.csv")
    assert (tmp_path / "link.csv").is_symlink() and "tea" in target.read_text("utf-8")
    assert target.stat().st_mode & 0o777 == 0o640
