"""What spreadsheets and pandas write is read as they mean it."""

import io

import pandas as pd
import pyarrow as pa
import pytest
import xlsxwriter
import xlwt

from basestock.history import plan

from .test_rows import weekly
from .test_shapes import DAYS, by_name, csv, totals


def workbook(rows, saved=lambda row: 0):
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


def planned(sales, **options):
    return plan(sales, service=0.97, period="week", **options)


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
        planned(workbook(rows), **options)


def test_such_formulas_beside_the_sales_do_no_harm():
    rows = [("date", "ks", "Refund"), *((str(day), 2, "=B2*9") for day in DAYS)]
    result = planned(workbook([*rows, ("Total", "=SUM(B2:B29)", "")]))
    assert totals(result) == [14] * 4 and result.account.passed_over == ["Refund"]
    assert not any("Refund" in text for text in result.warnings)


def test_totals_of_such_formulas_are_left_out():
    rows = [("sku", "W1", "W2", "W3", "Total"), ("a", 1, 2, 3, "=6"), ("b", 4, 5, 7, "=16")]
    plans = planned(workbook([*rows, ("Total", *["=1"] * 4)]), by="sku")
    assert by_name(plans) == {"a": [1, 2, 3], "b": [4, 5, 7]} and not plans.skipped


def test_a_zero_among_other_results_is_real():
    rows = [("date", "qty"), *((str(day), "=1+1") for day in DAYS)]
    assert totals(planned(workbook(rows, saved=lambda row: 2 * (row > 7)))) == [0, 14, 14, 14]


@pytest.mark.parametrize(
    ("code", "is_shortened"),
    [
        ("5.01235E+12", True),
        ('"5,01235E+12"', True),
        ("4E+12", True),
        ("5012345678901", False),
        ("5.012345678901e+12", False),
        ("1E12", False),
    ],
)
def test_a_shortened_barcode_draws_a_warning(code, is_shortened):
    plans = weekly(csv("date,sku,qty", [(day, sku, 2) for day in DAYS for sku in (code, "tea")]))
    assert any("shortened" in text for text in plans.warnings) == is_shortened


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
    result = planned(tmp_path / "sales.xls", where=where)
    assert totals(result) == [14] * 4 and not any("void" in text for text in result.warnings)


def test_true_is_no_name_for_product_1():
    with pytest.raises(ValueError, match="no row has sku=true"):
        weekly(csv("date,sku,qty", [(day, day.day, 2) for day in DAYS]), where="sku=true")


@pytest.mark.parametrize(
    "kind", [pa.date32(), pa.date64(), pa.timestamp("s"), pa.timestamp("ns", "America/Lima")]
)
@pytest.mark.parametrize("as_index", [False, True])
def test_arrow_dates(kind, as_index):
    times = pd.to_datetime(DAYS).tz_localize(getattr(kind, "tz", None)) + pd.Timedelta(hours=22)
    cells = list(times) if pa.types.is_timestamp(kind) else DAYS
    sales = pd.DataFrame({"date": pd.array([*cells, None], pd.ArrowDtype(kind)), "qty": 2})
    sales = sales.convert_dtypes(dtype_backend="pyarrow")
    result = planned(sales.set_index("date") if as_index else sales, where="date!=")
    assert totals(result) == [14] * 4 and str(result.order_date) == "2024-01-29"


@pytest.mark.parametrize("last_day", ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"])
def test_weekly_periods_keep_their_weekday(last_day):
    weeks = pd.period_range("2024-11-04", periods=12, freq=f"W-{last_day}")
    down = planned(pd.Series(range(12), weeks))
    across = planned(pd.DataFrame([range(12)], pd.Index(["tea"], name="sku"), weeks), by="sku")
    assert totals(down) == by_name(across)["tea"] == list(range(12))
    for result in (down, *across):
        assert result.read["first_day"] == str(weeks[0].start_time.date())
        assert result.order_date == (weeks[-1] + 1).start_time.date()


def test_a_week_start_that_is_given_still_counts():
    weeks = pd.period_range("2024-11-04", periods=12, freq="W-WED")
    assert planned(pd.Series(9, weeks), week_start="monday").order_date.weekday() == 0
