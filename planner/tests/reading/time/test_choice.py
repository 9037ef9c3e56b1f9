"""Which columns date the rows, and that the run says so."""

import shlex
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from ...helpers import DATE_SPELLINGS, DAYS, csv_dated_by, csv_text, plan_csv
from ..helpers import period_totals, totals_by_product
from .helpers import question_about

HALF_YEAR = pd.date_range("2024-01-01", "2024-06-30")
HEADING_PAIRS = [(one, other) for one in DATE_SPELLINGS for other in DATE_SPELLINGS if one != other]


@pytest.mark.parametrize(("one", "other"), HEADING_PAIRS)
def test_columns_that_agree_give_the_finest_in_silence(one, other):
    result = plan_csv(csv_dated_by({one: HALF_YEAR, other: HALF_YEAR}), period="week")
    assert period_totals(result) == [14] * 26
    assert result.account.dated_by not in ([], ["Week"])


@pytest.mark.parametrize(("sold", "other"), HEADING_PAIRS)
def test_columns_that_disagree_are_asked_about(sold, other):
    lags = pd.to_timedelta(np.random.default_rng(0).integers(0, 30, len(HALF_YEAR)), "D")
    content = csv_dated_by({sold: HALF_YEAR, other: HALF_YEAR + lags})
    message = question_about(content, period="week", missing_days_closed=True)
    assert all(word in message for word in (sold, other, "--date-column"))
    answered = plan_csv(content, period="week", date_column=sold)
    assert period_totals(answered) == [14] * 26 and answered.account.dated_by == sold.split(",")


@pytest.mark.parametrize(("sold", "exported"), HEADING_PAIRS)
def test_a_column_with_one_date_is_no_rival(sold, exported):
    content = csv_dated_by({exported: [date(2024, 7, 15)] * len(HALF_YEAR), sold: HALF_YEAR})
    result = plan_csv(content, period="week")
    assert period_totals(result) == [14] * 26


def test_an_export_that_runs_into_the_next_minute_has_one_date():
    rows = [(day, 2, f"2024-07-15 08:0{day.day // 15}") for day in DAYS]
    result = plan_csv(csv_text("Sold on,qty,Exported", rows), period="week")
    assert period_totals(result) == [14] * 4


def test_one_date_counts_in_a_file_that_has_no_other():
    assert period_totals(plan_csv(csv_text("date,qty", [(DAYS[0], 2)] * 5), period="day")) == [10]


@pytest.mark.parametrize("other", ["Time", "Week", "Fecha"])
def test_one_late_difference_is_shown_unless_its_row_is_left_out(other):
    days = HALF_YEAR.repeat(3)
    later = days + pd.to_timedelta(9 * (np.arange(len(days)) == 500), "D")
    content = csv_dated_by({"Sold on": days, other: later})
    assert "Row 502 has '2024-06-15" in question_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", end="2024-06-09")) == [42] * 23


@pytest.mark.parametrize(
    ("heading", "label", "period"),
    [
        ("Week", lambda day: f"{day + timedelta(1):%G-W%V}", "week"),  # from Sunday
        ("Week", lambda day: f"{day - timedelta(35):%G-W%V}", "week"),  # of a fiscal year
        ("Week", lambda day: f"{day + timedelta(1):%V}", "week"),
        ("Month", lambda day: f"{day - timedelta(day.weekday()):%Y-%m}", "month"),  # whole weeks
        ("Year,Month", lambda day: f"2023,{day.month + 3}", "month"),
    ],
)
def test_labels_of_another_calendar_are_no_rivals(heading, label, period):
    rows = [(day.date(), label(day), 2) for day in HALF_YEAR]
    result = plan_csv(csv_text(f"Date,{heading},qty", rows), period=period)
    assert result.account.dated_by == ["Date"]


def test_a_calendar_year_beside_an_iso_week_is_no_rival():
    mondays = pd.date_range("2024-10-07", periods=30, freq="7D")
    rows = [(f"{day:%Y-%m-%d,%Y,%V}", 9) for day in mondays]
    assert period_totals(plan_csv(csv_text("Date,Year,Week,qty", rows), period="week")) == [9] * 30


@pytest.mark.parametrize("label", ["2024-W{:02}", "{}"])
@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("products", [1, 2, 9])
def test_a_report_by_week_is_never_dated_by_its_last_change_in_silence(label, seed, products):
    random = np.random.default_rng(seed)
    rows = [
        (label.format(week), date.fromisocalendar(2024, week, 7) + timedelta(int(lag)), sku, 9)
        for week in range(1, 21)
        for sku, lag in enumerate(random.integers(0, 25, products))
    ]
    content = csv_text("Week,Last modified,sku,qty", rows)
    options = {"period": "week", "by": "sku", "missing_days_closed": True}
    assert "--date-column Week" in question_about(content, **options)
    assert totals_by_product(plan_csv(content, **options, date_column="Week"))["0"] == [9] * 20


@pytest.mark.parametrize("time", ["17:05", "17:05 hs."])
def test_totals_with_their_time_of_entry_are_still_totals(time):
    rows = [
        (f"2024-{month:02}", f"{day}/{month:02}/2024 {time}", sku, month)
        for month in range(1, 7)
        for sku, day in (("tea", 13 + month), ("rice", 28))
    ]
    content = csv_text("Month,Entry date,sku,qty", rows)
    plans = plan_csv(content, period="month", by="sku", date_column="Month")
    assert totals_by_product(plans) == {sku: [1, 2, 3, 4, 5, 6] for sku in ("tea", "rice")}
    assert plans.account.dated_by == ["Month"]
    assert "--date-column 'Entry date'" in question_about(content, period="month", by="sku")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("period", ["week", "month"])
def test_a_periods_first_day_gives_way_to_the_days(order, period):
    days = pd.date_range("2024-01-01", "2024-07-02")
    rows = [(*[day.to_period(period[0].upper()).start_time, day][::order], 2) for day in days]
    result = plan_csv(csv_text(",".join([*["Start", "Sold"][::order], "qty"]), rows), period=period)
    assert result.read["last_day"] == "2024-06-30"


@pytest.mark.parametrize("heading", ["Week ending", "Date"])
def test_totals_of_fiscal_weeks_are_told_from_due_dates_by_their_heading(heading):
    rows = [(f"2024-W{n + 1:02}", day + timedelta(33), 9) for n, day in enumerate(HALF_YEAR[::7])]
    assert period_totals(plan_csv(csv_text(f"Week,{heading},qty", rows), period="week")) == [9] * 26
    assert "--date-column Week" in question_about(
        csv_text("Week,Due date,qty", rows), period="week"
    )


def test_weeks_of_the_month_do_not_hide_that_the_dates_are_months():
    rows = [(2024, month, week, 10) for month in range(1, 7) for week in range(1, 5)]
    with pytest.raises(ValueError, match="names whole months"):
        plan_csv(csv_text("Year,Month,Week,qty", rows), period="week")


def test_labels_count_only_if_they_are_fine_enough_for_the_period():
    content = csv_text("Month,Week,qty", [(f"{day:%Y-%m,%G-W%V}", 2) for day in HALF_YEAR])
    assert plan_csv(content, period="week").account.dated_by == ["Week"]
    assert period_totals(plan_csv(content, period="month")) == [62, 58, 62, 60, 62, 60]
    with pytest.raises(ValueError, match="names whole months"):
        rows = [(f"{day:%Y-%m}", "2024-07-15", 2) for day in HALF_YEAR]
        plan_csv(csv_text("Month,Exported,qty", rows), period="day")


def test_the_names_of_months_leave_a_log_to_its_dates():
    rows = [(f"{day:%B}", f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in HALF_YEAR[14:]]
    assert period_totals(plan_csv(csv_text("Month,Venta,qty", rows), period="month")) == [
        58,
        62,
        60,
        62,
        60,
    ]


@pytest.mark.parametrize(
    ("headings", "spelling", "named"),
    [
        ("Day,Month,Year", "%d,%m,%Y", "Day,Month,Year"),
        ("Den,Měsíc,Rok", "%d,%m,%Y", ["Rok", "Měsíc", "Den"]),
        ("Vecka,År", "%V,%G", "År,Vecka"),
    ],
)
def test_several_columns_can_be_named(headings, spelling, named):
    content = csv_text(f"{headings},qty", [(f"{day:{spelling}}", 2) for day in DAYS])
    assert (
        period_totals(plan_csv(content, period="week", column="qty", date_column=named)) == [14] * 4
    )


@pytest.mark.parametrize("named", ["Month,Day", "Date,Year", "Year,Month,Day,Date"])
def test_named_columns_must_make_dates(named):
    content = csv_text("Date,Year,Month,Day,qty", [(f"{day:%F,%Y,%m,%d}", 2) for day in DAYS])
    with pytest.raises(ValueError, match="makes no dates"):
        plan_csv(content, period="week", date_column=named)


@pytest.mark.parametrize(
    ("content", "flags", "words", "dated_by"),
    [
        (csv_dated_by({"Sold on": DAYS}), "--period week", "dated by 'Sold on'", ["Sold on"]),
        (
            csv_dated_by({"Year,Month,Day": DAYS}),
            "--period week",
            "'Month', 'Day'",
            ["Year", "Month", "Day"],
        ),
        ("sku,W1,W2,W3,W4\ntea,1,2,3,4", "--by sku", "'W1' to 'W4'", ["W1", "W2", "W3", "W4"]),
        ("Week,qty\n1,5\n2,6\n3,7", "--period week", "dated by 'Week'", ["Week"]),
        ("qty\n5\n6\n7", "", "without dates", []),
    ],
)
def test_the_run_names_its_dates(command, save, content, flags, words, dated_by):
    options = dict(zip(*[(word.lstrip("-") for word in shlex.split(flags))] * 2, strict=True))
    assert words in plan_csv(content, **options).text().splitlines()[0]
    answer = command("plan", save(content), "--service=0.9", *shlex.split(flags)).json
    assert answer["account"]["dated_by"] == dated_by


def test_standing_orders_with_an_unfinished_last_month_are_no_totals():
    rows = [
        (f"2024-{month:02}-{day:02} 09:30", f"2024-{month:02}", sku, 100)
        for month in range(1, 8)
        for sku, day in (("tea", 5), ("rice", 19))
    ]
    content = csv_text("Created at,Month,sku,qty", rows[:-1])
    options = {"period": "month", "by": "sku", "missing_days_closed": True}
    assert "--date-column 'Created at'" in question_about(content, **options)
    plans = plan_csv(content, **options, date_column="Created at")
    assert totals_by_product(plans)["rice"] == [100] * 5


def test_the_totals_of_two_stores_are_no_log():
    rows = [
        (f"{day:%G-W%V}", f"{day + timedelta(later):%d/%m/%Y} 12:28 admin", 9)
        for day in HALF_YEAR[::7]
        for later in (0, 5)
    ]
    content = csv_text("Week,Updated,qty", rows)
    assert "--date-column Week" in question_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", date_column="Week")) == [18] * 26


def test_rows_that_are_left_out_and_times_of_day_make_no_rival():
    rows = [(day, f"{day:%G-W%V}", f"16:51:{day.day:02}", "ok", 2) for day in DAYS]
    rows.append((DAYS[3], "2024-W30", "16:51:00", "void", 9))
    content = csv_text("Date,Week,Timestamp,status,qty", rows)
    assert "--date-column" in question_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", where="status=ok")) == [14] * 4


@pytest.mark.parametrize("term", [2, 30, 91])
@pytest.mark.parametrize("heading", ["Best before", "Due date", "Holdbar til"])
@pytest.mark.parametrize(("period", "label"), [("week", "%G-W%V"), ("month", "%Y-%m")])
def test_dates_at_a_fixed_term_are_a_rival_of_the_labels(period, label, heading, term):
    rows = [(f"{day:{label}}", day + timedelta(term), 2) for day in HALF_YEAR]
    content = csv_text(f"{period},{heading},qty", rows)
    assert f"--date-column {period}" in question_about(content, period=period)


@pytest.mark.parametrize(
    ("heading", "shift"), [("Order date", -35), ("Sold on", 9), ("Trading date", 2)]
)
def test_the_dates_of_sales_are_no_term(heading, shift):
    rows = [(f"{day + timedelta(shift):%G-W%V}", day, 2) for day in HALF_YEAR]
    assert (
        period_totals(plan_csv(csv_text(f"Week,{heading},qty", rows), period="week")) == [14] * 26
    )


@pytest.mark.parametrize(
    ("single", "other", "sign"), [("Date", "Packed", -1), ("Päivä", "Best before", 1)]
)
def test_one_days_sales_are_never_dated_by_another_column_in_silence(single, other, sign):
    rows = [(DAYS[0], DAYS[0] + timedelta(sign * days), 2) for days in range(1, 9)]
    content = csv_text(f"{single},{other},qty", rows)
    assert f"--date-column {single}" in question_about(content, period="day")
    assert period_totals(plan_csv(content, period="day", date_column=single)) == [16]


def test_the_first_day_of_a_report_is_no_rival_of_the_dates_of_sales():
    content = csv_text("From,Order date,qty", [(DAYS[0], day, 2) for day in DAYS])
    assert period_totals(plan_csv(content, period="week")) == [14] * 4


@pytest.mark.parametrize("weekday", ["%u", "%w"])
@pytest.mark.parametrize(("headings", "spelling"), [("Date", "%F"), ("Päivä", "%d.%m.%Y")])
def test_a_day_that_numbers_the_weekdays_is_no_part_of_a_date(headings, spelling, weekday):
    rows = [(f"{day:{spelling},%Y,%m,{weekday}}", 2) for day in HALF_YEAR]
    content = csv_text(f"{headings},Year,Month,Day,qty", rows)
    result = plan_csv(content, period="week", column="qty")
    assert period_totals(result) == [14] * 26


@pytest.mark.parametrize("period", ["week", "month"])
def test_weekday_numbers_beside_weeks_are_asked_about(period):
    rows = [(f"{day:%V,%Y,%m,%u}", 2) for day in HALF_YEAR]
    content = csv_text("Week,Year,Month,Day,qty", rows)
    answer = f"Year,{period.title()}"
    assert f"--date-column {answer}" in question_about(content, period=period, column="qty")
    assert (
        sum(period_totals(plan_csv(content, period=period, column="qty", date_column=answer)))
        == 364
    )


def test_sales_in_each_months_first_week_keep_their_days():
    days = HALF_YEAR[HALF_YEAR.day <= 7]
    content = csv_dated_by({"Year,Month,Day": days, "Venta": days + pd.Timedelta(days=14)})
    assert "--date-column Year,Month,Day" in question_about(content, period="week")


def test_parts_under_unknown_headings_are_a_rival():
    rows = [(day + timedelta(30), f"{day:%Y,%m,%d}", 2) for day in HALF_YEAR]
    content = csv_text("Eräpäivä,Vuosi,Kk,Pv,qty", rows)
    assert "--date-column Vuosi,Kk,Pv" in question_about(content, period="week", column="qty")
    answered = plan_csv(content, period="week", column="qty", date_column="Vuosi,Kk,Pv")
    assert str(answered.order_date) == "2024-07-01"


def test_week_numbers_rival_due_dates_that_are_whole_weeks_later():
    rows = [(f"{day:%V}", (day + timedelta(14)).date(), 2) for day in HALF_YEAR]
    content = csv_text("Week,Due,qty", rows)
    assert "--date-column Week" in question_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", date_column="Week")) == [14] * 26


@pytest.mark.parametrize(("period", "label"), [("month", "2024-{:02}"), ("week", "{}")])
def test_one_timestamp_in_every_row_dates_nothing(period, label):
    rows = [("15/06/2024 12:28 admin", label.format(n), n + 20) for n in range(1, 7)]
    result = plan_csv(csv_text(f"Updated,{period},qty", rows), period=period, column="qty")
    assert period_totals(result) == list(range(21, 27))
    alone = csv_text("Updated,qty", [row[::2] for row in rows])
    assert "has only 2024-06-15" in question_about(alone, period="day")
    assert period_totals(plan_csv(alone, period="row")) == list(range(21, 27))


@pytest.mark.parametrize(
    "spelling",
    [
        "%d-%m-%Y %H.%M",
        "%d.%m.%y %H.%M.%S",
        "%d.%m.%Y klo %H.%M",
        "%Y-%m-%dT%H.%M.%S",
        "%d %b %Y %I.%M %p",
        "%d/%m/%Y %H.%M WIB",
        "%d/%m/%Y %H:%M hs.",
    ],
)
def test_unusual_times_date_the_rows_and_show_a_morning_export(spelling):
    hours = pd.to_timedelta(range(9, 19), "h")
    times = [pd.Timestamp(day) + hour for day in DAYS for hour in hours][:-8]
    result = plan_csv(csv_text("Venta,qty", [(f"{t:{spelling}}", 1) for t in times]), period="week")
    assert period_totals(result) == [70] * 3 and "stops at 10:00" in result.read["dropped"][-1]
