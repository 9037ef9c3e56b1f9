"""The names of months and weekdays in other languages."""

from datetime import date, timedelta

import pandas as pd
import pytest
from babel.dates import format_date

from ...helpers import csv_text, plan_csv
from ..helpers import period_totals, totals_by_product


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
    found = period_totals(plan_csv("\n".join(["date;qty", *rows]), period="day"))
    assert found == [day.month for day in days]


def test_months_as_headings_in_another_language():
    plans = plan_csv("sku,wrzesień,październik,listopad,grudzień\ntea,1,2,3,4", by="sku")
    assert totals_by_product(plans) == {"tea": [1, 2, 3, 4]}


@pytest.mark.parametrize("months", [6, 18])
def test_chinese_months_as_headings(months):
    names = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
    headings = [f"{names[n % 12]}月 {2023 + n // 12}" for n in range(months)]
    (result,) = plan_csv(
        csv_text(",".join(["sku", *headings]), [["tea", *range(months)]]), by="sku"
    )
    assert period_totals(result) == list(range(months)) and result.read["first_day"] == "2023-01-01"


@pytest.mark.parametrize(
    ("spelling", "following"),
    [("EEEE, d MMMM y", "2024-11-29"), ("d MMMM y", None)],
)
def test_one_language_is_chosen_or_the_run_stops(spelling, following):
    days = pd.date_range("2024-11-01", "2024-11-28")
    content = "data;qty\n" + "".join(f"{format_date(day, spelling, 'pl')};5\n" for day in days)
    if following:
        assert str(plan_csv(content, period="day").order_date) == following
    else:
        with pytest.raises(ValueError, match="October in Croatian and November in Polish"):
            plan_csv(content, period="day")


def test_a_weekday_that_is_spelt_like_march_is_still_a_weekday():
    content = "fecha;qty\nlun 3-10-2022;1\nmar 4-10-2022;2\nmié 5-10-2022;3"
    assert period_totals(plan_csv(content, period="day", date_order="dmy")) == [1, 2, 3]
