"""Files as people save them give the clean file's sales, or a message with the cause."""

from datetime import date, timedelta
from types import SimpleNamespace

import openpyxl
import pytest

from basestock.history import plan
from basestock.history.reading.files import sources
from basestock.history.reading.files.text import MAX_ROWS
from basestock.history.reading.options import ReadingOptions
from basestock.history.reading.sales import read_sales

from ..helpers import KITCHEN

DAYS = [date(2024, 1, 1) + timedelta(i) for i in range(21)]
SOLD = [850.5 + 61.25 * (i * 5 % 8) for i in range(21)]


def text(delimiter=",", day="{:%Y-%m-%d}".format, number=str, header=("date", "Köfte")):
    lines = [header, *zip(map(day, DAYS), map(number, SOLD), strict=True)]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def read_records(path, **options):
    sales = read_sales(path, ReadingOptions.given(**{"period": "row"} | options))
    table = sales.entries[sales.entries["product"] == 0].reset_index()
    dropped = sales.histories[0].dropped
    return SimpleNamespace(
        quantities=table.quantity, days=table.day, rows=table.row, dropped=dropped
    )


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


SAME = {
    **{
        name: text().encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
    },
    "old Mac line ends": text().replace("\n", "\r"),
    "tabs": text("\t"),
    "declared separator": "sep=;\r\n" + text(";"),
    "German": text(";", "{:%d.%m.%Y}".format, german),
    "quoted thousands": text(number='"{:,.2f}"'.format),
    "spaced thousands": text(";", number=lambda v: german(v).replace(".", "\u202f")),
    "Swiss thousands": text(number=lambda v: f"{v:,}".replace(",", "'")),
    "titles": "Sales report\nExported,2024-02-01\nShop:,Main Street\n\n" + text(),
    "title named like the column": "Köfte\n" + text(),
    "title that starts with a date": "2024-02-01,Shop report\n" + text(),
    "dated totals": text(header=("date", "Köfte", "shop")) + "2024-01-21,18000,Total\n",
    "empty rows": text().replace("\n", "\n,\n\n"),
    "totals": text() + "Total,99\nprinted by the till\n",
    "unlabelled totals": text() + f",{sum(SOLD)}\n",
    "spaces and case": text(" , ", header=(" DATE", "KÖFTE\u00a0")),
    "trailing delimiters": text().replace("\n", ",,\n"),
    "repeated header": text().replace("\n2024-01-09", "\ndate,Köfte\n2024-01-09"),
    "day numbers": text(day=lambda d: str((d - date(1899, 12, 30)).days)),
    **{
        spelling: text(";", lambda d, spelling=spelling: d.strftime(spelling))
        for spelling in [
            "%m/%d/%Y",
            "%d/%m/%y",
            "%y-%m-%d",
            "%Y/%m/%d",
            "%Y%m%d",
            "%d-%b-%y",
            "%B %d, %Y",
            "%a, %d %b %Y",
            "%Y-%m-%dT23:30:00-05:00",
            "%m/%d/%Y 1:05 PM",
            "%d. Januar %Y",
        ]
    },
}


@pytest.mark.parametrize("column", [None, "köfte"])
@pytest.mark.parametrize("name", SAME)
def test_variants_give_the_clean_records(save, name, column):
    records = read_records(save(SAME[name]), column=column)
    assert records.quantities.tolist() == SOLD
    assert records.days.tolist() == [day.toordinal() for day in DAYS]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("sold\n1,5\n2\n3,25\n", [1.5, 2, 3.25]),
        ("sep=,\nsold\n4\n5\n", [4, 5]),
        ("4\n5\n6\n", [4, 5, 6]),
        ("Weekly sales\nsold\n4\n\n5\n", [4, 5]),
        ("week,sold\nW1,4\nW2,5\nTotal,9\n", [4, 5]),
        ("sold\n4\n5\n6\n7\n8\n30\n", [4, 5, 6, 7, 8]),
        ("sold\n4\n5\n9\n", [4, 5, 9]),
        ("week,kg\nW1,1.250\nW2,2.125\n", [1.25, 2.125]),
    ],
)
def test_files_without_dates(save, content, expected):
    assert read_records(save(content)).quantities.tolist() == expected


def test_unsorted_and_split_rows_add_up(save):
    def totals(content):
        return plan(save(content), **KITCHEN, periods=1, period="week").outlook.totals.tolist()

    header, *halves = text(number=lambda v: str(v / 2)).splitlines()
    assert totals("\n".join([header, *halves[::-1], *halves])) == totals(text())


def test_what_is_dropped_is_reported(save):
    records = read_records(save("Report\n\n" + text() + "Total,1\n"))
    assert sorted(records.dropped) == ["empty rows (row 2)", "title (row 1)", "totals (row 25)"]


@pytest.mark.parametrize(
    ("content", "flag", "option", "first"),
    [
        ("date,a\n01/02/2024,1\n01/03/2024,2\n", "--date-order dmy", {"date_order": "mdy"}, 1),
        ('week,a\nW1,"1,234"\nW2,987\n', "--decimal", {"decimal": "point"}, 1234),
        ("week;a\nW1;1.234\nW2;987\n", "--decimal", {"decimal": "comma"}, 1234),
        ("a\n1,234\n987\n", "--decimal", {"decimal": "comma"}, 1.234),
        ("a,b\n1,2\n3,4\n", "--column with one of: a, b", {"column": "B"}, 2),
        ("x,y,a\n2024-01-01,2024-02-01,7\n", "--date-column", {"date_column": "y"}, 7),
        ("Report\nsold\n5\n6\n", "--column", {"column": "sold"}, 5),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(save, content, flag, option, first):
    with pytest.raises(ValueError, match=flag):
        read_records(save(content), period=None)
    assert read_records(save(content), **option).quantities[0] == first


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *(
            (text().replace("850.5", bad, 1), f"row 2.*{cause}")
            for bad, cause in [
                ("-3", "negative"),
                ("(3)", "negative"),
                ("lots", "not a number"),
                ("nan", "not a number"),
                ("1e999", "above"),
                ("1,850.5", "more cells"),
                ('"1,5"', "decimal point"),
                ('"8', "quotation"),
            ]
        ),
        (text().replace("2024-01-01", "2024-13-01"), "row 2.*not a date"),
        (text().replace("2024-01-05", ""), "row 6: the date is empty"),
        (text().replace("2024-01-21", "soon"), "row 22.*not a date"),
        ("sold\nabout 5\n6\n7\n", "row 2.*not a number"),
        ("week,sold\nW1,lots\nW2,5\nW3,6\n", "row 2.*not a number"),
        ("2024-01-0x,5\n2024-01-02,5\n2024-01-03,6\n", "row 1.*not a date"),
        ("date,sold,note\n2024-01-01,1,5,x\n" + "2024-01-02,2,y\n" * 20, "row 2 has more cells"),
        ("date,sold,note\n2024-01-01,1,5,\n" + "2024-01-02,2,\n" * 20, "row 2 has more cells"),
        ("date,sold\n", "no column of plain numbers"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not CSV"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
    ],
)
def test_faults_are_named(save, content, cause):
    with pytest.raises(ValueError, match=cause):
        plan(save(content), **KITCHEN, period="row")


def test_size_limits(save):
    with pytest.raises(ValueError, match="2,000,000 rows"):
        read_records(save("1\n" * (MAX_ROWS + 1000)))
    path = save("")
    with path.open("wb") as file:
        file.truncate(sources.MAX_MEGABYTES * 10**6 + 1)
    with pytest.raises(ValueError, match="100 MB"):
        read_records(path)


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "sales.xlsx"
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Sales")
    for number, row in enumerate([("Date", "Sold"), *zip(DAYS, SOLD, strict=True)], 3):
        sheet.cell(number, 2).value, sheet.cell(number, 3).value = row
    book.save(path)
    records = read_records(path)
    assert records.quantities.tolist() == SOLD
    assert (records.days[0], records.rows[0]) == (DAYS[0].toordinal(), 4)
    book.copy_worksheet(sheet)["C4"] = "#DIV/0!"
    book.save(path)
    with pytest.raises(ValueError, match="--sheet"):
        read_records(path)
    with pytest.raises(ValueError, match="row 4"):
        plan(path, **KITCHEN, periods=1, period="week", sheet="sales copy")
