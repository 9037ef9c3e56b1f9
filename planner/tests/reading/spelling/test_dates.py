"""Spellings of dates: days, times of day, months, weeks and ranges of days."""

from datetime import date, timedelta

import pandas as pd
import pytest
from babel.dates import format_date

from ...helpers import DAYS, TWELVE_TOTALS, csv_text, plan_csv
from ..helpers import MONTH_STARTS, period_totals


@pytest.mark.parametrize(("year", "full"), [("69", 2069), ("70", 1970), ("99", 1999), ("00", 2000)])
def test_two_digit_years_run_from_1970_to_2069(year, full):
    result = plan_csv(
        f"date,qty\n30 Jan {year},1\n31 Jan {year},2", period="day", end=date(full, 1, 31)
    )
    assert result.order_date == date(full, 2, 1)


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("spelling", ["%b %d-%y", "%B %d – %y"])
def test_a_day_and_a_year_with_a_dash_between(step, spelling):
    days = pd.date_range("2024-12-09", periods=70 // step, freq=f"{step}D").strftime(spelling)
    down = plan_csv(csv_text("when,qty", [(day, step) for day in days]), period="week")
    (across,) = plan_csv(
        csv_text(",".join(["sku", *days]), [["tea", *[step] * len(days)]]), by="sku", period="week"
    )
    for result in (down, across):
        assert period_totals(result) == [7] * 10 and str(result.order_date) == "2025-02-17"


def test_a_day_and_a_year_are_a_date_in_a_busy_file_too():
    rows = [(f"{day:%b %d-%y}", f"good {i}", 1) for day in DAYS[:14] for i in range(350)]
    result = plan_csv(csv_text("date,sku,qty", rows), period="week", all_rows=True)
    assert period_totals(result) == [2450] * 2 and str(result.order_date) == "2024-01-15"


@pytest.mark.parametrize("ending", ["12:28 hs.", "12:28hs", "12:28:05 uur", "1:05 p.m. CDMX"])
@pytest.mark.parametrize("spelling", ["d 'de' MMMM 'de' y", "dd/MM/y"])
def test_a_word_after_the_time_does_not_hide_a_date(spelling, ending):
    rows = [(f"{format_date(day, spelling, 'es')} {ending}", 2) for day in DAYS]
    assert period_totals(plan_csv(csv_text("Fecha de venta,qty", rows), period="week")) == [14] * 4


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
    rows = [
        (f"{month:{spelling}}", sold)
        for month, sold in zip(MONTH_STARTS, TWELVE_TOTALS, strict=True)
    ]
    assert period_totals(plan_csv(csv_text(f"{header},qty", rows[::-1]))) == TWELVE_TOTALS
    with pytest.raises(ValueError, match="no row for 2023-04"):
        plan_csv(csv_text(f"{header},qty", rows[:3] + rows[4:]))


@pytest.mark.parametrize(
    "labels",
    [[f"Jan-{d:02}" for d in range(1, 13)], [f"{y}-{y % 100 + 1:02}" for y in range(2000, 2012)]],
)
def test_days_without_a_year_and_seasons_are_not_months(labels):
    assert (
        period_totals(plan_csv(csv_text("when,qty", zip(labels, TWELVE_TOTALS, strict=True))))
        == TWELVE_TOTALS
    )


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
    result = plan_csv(csv_text("week,qty", rows), period="week")
    assert period_totals(result) == list(range(20)) and result.read["first_day"] == "2023-12-04"


@pytest.mark.parametrize(
    "spelling",
    ["{0:%b %d} - {1:%b %d}", "{0:%d %b} – {1:%d %b}", "{0:%b %d}-{1:%d}", "{0:%b %d}-{1:%b %d}"],
)
def test_weeks_without_a_year_down_a_column_are_periods(spelling):
    mondays = pd.date_range("2025-02-24", periods=7, freq="7D")
    rows = [(spelling.format(day, day + timedelta(6)), n) for n, day in enumerate(mondays)]
    result = plan_csv(csv_text("week,qty", rows))
    assert period_totals(result) == list(range(7)) and result.order_date is None


@pytest.mark.parametrize(
    "ranges", ["Jan 06-12,Jan 13-19,Jan 20-26,Jan 27-02", "Jan 01-15,Jan 16-31,Feb 01-15,Feb 16-28"]
)
def test_ranges_of_days_are_not_days_and_years(ranges):
    result = plan_csv(csv_text("date,qty", zip(ranges.split(","), [4, 5, 6, 7], strict=True)))
    assert period_totals(result) == [4, 5, 6, 7] and result.order_date is None


def test_years_of_weekly_ranges_are_not_days_and_years():
    mondays = pd.date_range("2022-01-03", periods=156, freq="7D")
    rows = [(f"{day:%b %d}-{day + timedelta(6):%d}", n) for n, day in enumerate(mondays)]
    assert period_totals(plan_csv(csv_text("date,qty", rows))) == list(range(156))


@pytest.mark.parametrize("products", [299, 300, 700])
@pytest.mark.parametrize("spelling", ["{:%b} {}-{}", "{:%b} {:02}-{:02}"])
def test_ranges_of_days_are_ranges_in_a_busy_file_too(products, spelling):
    mondays = pd.date_range("2025-01-06", periods=6, freq="7D")
    labels = [spelling.format(day, day.day, (day + timedelta(6)).day) for day in mondays]
    rows = [(label, f"good {i}", n) for n, label in enumerate(labels) for i in range(products)]
    result = plan_csv(csv_text("week,sku,qty", rows), where={"sku": "good 7"})
    assert period_totals(result) == list(range(6)) and result.order_date is None
