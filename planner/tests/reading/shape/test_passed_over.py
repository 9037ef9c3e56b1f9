"""Columns that are not read are named."""

import pandas as pd
import pytest

from ...helpers import DAYS, csv_text, plan_csv
from ..helpers import questions_about, totals_by_product


def test_columns_of_money_are_passed_over_by_name_and_products_are_not():
    header = "date,tea,tea price,Apple turnover,Total revenue,Shop profit,Total,late"
    days = pd.date_range("2024-01-01", periods=350).date
    rows = [(day, 2, 3, 4, 80, 7.25, 6, "" if n < 330 else 1) for n, day in enumerate(days)]
    plans = plan_csv(csv_text(header, rows), period="week", column="all")
    assert list(totals_by_product(plans)) == ["tea", "Apple turnover"]
    passed = ["tea price", "Total revenue", "Shop profit", "Total", "late"]
    assert plans.account.fields()["passed_over"] == passed and ", ".join(passed) in plans.text()
    assert [each["product"] for each in plans.skipped] == [{"column": "late"}]
    assert list(
        totals_by_product(plan_csv(csv_text(header, rows), period="week", column="tea,late"))
    ) == [
        "tea",
        "late",
    ]


def test_a_heading_that_is_no_known_period_is_asked_about():
    content = "sku,price,Jan-24,Feb-24,Mar-24,Avl_24\ntea,2.5,4,5,6,7"
    assert "under 'Avl_24' a period's" in questions_about(content, by="sku")
    assert plan_csv(content, by="sku", all_rows=True).account.passed_over == ["price", "Avl_24"]


@pytest.mark.parametrize(("heading", "cell"), [("rice", "10 kg"), ("Phone", 3), ("Total", 50)])
def test_a_column_that_may_be_a_product_is_skipped_by_name(heading, cell):
    content = csv_text(f"date,tea,jam,{heading}", [(day, 2, 3, cell) for day in DAYS])
    plans = plan_csv(content, period="week", column="all")
    assert [each["product"] for each in plans.skipped] == [{"column": heading}]


def test_a_column_can_be_added_to_all_or_picked_from_them():
    content = csv_text("date,tea,jam,Phone", [(day, 2, 3, 7) for day in DAYS])
    plans = plan_csv(content, period="week", column=["all", "Phone"])
    assert list(totals_by_product(plans)) == ["tea", "jam", "Phone"] and not plans.skipped
    assert (
        plan_csv(content, period="week", column="all", where="column=jam").read["column"] == "jam"
    )
