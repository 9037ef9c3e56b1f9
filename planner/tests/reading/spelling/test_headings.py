"""Headings that mean a week, in any language, and those that do not."""

import pytest

from ...helpers import csv_text, plan_csv


@pytest.mark.parametrize(
    "heading", ["Wk", "CW", "Semaine", "semana", "YearWeek", "yyyyww", "Fiscal Wk", "Kalenderwoche"]
)
def test_every_word_for_a_week(heading):
    result = plan_csv(csv_text(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize("heading", ["Vecka", "År-vecka", "Номер недели", "Tydzień", "Hafta", "周"])
@pytest.mark.parametrize("spelling", ["2024-{:02}", "2024{:02}", "{:02}.2024"])
def test_the_word_for_a_week_in_any_language(heading, spelling):
    result = plan_csv(csv_text(f"{heading},qty", [(spelling.format(n), 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize(
    "heading", ["सप्ताह", "வாரம்", "สัปดาห์ที่", "Hét", "Het", "EV-HET", "Week van het jaar"]
)
def test_the_word_for_a_week_in_any_script(heading):
    result = plan_csv(csv_text(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2024-03-25"


@pytest.mark.parametrize("heading", ["Månad", "Месяц", "Ay", "月", "when", "Data", "Periodo"])
def test_no_other_heading_makes_weeks_of_months(heading):
    result = plan_csv(csv_text(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"


@pytest.mark.parametrize(
    "heading",
    ["महीना", "माह", "மாதம்", "মাস", "เดือน", "Maand van het jaar", "Het jaar", "Månad (4 veckor)"],
)
def test_a_heading_in_any_script_makes_no_weeks_of_months(heading):
    result = plan_csv(csv_text(f"{heading},qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"


def test_a_short_heading_is_no_word_for_a_week_without_its_accent():
    result = plan_csv(csv_text("OS,qty", [(f"2024-{n:02}", 30) for n in range(1, 13)]))
    assert str(result.order_date) == "2025-01-01"
