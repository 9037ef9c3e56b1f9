"""Dates that cannot be read, or that a spreadsheet has swapped."""

from datetime import date

import pandas as pd
import pytest

from basestock.history import plan

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import period_totals
from .helpers import question_about


@pytest.mark.parametrize("heading", ["Fecha", "Ngày"])
@pytest.mark.parametrize("period", [None, "week"])
def test_dates_that_cannot_be_read_are_named_with_a_cell(heading, period):
    content = csv_text(f"{heading},qty", [(f"{day.day} Tháng 1 2024", 2) for day in DAYS])
    words = f"the dates in {heading!r} cannot be read, such as '1 Tháng 1 2024' in row 2"
    assert words in question_about(content, period=period)
    assert period_totals(plan_csv(content, period="row")) == [2] * 28


def test_labels_under_a_heading_for_dates_may_still_count_the_rows():
    content = csv_text("date,qty", [(f"Market {n}", 5) for n in range(1, 25)])
    assert not plan_csv(content).warnings
    with pytest.raises(ValueError, match="leave --period out"):
        plan_csv(content, period="week")


@pytest.mark.parametrize("heading", ["Price tag", "Updated by"])
def test_not_every_code_is_a_date_that_cannot_be_read(heading):
    assert not plan_csv(
        csv_text(f"{heading},qty", [(f"T-1002{n:02}", 5) for n in range(24)])
    ).warnings


def test_dates_that_cannot_be_read_are_a_rival():
    rows = [(f"{day:%a %b %d %Y} GMT (CET)", day, 2) for day in DAYS]
    content = csv_text("Order date,Ship date,qty", rows)
    assert "--date-column 'Ship date'" in question_about(content, period="week")
    assert period_totals(plan_csv(content, period="week", date_column="Ship date")) == [14] * 4


@pytest.mark.parametrize("last", ["2024-03-31", "2024-12-29"])
def test_dates_that_a_spreadsheet_half_swapped(last):
    days = pd.date_range("2024-01-01", last)
    cells = [date(2024, d.day, d.month) if d.day <= 12 else f"{d:%m/%d/%y}" for d in days]
    table = pd.DataFrame({"date": cells, "qty": range(len(days))})
    with pytest.raises(ValueError, match="if 2024-02-01 means 2024-01-02, give --date-order mdy"):
        plan(table, period="day", service=0.9)
    answered = plan(table, period="day", service=0.9, date_order="mdy")
    assert period_totals(answered) == list(range(len(days)))


def test_date_cells_that_fit_between_dates_in_text_are_right():
    cells = [day if day.day <= 12 else f"{day:%m/%d/%y}" for day in DAYS]
    result = plan(pd.DataFrame({"date": cells, "qty": 2}), period="week", service=0.9)
    assert period_totals(result) == [14] * 4


@pytest.mark.parametrize("label", ["Week #", "Week # of #"])
def test_one_answer_leaves_out_all_numbered_labels_in_place_of_dates(label):
    rows = [(day, 2) for day in DAYS]
    for week in 4, 3, 2, 1:
        rows.insert(7 * week, (label.replace("#", str(week)), 15))
    content = csv_text("date,qty", rows)
    message = question_about(content, period="week")
    assert f"--where 'date!={label}'" in message and "questions" not in message
    assert "(4 rows are like it)" in message
    assert period_totals(plan_csv(content, period="week", where=f"date!={label}")) == [14] * 4


def test_no_answer_is_offered_that_would_leave_out_good_dates():
    content = csv_text("date,qty", [(day, 2) for day in (*DAYS, "2024-01-32", "2024-01-33")])
    assert "#" not in question_about(content, period="week")
