"""Files as people save them give the clean file's sales, or a message with the cause."""

from datetime import date

import pytest

from basestock.history import plan
from benchmarks.exports.judging import LAYOUTS, verdict_on, written

from ..helpers import KITCHEN
from .helpers import CLEAN_DAYS, CLEAN_QUANTITIES, clean_csv, read_records


def german_number(value):
    """A number as in 1.234,50."""
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


CLEAN_FILE_VARIANTS = {
    "byte order mark": clean_csv().encode("utf-8-sig"),
    "old Mac line ends": clean_csv().replace("\n", "\r"),
    "tabs": clean_csv("\t"),
    "declared separator": "sep=;\r\n" + clean_csv(";"),
    "German": clean_csv(";", "{:%d.%m.%Y}".format, german_number),
    "quoted thousands": clean_csv(number='"{:,.2f}"'.format),
    "spaced thousands": clean_csv(";", number=lambda v: german_number(v).replace(".", "\u202f")),
    "Swiss thousands": clean_csv(number=lambda v: f"{v:,}".replace(",", "'")),
    "titles": "Sales report\nExported,2024-02-01\nShop:,Main Street\n\n" + clean_csv(),
    "title named like the column": "Köfte\n" + clean_csv(),
    "title that starts with a date": "2024-02-01,Shop report\n" + clean_csv(),
    "dated totals": clean_csv(header=("date", "Köfte", "shop"))
    + f"2024-01-21,{sum(CLEAN_QUANTITIES)},Total\n",
    "empty rows": clean_csv().replace("\n", "\n,\n\n"),
    "totals": clean_csv() + "Total,99\nprinted by the till\n",
    "unlabelled totals": clean_csv() + f",{sum(CLEAN_QUANTITIES)}\n",
    "spaces and case": clean_csv(" , ", header=(" DATE", "KÖFTE\u00a0")),
    "trailing delimiters": clean_csv().replace("\n", ",,\n"),
    "repeated header": clean_csv().replace("\n2024-01-09", "\ndate,Köfte\n2024-01-09"),
    "day numbers": clean_csv(day=lambda d: str((d - date(1899, 12, 30)).days)),
    **{
        spelling: clean_csv(";", lambda d, spelling=spelling: d.strftime(spelling))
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
@pytest.mark.parametrize("name", CLEAN_FILE_VARIANTS)
def test_variants_give_the_clean_records(save, name, column):
    records = read_records(save(CLEAN_FILE_VARIANTS[name]), column=column)
    assert records.quantities.tolist() == CLEAN_QUANTITIES
    assert records.days.tolist() == [day.toordinal() for day in CLEAN_DAYS]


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
        return plan(
            save(content), **KITCHEN, periods=1, period="week", column=2
        ).outlook.totals.tolist()

    header, *halves = clean_csv(number=lambda v: str(v / 2)).splitlines()
    assert totals("\n".join([header, *halves[::-1], *halves])) == totals(clean_csv())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *(
            (clean_csv().replace("850.5", bad, 1), f"row 2.*{cause}")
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
        (clean_csv().replace("2024-01-01", "2024-13-01"), "row 2.*not a date"),
        (clean_csv().replace("2024-01-05", ""), "row 6: the date is empty"),
        (clean_csv().replace("2024-01-21", "soon"), "row 22.*not a date"),
        ("sold\nabout 5\n6\n7\n", "row 2.*not a number"),
        ("week,sold\nW1,lots\nW2,5\nW3,6\n", "row 2.*not a number"),
        ("2024-01-0x,5\n2024-01-02,5\n2024-01-03,6\n", "row 1.*not a date"),
        ("date,sold,note\n2024-01-01,1,5,x\n" + "2024-01-02,2,y\n" * 20, "row 2 has more cells"),
        ("date,sold,note\n2024-01-01,1,5,\n" + "2024-01-02,2,\n" * 20, "row 2 has more cells"),
        ("date,sold\n", "no column of plain numbers"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not UTF-8"),
        (b"a,b\0\0c", "not CSV"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
    ],
)
def test_faults_are_named(save, content, cause):
    with pytest.raises(ValueError, match=cause):
        plan(save(content), **KITCHEN, period="row")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_export_is_misread(layout, tmp_path):
    verdicts = [verdict_on(*written(layout, 1, number, tmp_path)) for number in range(6)]
    assert verdicts == ["right"] * 6


def test_a_lost_unit_is_noticed(tmp_path):
    path, export = written("pivot", 1, 0, tmp_path)
    export.truth[next(iter(export.truth))] += 1
    assert verdict_on(path, export) == "wrong"
