"""The orders as text."""

import re

import openpyxl
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import DAYS, plan_csv, tea_csv, tea_csv_with_column


def test_long_names_come_after_the_numbers():
    sales = pd.DataFrame({"sku": "very " * 30 + "long", "qty": [70, 70]})
    text = plan(sales, by="sku", service=0.97).text()
    assert " 68 " in next(line for line in text.splitlines() if "very" in line)[:60]
    assert "below the expected demand" in text


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_recent_sales_and_warnings_show_at_a_glance(tmp_path):
    weeks = pd.date_range("2024-01-01", periods=24, freq="7D")
    sales = pd.DataFrame({"tea": [9] * 20 + [8, 10, 12, 14], "rice": [50] * 16 + [0] * 8}, weeks)
    plans = plan(sales, column="all", period="week", service=0.9, forecast=True)
    header, tea, rice = (line.split() for line in plans.text().split("\n\n")[1].splitlines())
    assert header[2:4] == ["recent", "forecast"] and (tea[2], rice[2]) == ("11", "0")
    assert (header[-1], rice[-1]) == ("warning", "!") and "!" not in tea
    assert plans.to_frame().iloc[:, -2].to_dict() == {0: 11, 1: 0}
    plans.save(tmp_path / "orders.xlsx")
    header, tea, _ = openpyxl.load_workbook(tmp_path / "orders.xlsx").active.values
    assert header[-4:] == ("lasts_until", "recent_sales", "last_sold", "sales read")
    assert tea[-3] == 11


def test_no_sum_is_printed_below_zero_or_with_an_exponent():
    ledger = tea_csv((DAYS[3], 5000), rows=[(day, -2) for day in DAYS])
    text = plan_csv(ledger, period="week", negative_sales=True, returns="ignore").text()
    assert "with 56 units." in text and "-5,000 units: returns" in text
    cancelling = tea_csv_with_column(
        "kind", "a", *((DAYS[3], qty, "b") for qty in (0.1, 0.2, -0.3))
    )
    assert "3 rows, 0 units" in plan_csv(cancelling, period="week", where="kind!=b").text()
    dead = plan([200] * 30 + [0] * 150, service=0.97, forecast=True)
    assert "Forecast: 0 for" in dead.text() and not re.search(r"\de-", dead.text())
