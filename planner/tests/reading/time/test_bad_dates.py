"""Columns that are headed as dates and cannot be read."""

import pytest

from ...helpers import DAYS, csv_text, plan_csv
from .helpers import date_column_warnings


def test_dates_that_cannot_be_read_are_named_with_a_cell():
    content = csv_text("Fecha,qty", [(f"{day:%d.%m.%Y} (caja 2)", 2) for day in DAYS * 2])
    words = "the dates in 'Fecha' cannot be read, such as '01.01.2024 (caja 2)' in row 2"
    with pytest.raises(ValueError) as error:
        plan_csv(content, period="week")
    assert words in str(error.value) and "leave --period out" not in str(error.value)
    assert any(words in text for text in plan_csv(content).warnings)
    assert not any(words in text for text in plan_csv(content, period="row").warnings)


def test_labels_under_a_heading_for_dates_may_still_count_the_rows():
    content = csv_text("date,qty", [(f"Market {n}", 5) for n in range(1, 25)])
    assert not plan_csv(content).warnings
    with pytest.raises(ValueError, match=r"'date'.*'Market 1'.*or leave --period out"):
        plan_csv(content, period="week")


@pytest.mark.parametrize("heading", ["Price tag", "Updated by"])
def test_not_every_code_is_a_date_that_cannot_be_read(heading):
    assert not plan_csv(
        csv_text(f"{heading},qty", [(f"T-1002{n:02}", 5) for n in range(24)])
    ).warnings


@pytest.mark.parametrize(("time", "is_rival"), [("{:%a %b %d %Y} GMT (CET)", True), ("n/a", False)])
def test_dates_that_cannot_be_read_are_a_rival(time, is_rival):
    rows = [(time.format(day), day, 2) for day in DAYS]
    content = csv_text("Order date,Ship date,qty", rows)
    assert bool(date_column_warnings(plan_csv(content, period="week"))) == is_rival
    assert not date_column_warnings(plan_csv(content, period="week", date_column="Ship date"))
