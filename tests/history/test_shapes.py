"""Each kind of export, beyond the one example of it in exports/."""

import gzip
import io
import json
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from basestock import power
from basestock.cli import main
from basestock.history import plan

from ..helpers import KITCHEN, RESTAURANT

DAYS = [date(2024, 1, 1) + timedelta(i) for i in range(28)]
TOTALS = [88, 116, 84, 96, 87, 111, 108, 110, 104, 93, 86, 111]
MONTHS = [date(2023, month, 1) for month in range(1, 13)]
FRIDAYS = [date(2024, 1, 5) + timedelta(7 * i) for i in range(12)]


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def read(content, **options):
    return plan(io.StringIO(content), service=0.95, **options)


def totals(result):
    return result.outlook.totals.tolist()


def by_name(plans):
    return {each.name: totals(each) for each in plans}


@pytest.mark.parametrize(
    ("header", "spelling"),
    [
        *(("month", s) for s in ["%Y/%m", "%m/%Y", "%b %Y", "%B %y", "%YM%m", "%m.%Y", "%Y%m"]),
        ("year,month", "%Y,%m"),
        ("Monat,Jahr", "%B,%Y"),
        ("year,month", "%Y.0,%m.0"),
    ],
)
def test_months_are_dates_and_their_gaps_are_noticed(header, spelling):
    rows = [(f"{month:{spelling}}", sold) for month, sold in zip(MONTHS, TOTALS, strict=True)]
    assert totals(read(csv(f"{header},qty", rows[::-1]))) == TOTALS
    with pytest.raises(ValueError, match="no row for 2023-04"):
        read(csv(f"{header},qty", rows[:3] + rows[4:]))
    assert (
        "skips some months"
        in read(csv(f"{header},qty", rows[:3] + rows[4:]), period="row").warnings[0]
    )


@pytest.mark.parametrize(
    "labels",
    [[f"Jan-{d:02}" for d in range(1, 13)], [f"{y}-{y % 100 + 1:02}" for y in range(2000, 2012)]],
)
def test_days_without_a_year_and_seasons_are_not_months(labels):
    assert totals(read(csv("when,qty", zip(labels, TOTALS, strict=True)))) == TOTALS


def test_a_calendar_without_a_week_53_has_no_gap():
    assert totals(read("week,qty\n2020-W51,4\n2020-W52,5\n2021-W01,6")) == [4, 5, 6]


def test_numbered_weeks_keep_a_slow_products_zeros():
    content = csv("week,sku,qty", [(1, "a", 2), (1, "b", 1), (2, "a", 3), (3, "a", 4), (3, "b", 1)])
    assert by_name(read(content, by="sku")) == {"a": [2, 3, 4], "b": [1, 0, 1]}


def test_a_weekly_stall_keeps_its_spike_and_is_warned():
    content = csv("date,sold", zip(FRIDAYS, TOTALS, strict=True))
    stall = read(content, period="week", missing_days_closed=True)
    assert stall.read["cumulative_shares"] == [0, 0, 0, 0, 0, 1, 1, 1]
    assert "'date'" in stall.warnings[0] and "leave out --missing-days-closed" in stall.warnings[0]
    with pytest.raises(ValueError, match=r"give --period week$"):
        read(content, period="month")


def test_the_remedy_for_a_missing_weekly_total_keeps_the_pattern_even():
    content = csv("date,sold", [row for row in zip(FRIDAYS, TOTALS, strict=True) if row[1] != 96])
    with pytest.raises(ValueError, match=r"2024-W04.*--missing-days-closed --pattern 1"):
        read(content, period="week")
    result = read(content, period="week", missing_days_closed=True, pattern=power(1))
    assert result.limit == plan(totals(result), service=0.95).limit and 0 in totals(result)


def test_rows_as_periods_need_no_date_order():
    content = csv("date,qty", ((f"{m:%d/%m/%Y}", q) for m, q in zip(MONTHS, TOTALS, strict=True)))
    assert totals(read(content, period="row")) == TOTALS


@pytest.mark.parametrize(
    "headings",
    [
        "jan,feb,mar,apr",
        "Nov,Dec,Jan,Feb",
        "W0,W1,W2,W3",
        "Week 51,Week 52,Week 1,Week 2",
        "202301,202302,202303,202304",
        "2024-01-05,2024-01-12,2024-01-19,2024-01-26",
        "1,2,3,4",
    ],
)
def test_periods_across(headings):
    content = f"Sales\nsku,price,{headings},Total\n"
    content += "tea,2.5,4,5,6,7,22\nTotal Oats,1,,,3,0,3\nTotal,,4,5,9,7,25"
    assert by_name(read(content, by="sku")) == {"tea": [4, 5, 6, 7], "Total Oats": [3, 0]}
    with pytest.raises(ValueError, match="--by 'sku'"):
        read(content)


def test_years_down_and_months_across_are_one_series():
    months = ",".join(f"{month:%b}" for month in MONTHS)
    assert totals(read(csv(f"Year,{months}", [(2022, *TOTALS), (2023, 1, 2, *[""] * 10)]))) == [
        *TOTALS,
        1,
        2,
    ]


@pytest.mark.parametrize(
    "heading", ["InvoiceNo", "receipt", "Member_number", "Unnamed: 0", "order id"]
)
def test_an_identifier_is_not_a_quantity(heading):
    rows = [(DAYS[i // 3], 1000 + i, "bun") for i in range(84)]
    with pytest.raises(ValueError, match=f"{heading}.*--count"):
        read(csv(f"date,{heading},item", rows), period="week")


@pytest.mark.parametrize("heading", ["transactions", "number sold", "No. of units", "orders"])
def test_a_count_is_not_an_identifier(heading):
    result = read(
        csv(f"date,{heading}", ((day, 100 + i) for i, day in enumerate(DAYS))), period="week"
    )
    assert totals(result)[0] == 721 and len(result.warnings) == 1


def test_the_one_quantity_among_other_numbers_needs_no_flag():
    rows = [(536365 + i, day, 2, 2.55, 17850) for i, day in enumerate(DAYS)]
    assert (
        totals(read(csv("InvoiceNo,Date,Quantity,UnitPrice,CustomerID", rows), period="week"))
        == [14] * 4
    )


@pytest.mark.parametrize(
    "note", ["Source: the till", "\nConfidential", "2024 figures are provisional"]
)
def test_a_closing_note_is_no_period_but_a_closed_week_is(note):
    content = f"week,sold\nW1,4\nW2,5\nW3,\n{note},"
    assert totals(read(content, missing_days_closed=True)) == [4, 5, 0]


def test_returns_stop_a_periods_total_at_zero():
    content = csv("date,qty", [*((day, 1) for day in DAYS), (DAYS[8], -3), (DAYS[15], -30)])
    assert totals(read(content, period="week", returns="net")) == [7, 4, 0, 7]


def test_names_merge_and_one_bad_product_does_not_stop_the_rest():
    rows = [(day, name, 1) for day in DAYS for name in ("Tea", " TEA ", '12" pizza', "rice")]
    plans = read(
        csv("date;sku;qty", [*rows, (DAYS[3], "rice", "lots")]).replace(",", ";"),
        period="week",
        by="SKU",
    )
    assert by_name(plans) == {"Tea": [14] * 4, '12" pizza': [7] * 4}
    assert plans.skipped == [
        {"product": {"sku": "rice"}, "reason": "row 114: 'lots' is not a number"}
    ]
    assert len(plans.warnings) == 2 and "'Tea', 'TEA'" in plans.warnings[0]


def test_the_calendar_is_the_whole_files_and_still_needs_every_date():
    rows = [*((day, "a", 1) for day in DAYS), (DAYS[9], "b", 5)]
    assert totals(read(csv("date,sku,qty", rows), period="week", where={"sku": "B"})) == [5, 0, 0]
    with pytest.raises(ValueError, match="no row for 2024-01-04"):
        read(csv("date,sku,qty", rows[:3] + rows[4:]), period="week", by="sku")
    with pytest.raises(ValueError, match="no row has sku=c; there are rows for a, b"):
        read(csv("date,sku,qty", rows), period="week", where="sku=c")


def test_a_guessed_code_page_is_reported_when_names_depend_on_it():
    content = "sku,qty\nчай,4\nчай,5".encode("cp1251")
    assert "--encoding" in plan(io.BytesIO(content), by="sku", service=0.9).warnings[0]
    assert plan(io.BytesIO(content), where="sku=чай", service=0.9).read["periods"] == 2


def test_start_and_end_can_lengthen_a_slow_history():
    options = {"period": "week", "missing_days_closed": True, "start": DAYS[0], "end": "2024-01-28"}
    assert totals(read("date,qty\n2024-01-10,3\n2024-01-11,1", **options)) == [0, 4, 0, 0]


def test_columns_are_products():
    options = KITCHEN | {"period": "week", "periods": 8}
    plans = plan(RESTAURANT, column="all", **options)
    assert len(plans) == 7 and plans.plans[-1].product == {"column": "steak"}
    assert [each.limit for each in plan(RESTAURANT, column="steak,calamari", **options)] == [
        177,
        35,
    ]
    assert plan(RESTAURANT, column=2, **options).limit == 35


SERIES = pd.Series(np.arange(28.0), pd.DatetimeIndex(DAYS))
TEXT = csv("date,qty", zip(DAYS, range(28), strict=True))


@pytest.mark.parametrize(
    "source",
    [
        SERIES,
        SERIES.astype("Int64").tz_localize("Asia/Tokyo"),
        SERIES.rename_axis("day").reset_index(name="sold"),
        SERIES.resample("W").sum(),
        SERIES.groupby(SERIES.index.to_period("W")).sum(),
        io.BytesIO(TEXT.encode("utf-16")),
        io.BytesIO(gzip.compress(TEXT.encode())),
    ],
)
def test_python_sources(source):
    assert totals(plan(source, service=0.95, period="week")) == [21, 70, 119, 168]


def test_a_list_is_taken_whole():
    assert totals(plan([1, 1, 1, 1, 1, 5], service=0.95)) == [1, 1, 1, 1, 1, 5]
    with pytest.raises(ValueError, match=r"row 2.*is empty"):
        plan([4, np.nan, 5], service=0.95)


def test_standard_input_and_large_orders(capsys, monkeypatch):
    for flags in ([], ["--json"]):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"sold\n41410300\n41410300")))
        assert main(["plan", "-", "--service=0.97", "--pattern=0", *flags]) == 0
    text = capsys.readouterr().out
    assert "Order now: 41,410,300" in text and "e+" not in text
    assert json.loads(text.splitlines()[-1])["order_quantity"] == 41410300


def test_messages_list_few_columns():
    with pytest.raises(ValueError, match="and 492 more") as error:
        read(csv(",".join(f"sku{i}x" for i in range(500)), [range(500)] * 3))
    assert len(str(error.value)) < 200


def test_progress_shows_on_a_terminal_alone(capsys, monkeypatch):
    plan(RESTAURANT, column="all", period="week", service=0.9)
    assert not capsys.readouterr().err
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    plan(RESTAURANT, column="all", period="week", service=0.9)
    assert "0/7" in capsys.readouterr().err
