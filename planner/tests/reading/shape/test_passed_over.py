"""Columns that are not read are named."""

import pandas as pd

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import totals_by_product


def test_columns_of_money_are_passed_over_by_name_and_products_are_not():
    header = "date,tea,tea price,Apple turnover,Total revenue,Shop profit,Total,late"
    days = pd.date_range("2024-01-01", periods=350).date
    rows = [(day, 2, 3, 4, 80, 7.25, 6, "" if n < 330 else 1) for n, day in enumerate(days)]
    plans = plan_csv(csv_text(header, rows), period="week", column="all")
    assert list(totals_by_product(plans)) == ["tea", "Apple turnover"]
    passed = ["tea price", "Total revenue", "Shop profit", "Total", "late"]
    assert plans.account.fields()["passed_over"] == passed and ", ".join(passed) in plans.text()
    assert "'Shop profit', 'late';" in plans.warnings[0]
    assert list(
        totals_by_product(plan_csv(csv_text(header, rows), period="week", column="tea,late"))
    ) == [
        "tea",
        "late",
    ]


def test_a_heading_that_is_no_known_period_is_named():
    plans = plan_csv("sku,price,Jan-24,Feb-24,Mar-24,Avl_24\ntea,2.5,4,5,6,7", by="sku")
    assert plans.account.passed_over == ["price", "Avl_24"] and "'Avl_24';" in plans.warnings[0]


def test_a_product_with_units_in_its_cells_is_named():
    content = csv_text("date,tea,rice", [(day, 2, "10 kg") for day in DAYS])
    assert "'rice';" in plan_csv(content, period="week", column="all").warnings[0]
