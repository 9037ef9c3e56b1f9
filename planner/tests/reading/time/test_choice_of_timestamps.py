"""When timestamps with a word after the time, such as '12:28 admin', date the rows."""

from datetime import timedelta

import pandas as pd
import pytest

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import period_totals

TIMESTAMP = "15/06/2024 12:28 admin"


def test_timestamps_under_any_heading_are_the_dates_if_there_are_no_others():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS]
    assert period_totals(plan_csv(csv_text("Venta,qty", rows), period="week")) == [14] * 4


def test_a_timestamped_log_is_never_read_as_a_period_for_each_sale():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS * 2]
    with pytest.raises(ValueError, match="--period"):
        plan_csv(csv_text("Hora,qty", rows))


def test_a_timestamp_with_a_name_is_no_second_column_of_dates():
    rows = [(day, 2, "13/02/2024 12:28 admin") for day in DAYS]
    assert period_totals(plan_csv(csv_text("date,qty,changed", rows), period="week")) == [14] * 4


@pytest.mark.parametrize("heading", ["Updated", "Entered by", "Date modified"])
def test_a_later_timestamp_does_not_rival_the_dates(heading):
    rows = [(day, 2, TIMESTAMP) for day in DAYS]
    assert period_totals(plan_csv(csv_text(f"date,qty,{heading}", rows), period="week")) == [14] * 4


def date_column_advice(result):
    """The warnings that suggest --date-column, as one text."""
    return " ".join(text for text in result.warnings if "--date-column" in text)


@pytest.mark.parametrize("heading", ["Fecha de venta", "Order timestamp"])
def test_timestamps_under_a_heading_for_dates_rival_other_dates(heading):
    rows = [(day + timedelta(30), f"{day:%d/%m/%Y} 12:28 hs.", 2) for day in DAYS]
    result = plan_csv(csv_text(f"Vencimiento,{heading},qty", rows), period="week")
    assert f"--date-column '{heading}'" in date_column_advice(result)


def test_one_stray_word_makes_no_note_of_a_column():
    rows = [
        (f"{day:%d/%m/%Y} 12:28{' approx' * (day.day == 9)}", day + timedelta(30), 2)
        for day in DAYS
    ]
    with pytest.raises(ValueError, match="--date-column"):
        plan_csv(csv_text("Sold at,Due,qty", rows), period="week")


@pytest.mark.parametrize("heading", ["Fecha", "Sale date", "Day"])
def test_plain_dates_count_and_timestamps_of_other_days_are_named(heading):
    rows = [(day + timedelta(7), 2, f"{day:%d/%m/%Y} 12:28 hs.") for day in DAYS]
    content = csv_text(f"{heading},qty,Fecha de venta", rows)
    result = plan_csv(content, period="week")
    assert str(result.order_date) == "2024-02-05"
    assert "Fecha de venta" in date_column_advice(result)
    advised = plan_csv(content, period="week", date_column="Fecha de venta")
    assert str(advised.order_date) == "2024-01-29"
    assert not date_column_advice(advised)
    assert not date_column_advice(plan_csv(content, period="week", date_column=heading))


@pytest.mark.parametrize("heading", ["Date modified", "Updated"])
@pytest.mark.parametrize("later", [0, 3])
def test_timestamps_get_a_warning_only_if_they_give_other_periods(heading, later):
    rows = [(day, 2, f"{day + timedelta(later):%d/%m/%Y} 12:28 admin") for day in DAYS]
    result = plan_csv(csv_text(f"Date,qty,{heading}", rows), period="week")
    assert bool(date_column_advice(result)) == bool(later)


def test_two_columns_of_timestamps_are_both_offered():
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", 2, f"{day:%d/06/%Y} 9:15 hs.") for day in DAYS]
    with pytest.raises(ValueError, match="Give --date-column with one of"):
        plan_csv(csv_text("Fecha,qty,Fecha de venta", rows), period="week")


@pytest.mark.parametrize(
    ("heading", "label", "period"),
    [("month", "2024-{:02}", "month"), ("week", "{}", "week"), ("note", "market {}", None)],
)
def test_a_timestamp_does_not_displace_labels_of_periods(heading, label, period):
    rows = [(TIMESTAMP, label.format(n), n + 20) for n in range(1, 7)]
    result = plan_csv(csv_text(f"Updated,{heading},qty", rows), period=period, column="qty")
    assert period_totals(result) == list(range(21, 27))


@pytest.mark.parametrize(
    ("headings", "label", "period"),
    [
        ("Month", "2024-{:02}", "month"),
        ("Month", "2024-{:02}", None),
        ("Week", "2024-W{:02}", "week"),
        ("Year,Month,Day", "2024,1,{}", "day"),
    ],
)
def test_timestamps_headed_as_dates_give_way_to_labels_of_periods(headings, label, period):
    rows = [(*label.format(n).split(","), f"2{n}/08/2024 12:28 admin", n + 20) for n in range(1, 7)]
    result = plan_csv(csv_text(f"{headings},Date modified,qty", rows), period=period, column="qty")
    assert period_totals(result) == list(range(21, 27))
    assert "Date modified" in date_column_advice(result)


@pytest.mark.parametrize(("period", "expected"), [("week", [14] * 6), ("month", [62])])
def test_a_column_of_months_beside_the_timestamps_of_a_log_does_no_harm(period, expected):
    days = pd.date_range("2024-01-01", periods=42)
    rows = [(f"{day:%d/%m/%Y} 12:28 hs.", f"{day:%Y-%m}", 2) for day in days]
    result = plan_csv(csv_text("Fecha,Mes,qty", rows), period=period)
    assert period_totals(result) == expected
    assert not date_column_advice(result)


def test_labels_order_the_rows_whatever_their_timestamps_say():
    rows = [(f"2024-{n:02}", n, f"{20 - n}/12/2024 12:28 admin") for n in range(6, 0, -1)]
    assert period_totals(plan_csv(csv_text("Month,qty,Date modified", rows), period="row")) == [
        1,
        2,
        3,
        4,
        5,
        6,
    ]


@pytest.mark.parametrize("period", ["day", "week"])
def test_one_timestamp_in_every_row_dates_nothing(period):
    rows = [(n, n + 20, TIMESTAMP) for n in range(1, 7)]
    result = plan_csv(csv_text(f"{period},qty,Export date", rows), period=period, column="qty")
    assert period_totals(result) == list(range(21, 27))
    with pytest.raises(ValueError, match="needs dates"):
        plan_csv(csv_text("qty,Export date", [row[1:] for row in rows]), period=period)


def test_one_timestamp_in_every_row_is_no_rival_of_plain_dates():
    rows = [(day, 2, TIMESTAMP) for day in DAYS]
    assert (
        period_totals(plan_csv(csv_text("Sold on,qty,Export date", rows), period="week"))
        == [14] * 4
    )


@pytest.mark.parametrize("timestamp", ["Total", ""])
def test_a_row_of_totals_makes_no_dates_of_one_timestamp(timestamp):
    rows = [*((TIMESTAMP, day, 2) for day in DAYS), (timestamp, "", 56)]
    assert (
        period_totals(plan_csv(csv_text("Export date,Sold on,qty", rows), period="week"))
        == [14] * 4
    )


@pytest.mark.parametrize(
    "spelling",
    [
        "%d-%m-%Y %H.%M",
        "%d.%m.%y %H.%M.%S",
        "%d.%m.%Y klo %H.%M",
        "%Y-%m-%dT%H.%M.%S",
        "%d %b %Y %I.%M %p",
        "%d/%m/%Y %H.%M WIB",
    ],
)
def test_times_with_a_point_date_the_rows_and_show_a_morning_export(spelling):
    hours = pd.to_timedelta(range(9, 19), "h")
    times = [pd.Timestamp(day) + hour for day in DAYS for hour in hours][:-8]
    result = plan_csv(csv_text("Date,qty", [(f"{t:{spelling}}", 1) for t in times]), period="week")
    assert period_totals(result) == [70] * 3
    assert any("stop at 10:00" in text for text in result.warnings)


def test_a_time_with_a_point_does_not_stop_a_file_with_plain_dates():
    rows = [(day, 2, f"{day + timedelta(3):%d-%m-%Y} 10.28") for day in DAYS]
    result = plan_csv(csv_text("Date,qty,Shipped", rows), period="week")
    assert period_totals(result) == [14] * 4 and "Shipped" in date_column_advice(result)
