import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from basestock.history import plan

DAYS = [date(2024, 1, 1) + timedelta(i) for i in range(14)]


@pytest.fixture
def read(tmp_path):
    def saved_with(cells=(), formats=(), epoch=None, days=DAYS):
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
def test_a_stray_cell_is_passed_over_and_rows_keep_their_numbers(read, position):
    found = read({position: "x"})
    assert found["mean_demand"] == 70 and position.lstrip("XFDZ") in found["dropped"][0]
    with pytest.raises(ValueError, match="row 5: 'lots'"):
        read({position: "x", "B5": "lots"})


def test_cells_strewn_too_widely_are_refused(read):
    with pytest.raises(ValueError, match="30,000,000 cells"):
        read({f"{openpyxl.utils.get_column_letter(n)}{20 + n}": 1 for n in range(3, 6000)})


@pytest.mark.parametrize(
    ("cell", "shown"), [("#N/A", "#N/A"), ("#DIV/0!", "#DIV"), ("=5+5", "FORMULA")]
)
def test_errors_and_uncalculated_formulas_are_not_empty_cells(read, cell, shown):
    with pytest.raises(ValueError, match=f"row 5: .*{shown}"):
        read({"B5": cell})
    assert read({"C1": "note", "C5": cell})["mean_demand"] == 70


def test_a_formula_with_a_saved_value_is_that_value(read, tmp_path):
    with pytest.raises(ValueError, match="FORMULA"):
        read({"B5": "=5+12"})
    with (
        zipfile.ZipFile(tmp_path / "sales.xlsx") as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, part.replace(b"<v/>", b"<v>17</v>"))
    assert plan(tmp_path / "b.xlsx", service=0.9, period="week").read["mean_demand"] == 73.5


@pytest.mark.parametrize(("value", "code"), [(1e15, "[h]:mm:ss"), (-1e15, "yyyy-mm-dd")])
def test_a_number_that_cannot_be_a_time_is_a_plain_error(read, value, code):
    with pytest.raises(ValueError, match=r"row \d"):
        read({"B5": value}, {"B5": code})


def test_day_numbers_follow_the_workbooks_epoch(read):
    numbers = [(day - date(1904, 1, 1)).days for day in DAYS]
    assert read(epoch=CALENDAR_MAC_1904, days=numbers)["first_day"] == "2024-01-01"


def test_xls(tmp_path):
    book, path = xlwt.Workbook(), tmp_path / "sales.xls"
    sheet = book.add_sheet("Sales", cell_overwrite_ok=True)
    for r, row in enumerate([("date", "sold"), *((day, 10) for day in DAYS)]):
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
