"""An order rests on the right rows: each kind of fault, beyond its one example in orders/."""

import io
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from babel.dates import format_date
from hypothesis import given
from hypothesis import strategies as st

from basestock.history import plan
from basestock.history.reading.shape import grid

from ..helpers import QUICK
from .test_shapes import DAYS, by_name, csv, read, totals

TEA_AND_RICE = [(day, sku, qty) for day in DAYS for sku, qty in (("tea", 2), ("rice", 10))]
WEEKS = {"tea": [14] * 4, "rice": [70] * 4}


def weekly(content, **options):
    return read(content, period="week", by="sku", **options)


ROW = st.tuples(
    st.sampled_from([str(day) for day in DAYS[2:26]]),
    st.sampled_from(["tea", "TEA", "rice", "Total", "Colgate Total"]),
    st.sampled_from(["paid", "void"]),
    st.integers(-2, 9),
    st.sampled_from(["yes", "yes", "no"]),
) | st.sampled_from([("Total", "", "", 99, ""), ("", "", "", "", ""), ("note", "", "", "", "")])


@QUICK
@given(
    extra=st.lists(ROW, max_size=30),
    options=st.fixed_dictionaries(
        {"returns": st.sampled_from(["net", "ignore"]), "forecast": st.booleans()},
        optional={
            "where": st.sampled_from(["status!=void", "status=paid", "sku=tea"]),
            "in_stock": st.just("in_stock"),
            "skip": st.just("2024-01-09..2024-01-10"),
            "end": st.just("2024-01-23"),
        },
    ),
)
def test_the_account_adds_up_to_the_file(extra, options):
    rows = [(day, "tea", "paid", 3, "yes") for day in DAYS[2:26]]
    rows[5:5] = extra
    plans = weekly(csv("date,sku,status,qty,in_stock", rows), **options)
    account = plans.account
    assert account.rows == len(rows)
    assert account.units == sum(row[3] or 0 for row in rows)
    if options["returns"] == "ignore":
        assert account.used.units == sum(np.nansum(each.history.sold) for each in plans)


def test_the_account_of_a_wide_table_names_what_was_left_out():
    content = "Report\nsku,W1,W2,W3\ntea,4,5,6\nrice,1,x,1\nTotal,5,5,7"
    assert read(content, by="sku").account.text().splitlines() == [
        "Used 1 of 4 rows, with 15 of 34 units.",
        "  Left out 1 row, 0 units: title (row 1).",
        "  Left out 1 row, 17 units: totals (row 5).",
        "  Left out 1 row, 2 units: products that were skipped.",
    ]


@pytest.mark.parametrize("label", ["Total", "Day total", "Summe", "Total general"])
def test_a_dated_row_is_a_total_only_if_it_adds_up(label):
    def with_rows_of(quantity):
        rows = sorted(
            [*TEA_AND_RICE, *((day, label, quantity) for day in DAYS)], key=lambda r: r[0]
        )
        return weekly(csv("date,sku,qty", rows))

    assert by_name(with_rows_of(12)) == WEEKS
    assert by_name(with_rows_of(5)) == WEEKS | {label: [35] * 4}


def test_totals_over_stores_are_dropped_and_a_brand_is_not():
    rows = [(day, store, sku, qty / 2) for day, sku, qty in TEA_AND_RICE for store in "AB"]
    rows += [(day, "Total", sku, qty) for day, sku, qty in TEA_AND_RICE]
    assert by_name(weekly(csv("date,store,sku,qty", rows))) == WEEKS
    wide = "brand,sku,W1,W2,W3\nTotal,oil,1,2,3\nAcme,tea,4,5,6\nAcme Total,,4,5,6"
    assert by_name(read(wide, by="sku")) == {"oil": [1, 2, 3], "tea": [4, 5, 6]}


@pytest.mark.parametrize(
    ("row", "sales", "warns"),
    [
        ("1,2,3", [1, 2, 3], True),
        ("20,20,20", [20, 20, 20], True),
        ("9,11,13", None, False),
        ("9,11,14", None, True),
        (",,", None, False),
    ],
)
@pytest.mark.parametrize("place", range(3))
def test_a_row_called_total_is_a_product_unless_it_adds_up(row, sales, warns, place):
    rows = ["tea,4,5,6", "rice,5,6,7"]
    rows.insert(place, f"Total,{row}")
    if (row, place) == ("20,20,20", 2):  # the last row, and large enough to be a total
        sales = None
    plans = read("\n".join(["sku,W1,W2,W3", *rows]), by="sku")
    found = by_name(plans)
    assert found.pop("Total", None) == sales
    assert found == {"tea": [4, 5, 6], "rice": [5, 6, 7]}
    assert any("'Total'" in warning for warning in plans.warnings) == warns


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("first", ["2023-12-04", "2024-12-02", "2024-12-06"])
@pytest.mark.parametrize(
    "heading", ["{0:%b %d} - {1:%b %d}", "{0:%d.%m.}-{1:%d.%m.}", "{0:%m/%d}", "{0:%d %b}"]
)
def test_weeks_without_a_year_as_headings(heading, first, newest_first):
    weeks = pd.date_range(first, periods=20, freq="7D")
    sales = {heading.format(day, day + pd.Timedelta(days=6)): [n] for n, day in enumerate(weeks, 1)}
    table = pd.DataFrame(sales, pd.Index(["tea"], name="sku"))
    content = table.iloc[:, :: -1 if newest_first else 1].to_csv()
    assert by_name(read(content, by="sku")) == {"tea": list(range(1, 21))}


def test_a_week_with_a_year_is_not_left_out_beside_weeks_without():
    content = "sku,30 Dec 2024,6 Jan,13 Jan,20 Jan\ntea,9,1,2,3\nrice,9,4,5,6"
    with pytest.raises(ValueError, match="--column"):
        read(content, by="sku")


def test_filling_down_does_not_turn_a_subtotal_into_a_product():
    rows = "North,tea,1,2,3\n,rice,4,5,6\nNorth Total,,5,7,9\nSouth,tea,1,1,1\nSouth Total,,1,1,1"
    content = f"store,sku,W1,W2,W3\n{rows}"
    with pytest.raises(ValueError, match="--fill-down 'store'"):
        read(content, by="store,sku")
    found = by_name(read(content, by="store,sku", fill_down="store,sku"))
    assert found == {"North / tea": [1, 2, 3], "North / rice": [4, 5, 6], "South / tea": [1, 1, 1]}


def test_a_date_written_once_for_many_rows():
    rows = [("" if n else day, f"p{n}x", 1) for day in DAYS for n in range(30)]
    with pytest.raises(ValueError, match="--fill-down"):
        weekly(csv("date,sku,qty", rows))
    assert by_name(weekly(csv("date,sku,qty", rows), fill_down="date"))["p29x"] == [7] * 4


def test_a_few_rows_without_a_name_are_left_out_with_a_warning():
    plans = weekly(csv("date,sku,qty", [*TEA_AND_RICE, (DAYS[3], "", 5)]))
    assert by_name(plans) == WEEKS and "--fill-down 'sku'" in plans.warnings[0]
    mostly = csv("date,sku,qty", TEA_AND_RICE + [(day, "", 1) for day in DAYS])
    assert by_name(weekly(mostly, where="sku!=")) == WEEKS


def test_a_product_may_have_no_variant():
    rows = [(day, sku, "large" if sku == "tea" else "", qty) for day, sku, qty in TEA_AND_RICE]
    plans = read(csv("date,sku,size,qty", rows), period="week", by="sku,size")
    assert by_name(plans) == {"tea / large": [14] * 4, "rice / (blank)": [70] * 4}


@pytest.mark.parametrize("corner", [{}, {"startrow": 3, "startcol": 2}])
def test_the_merged_cells_that_pandas_writes(tmp_path, corner):
    frame = pd.DataFrame(TEA_AND_RICE, columns=["date", "sku", "qty"]).assign(store=7)
    frame.set_index(["store", "date", "sku"]).to_excel(tmp_path / "sales.xlsx", **corner)
    plans = plan(tmp_path / "sales.xlsx", period="week", by="sku", where="store=7", service=0.9)
    assert by_name(plans) == WEEKS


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
    assert by_name(plan(tmp_path / "sales.xls", **options)) == {"tea": [30, 7]}


@pytest.mark.parametrize(
    ("heading", "usual", "undone", "remedy"),
    [
        ("Financial Status", "paid", "partially_refunded", "Financial Status!=partially_refunded"),
        ("Art", "Verkauf", "Storno", "Art!=Storno"),
        ("Cancelled at", "", "2024-02-01 10:00", "Cancelled at="),
        ("is_void", "0", "1", "is_void=0"),
    ],
)
def test_the_advice_about_undone_orders_works(heading, usual, undone, remedy):
    rows = [*((*row, usual) for row in TEA_AND_RICE), (DAYS[3], "tea", 50, undone)]
    content = csv(f"date,sku,qty,{heading}", rows)
    assert f"--where '{remedy}'" in weekly(content).warnings[0]
    plans = weekly(content, where=remedy)
    assert by_name(plans) == WEEKS and len(plans.warnings) == 1


def test_receipts_that_cancel_the_sales_draw_a_warning():
    rows = [*((day, "tea", -2) for day in DAYS), *((day, "tea", 14) for day in DAYS[::7])]
    plans = weekly(csv("date,sku,qty", rows), negative_sales=True, returns="net")
    assert "--returns ignore" in plans.warnings[0]


def test_an_order_number_or_a_total_is_no_product():
    rows = [(day, f"A{i % 9}", 3 + i % 2, 1) for i, day in enumerate(sorted(DAYS * 3))]
    result = read(csv("date,Order Number,Total,qty", rows), period="week")
    assert not any("--by" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("when", ["W2", "W1", "W52", "W51", "W50", "W49"]),
        ("Month", ["Feb", "Jan", "Dec", "Nov", "Oct", "Sep"]),
        ("period", [6, 5, 4, 3, 2, 1]),
        ("Year", range(2025, 2019, -1)),
        ("x", ["Q2 2024", "Q1 2024", "Q4 2023", "Q3 2023", "Q2 2023", "Q1 2023"]),
        ("day", ["2 Feb", "1 Feb", "31 Jan", "30 Jan", "29 Jan", "28 Jan"]),
    ],
)
def test_newest_first(heading, labels):
    rows = list(zip(labels, [61, 52, 43, 34, 25, 16], strict=True))
    for order in (rows, rows[::-1]):
        assert totals(read(csv(f"{heading},qty", order))) == [16, 25, 34, 43, 52, 61]


@pytest.mark.parametrize("headings", ["Feb,Jan,Dec,Nov", "W2,W1,W52,W51", "4,3,2,1"])
def test_newest_first_across(headings):
    assert by_name(read(f"sku,{headings}\ntea,9,7,5,3", by="sku")) == {"tea": [3, 5, 7, 9]}


@pytest.mark.parametrize(
    "language",
    [
        "fr",
        "es",
        "pt",
        "it",
        "de",
        "nl",
        "pl",
        "cs",
        "hr",
        "ru",
        "sv",
        "fi",
        "tr",
        "hu",
        "ro",
        "el",
        "id",
    ],
)
def test_dates_in_full_in_many_languages(language):
    days = [date(2024, 1, 1) + timedelta(i) for i in range(364)]
    rows = (f"{format_date(day, 'full', language)};{day.month}" for day in days)
    found = totals(read("\n".join(["date;qty", *rows]), period="day"))
    assert found == [day.month for day in days]


@pytest.mark.parametrize(
    "spelling",
    [
        "{0:%d.%m.%Y} - {1:%d.%m.%Y}",
        "{0:%Y-%m-%d}/{1:%Y-%m-%d}",
        "{0:%b %d} - {1:%b %d %Y}",
        "{0:%d.%m.}–{1:%d.%m.%Y}",
        "{0:%V.%G}",
        "{0:%G-%V}",
    ],
)
def test_weeks_as_ranges_or_numbers(spelling):
    mondays = [date(2023, 12, 4) + timedelta(7 * i) for i in range(20)]
    rows = ((spelling.format(day, day + timedelta(6)), n) for n, day in enumerate(mondays))
    result = read(csv("week,qty", rows), period="week")
    assert totals(result) == list(range(20)) and result.read["first_day"] == "2023-12-04"


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_number_from_python_is_never_ambiguous(kind):
    for sales in (np.array([1.125, 2.1], kind), pd.Series([1.125, 2.1], dtype=kind)):
        assert totals(plan(sales, service=0.9)) == [1.125, 2.1]


def test_two_rows_of_headings_over_columns_of_products():
    rows = [(day, 1, 4, 2, 8) for day in DAYS]
    with pytest.raises(ValueError, match=r"two header rows.*date,product,quantity"):
        read(csv(",tea,,rice,\ndate,Qty,Amount,Qty,Amount", rows), period="week")


def test_too_many_quantities_are_refused_before_they_are_read(monkeypatch):
    monkeypatch.setattr(grid, "MAX_QUANTITIES", 1000)
    monkeypatch.setattr(grid, "collect", None)
    with pytest.raises(ValueError, match="400 lines of 3 quantities, past the limit of 1,000"):
        read(csv("sku,W1,W2,W3", [(f"p{n}", 1, 2, 3) for n in range(400)]), by="sku")


def test_one_column_has_the_history_that_it_has_among_all():
    rows = [(day, 3, "" if i < 9 else 5) for i, day in enumerate(DAYS)]
    content = csv("date,old,new", [*rows, (DAYS[-1] + timedelta(1), "", "")])
    alone = read(content, period="week", column="new")
    among_all = read(content, period="week", column="all").plans[1]
    assert alone.read == among_all.read and totals(alone) == [25, 35, 35]


@pytest.mark.parametrize("size", [6, 10, 24])
def test_a_level_is_whole_cases(size):
    cases = np.random.default_rng(0).poisson(0.2, 364)
    sales = pd.Series(size * cases, pd.date_range("2024-01-01", periods=364))
    for forecast in (False, True):
        result = plan(sales, period="week", service=0.97, forecast=forecast)
        assert result.resolution == size and result.limit % size == 0 < result.limit


@pytest.mark.parametrize("sales", [[70] * 30, [10, 20, 30] * 10, [68, 70, 72] * 10])
def test_round_numbers_are_not_cases(sales):
    assert plan(sales, service=0.97).resolution == 1


@pytest.mark.parametrize("terms", [{}, {"lead_time": 1}, {"periods": 4}, {"forecast": True}])
def test_one_huge_total_does_not_set_the_step(terms):
    result = plan([3, 7, 5, 4] * 25 + [10**9] + [5] * 4, service=0.9, holding_cost=1, **terms)
    assert result.resolution == 1 and 4 <= result.order_quantity <= 12


def test_a_forecast_too_wide_for_its_table_is_refused_and_not_cut():
    with pytest.raises(ValueError, match="coarser --resolution"):
        plan([10, 4000] * 9, service=0.9, forecast=True, resolution=0.001)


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
    text = csv("date,sku,qty", TEA_AND_RICE)
    with pytest.raises(ValueError, match="--sheet"):
        plan(io.StringIO(text), products=tmp_path / "Tuesday.xlsx", **options)
    assert weekly(text, products=tmp_path / "Tuesday.xlsx", sheet="Tuesday").plans[0].stock == 5


def test_a_sum_under_any_name_is_dropped_or_draws_a_warning():
    rows = "tea,2,5,2\nrice,3,3,4"
    assert list(by_name(read(f"sku,W1,W2,W3\n{rows}\n,5,8,6", by="sku"))) == ["tea", "rice"]
    for content in (f"{rows}\nAll,5,8,6", f"All,5,8,6\n{rows}\nsalt,1,1,1"):
        warnings = read(f"sku,W1,W2,W3\n{content}", by="sku").warnings
        assert any(warning.startswith("All: its sales are the sum") for warning in warnings)
    columns = csv("date,tea,rice,Total", [(day, 2, 10, 12) for day in DAYS])
    assert by_name(read(columns, period="week", column="all")) == WEEKS


def test_months_as_headings_in_another_language():
    plans = read("sku,wrzesień,październik,listopad,grudzień\ntea,1,2,3,4", by="sku")
    assert by_name(plans) == {"tea": [1, 2, 3, 4]}


def test_periods_under_a_row_of_measures():
    with pytest.raises(ValueError, match="two header rows"):
        read("sku,Qty,Sum,Qty,Sum\n,Jan,Jan,Feb,Feb\ntea,1,2,3,4", by="sku")
