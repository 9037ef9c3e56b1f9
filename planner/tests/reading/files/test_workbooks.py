"""Workbooks in xlsx and xls: sheets, stray and merged cells, errors and formulas."""

import io
import zipfile
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from basestock.history import plan

from ...helpers import DAYS, KITCHEN, TEA_AND_RICE
from ..helpers import (
    CLEAN_DAYS,
    CLEAN_QUANTITIES,
    TEA_AND_RICE_WEEKS,
    period_totals,
    plan_weekly,
    read_records,
    totals_by_product,
)

TWO_WEEKS = [date(2024, 1, 1) + timedelta(i) for i in range(14)]


def test_xlsx_and_its_sheets(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "sales.xlsx"
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Sales")
    for number, row in enumerate(
        [("Date", "Sold"), *zip(CLEAN_DAYS, CLEAN_QUANTITIES, strict=True)], 3
    ):
        sheet.cell(number, 2).value, sheet.cell(number, 3).value = row
    book.save(path)
    records = read_records(path)
    assert records.quantities.tolist() == CLEAN_QUANTITIES
    assert (records.days[0], records.rows[0]) == (CLEAN_DAYS[0].toordinal(), 4)
    book.copy_worksheet(sheet)["C4"] = "#DIV/0!"
    book.save(path)
    with pytest.raises(ValueError, match="--sheet"):
        read_records(path)
    with pytest.raises(ValueError, match="row 4"):
        plan(path, **KITCHEN, periods=1, period="week", sheet="sales copy")


def test_xls(tmp_path):
    book, path = xlwt.Workbook(), tmp_path / "sales.xls"
    sheet = book.add_sheet("Sales", cell_overwrite_ok=True)
    for r, row in enumerate([("date", "sold"), *((day, 10) for day in TWO_WEEKS)]):
        sheet.write(r, 0, row[0], xlwt.easyxf(num_format_str="yyyy-mm-dd"))
        sheet.write(r, 1, row[1])
    sheet.write(65535, 255, "x")
    book.save(path)
    found = plan(path, service=0.9, period="week").read
    assert (found["mean_demand"], found["first_day"]) == (70, "2024-01-01")
    sheet.row(4).set_cell_error(1, "#N/A!")
    book.save(path)
    with pytest.raises(ValueError, match="row 5: '#N/A'"):
        plan(path, service=0.9, period="week", missing_days_closed=True)


@pytest.fixture
def read_xlsx(tmp_path):
    """What is read of a workbook of 10 a day, once these cells and formats are changed."""

    def saved_with(cells=(), formats=(), epoch=None, days=TWO_WEEKS):
        book = openpyxl.Workbook()
        book.epoch = epoch or book.epoch
        for row in [("date", "sold"), *((day, 10) for day in days)]:
            book.active.append(row)
        for position, value in dict(cells).items():
            book.active[position] = value
        for position, code in dict(formats).items():
            book.active[position].number_format = code
        book.save(tmp_path / "sales.xlsx")
        return plan(
            tmp_path / "sales.xlsx", service=0.9, period="week", missing_days_closed=True
        ).read

    return saved_with


@pytest.mark.parametrize("position", ["Z1048576", "XFD2000", "XFD1048576"])
def test_a_stray_cell_is_passed_over_and_rows_keep_their_numbers(read_xlsx, position):
    found = read_xlsx({position: "x"})
    assert found["mean_demand"] == 70 and position.lstrip("XFDZ") in found["dropped"][0]
    with pytest.raises(ValueError, match="row 5: 'lots'"):
        read_xlsx({position: "x", "B5": "lots"})


def test_cells_strewn_too_widely_are_refused(read_xlsx):
    with pytest.raises(ValueError, match="30,000,000 cells"):
        read_xlsx({f"{openpyxl.utils.get_column_letter(n)}{20 + n}": 1 for n in range(3, 6000)})


@pytest.mark.parametrize(("value", "code"), [(1e15, "[h]:mm:ss"), (-1e15, "yyyy-mm-dd")])
def test_a_number_that_cannot_be_a_time_is_a_plain_error(read_xlsx, value, code):
    with pytest.raises(ValueError, match=r"row \d"):
        read_xlsx({"B5": value}, {"B5": code})


def test_day_numbers_follow_the_workbooks_epoch(read_xlsx):
    numbers = [(day - date(1904, 1, 1)).days for day in TWO_WEEKS]
    assert read_xlsx(epoch=CALENDAR_MAC_1904, days=numbers)["first_day"] == "2024-01-01"


@pytest.mark.parametrize(
    "where", ["void=FALSE", "void=0", "void!=true", "void!=1", {"void": False}]
)
def test_true_and_false_in_an_xls_file(tmp_path, where):
    book = xlwt.Workbook()
    sheet = book.add_sheet("sales")
    rows = [(str(day), qty, is_void) for day in DAYS for qty, is_void in ((2, False), (9, True))]
    for r, row in enumerate([("date", "qty", "void"), *rows]):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(tmp_path / "sales.xls")
    result = plan_weekly(tmp_path / "sales.xls", where=where)
    assert period_totals(result) == [14] * 4 and not any("void" in text for text in result.warnings)


@pytest.mark.parametrize("corner", [{}, {"startrow": 3, "startcol": 2}])
def test_the_merged_cells_that_pandas_writes(tmp_path, corner):
    frame = pd.DataFrame(TEA_AND_RICE, columns=["date", "sku", "qty"]).assign(store=7)
    frame.set_index(["store", "date", "sku"]).to_excel(tmp_path / "sales.xlsx", **corner)
    plans = plan(tmp_path / "sales.xlsx", period="week", by="sku", where="store=7", service=0.9)
    assert totals_by_product(plans) == TEA_AND_RICE_WEEKS


def test_merged_cells_in_xls_and_a_merged_quantity_that_counts_once(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sales")
    for column, heading in enumerate(["sku", "date", "qty"]):
        sheet.write(0, column, heading)
    sheet.write_merge(1, 14, 0, 0, "tea")
    sheet.write_merge(1, 7, 2, 2, 30)
    for row, day in enumerate(DAYS[:14], 1):
        sheet.write(row, 1, str(day))
        if row > 7:
            sheet.write(row, 2, 1)
    book.save(tmp_path / "sales.xls")
    options = {"period": "week", "by": "sku", "missing_days_closed": True, "service": 0.9}
    assert totals_by_product(plan(tmp_path / "sales.xls", **options)) == {"tea": [30, 7]}


@pytest.mark.parametrize(
    ("cell", "shown"), [("#N/A", "#N/A"), ("#DIV/0!", "#DIV"), ("=5+5", "FORMULA")]
)
def test_errors_and_uncalculated_formulas_are_not_empty_cells(read_xlsx, cell, shown):
    with pytest.raises(ValueError, match=f"row 5: .*{shown}"):
        read_xlsx({"B5": cell})
    assert read_xlsx({"C1": "customer", "C5": cell})["mean_demand"] == 70


def test_a_formula_with_a_saved_value_is_that_value(read_xlsx, tmp_path):
    with pytest.raises(ValueError, match="FORMULA"):
        read_xlsx({"B5": "=5+12"})
    with (
        zipfile.ZipFile(tmp_path / "sales.xlsx") as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, part.replace(b"<v/>", b"<v>17</v>"))
    assert plan(tmp_path / "b.xlsx", service=0.9, period="week").read["mean_demand"] == 73.5


def xlsxwriter_book(rows, saved=lambda row: 0):
    """As XlsxWriter writes it. `saved` gives the value that a row's formulas hold."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if str(cell).startswith("="):
                    sheet.write_formula(r, c, cell, None, saved(r))
                else:
                    sheet.write(r, c, cell)
    buffer.seek(0)
    return buffer


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([("date", "qty"), *((str(day), "=1+1") for day in DAYS)], {}),
        ([("date", "price", "qty"), *((str(day), 9, "=1+1") for day in DAYS)], {}),
        ([("date", "qty"), *((str(day), 2 if day.day > 1 else "=1+1") for day in DAYS)], {}),
        ([("sku", "W1", "W2", "W3"), *[(sku, *["=1+1"] * 3) for sku in "ab"]], {"by": "sku"}),
        ([("date", "sku", "qty"), *((str(day), "=Z1", 2) for day in DAYS)], {"by": "sku"}),
    ],
)
def test_formulas_that_were_never_calculated_are_refused(rows, options):
    with pytest.raises(ValueError, match="a formula that was never calculated"):
        plan_weekly(xlsxwriter_book(rows), **options)


def test_uncalculated_formulas_beside_the_sales_do_no_harm():
    rows = [("date", "ks", "Refund"), *((str(day), 2, "=B2*9") for day in DAYS)]
    result = plan_weekly(xlsxwriter_book([*rows, ("Total", "=SUM(B2:B29)", "")]))
    assert period_totals(result) == [14] * 4 and result.account.passed_over == ["Refund"]
    assert not any("Refund" in text for text in result.warnings)


def test_totals_of_uncalculated_formulas_are_left_out():
    rows = [("sku", "W1", "W2", "W3", "Total"), ("a", 1, 2, 3, "=6"), ("b", 4, 5, 7, "=16")]
    plans = plan_weekly(xlsxwriter_book([*rows, ("Total", *["=1"] * 4)]), by="sku")
    assert totals_by_product(plans) == {"a": [1, 2, 3], "b": [4, 5, 7]} and not plans.skipped


def test_a_zero_among_other_results_is_real():
    rows = [("date", "qty"), *((str(day), "=1+1") for day in DAYS)]
    assert period_totals(plan_weekly(xlsxwriter_book(rows, saved=lambda row: 2 * (row > 7)))) == [
        0,
        14,
        14,
        14,
    ]


def saved_again(book):
    """As LibreOffice saves a workbook: with its zeros, and without the request to calculate."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'fullCalcOnLoad="1"', b""))
    buffer.seek(0)
    return buffer


SOME_FORMULAS = [("date", "qty"), *((str(day), 2 if day.day % 2 else "=1+1") for day in DAYS)]


@pytest.mark.parametrize(
    "rows",
    [
        SOME_FORMULAS,
        [*SOME_FORMULAS, ("Total", "=SUM(B2:B29)")],
        [("", "", *row) for row in SOME_FORMULAS],
        [*SOME_FORMULAS, *[()] * 99, (*[""] * 16000, "x")],
    ],
    ids=["plain", "a total with a value", "a margin", "a stray cell"],
)
def test_quantities_whose_formulas_all_hold_zero_are_asked_about(rows):
    book = saved_again(xlsxwriter_book(rows, saved=lambda row: 28 * (row > 28)))
    with pytest.raises(
        ValueError, match=r"row 3: every formula.*Ctrl\+Shift\+F9.*--trust-formulas"
    ):
        plan_weekly(book, column="qty")
    book.seek(0)
    assert 0 < plan_weekly(book, column="qty", trust_formulas=True).account.used.units < 56


def test_formulas_are_those_of_the_sheet_that_is_read():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, quantity in ("typed", 0), ("formulas", "=1+1"):
            sheet = book.add_worksheet(name)
            for r, row in enumerate([("date", "qty"), *((str(day), quantity) for day in DAYS)]):
                sheet.write_row(r, 0, row)
    with pytest.raises(ValueError, match="every formula"):
        plan_weekly(saved_again(buffer), sheet="formulas")
    assert period_totals(plan_weekly(saved_again(buffer), sheet="typed")) == [0] * 4


def test_a_product_or_a_total_that_holds_zero_is_not_asked_about():
    rows = [("sku", "W1", "W2", "W3"), *[(sku, *["=1+1"] * 3) for sku in "ab"]]
    book = saved_again(xlsxwriter_book(rows, saved=lambda row: 2 * (row == 1)))
    assert period_totals(plan_weekly(book, where="sku=b")) == [0] * 3
    rows = [("date", "qty"), *((str(day), 2) for day in DAYS), ("Total", "=SUM(B2:B29)")]
    assert period_totals(plan_weekly(saved_again(xlsxwriter_book(rows)))) == [14] * 4
