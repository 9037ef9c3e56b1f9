"""Files, and ways to read them, that the tests of reading share."""

from datetime import date, timedelta
from types import SimpleNamespace

import pytest

from basestock.history import plan
from basestock.history.reading.asking import read_sales
from basestock.history.reading.options import ReadingOptions

from ..helpers import plan_csv

# The first day of each month of 2023.
MONTH_STARTS = [date(2023, month, 1) for month in range(1, 13)]


def period_totals(result):
    """What one plan's product sold in each period."""
    return result.outlook.totals.tolist()


def totals_by_product(plans):
    """What each product sold in each period, by its name."""
    return {each.name: period_totals(each) for each in plans}


# The weekly totals of TEA_AND_RICE.
TEA_AND_RICE_WEEKS = {"tea": [14] * 4, "rice": [70] * 4}


def plan_skus_weekly(content, **options):
    """Plan each sku by the week, from the text of a CSV file."""
    return plan_csv(content, period="week", by="sku", **options)


def refusal_of(content, **options):
    """The message with which a weekly plan of each sku is refused."""
    with pytest.raises(ValueError) as error:
        plan_skus_weekly(content, **options)
    return str(error.value)


# The days and quantities of the clean file.
CLEAN_DAYS = [date(2024, 1, 1) + timedelta(i) for i in range(21)]
CLEAN_QUANTITIES = [850.5 + 61.25 * (i * 5 % 8) for i in range(21)]


def clean_csv(delimiter=",", day="{:%Y-%m-%d}".format, number=str, header=("date", "Köfte")):
    """The clean file, or the same sales with another delimiter, header or spelling."""
    lines = [header, *zip(map(day, CLEAN_DAYS), map(number, CLEAN_QUANTITIES), strict=True)]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def read_records(path, **options):
    """The first product's quantities, days and row numbers, and what was dropped from the file."""
    sales = read_sales(path, ReadingOptions.given(**{"period": "row"} | options))
    table = sales.entries[sales.entries["product"] == 0].reset_index()
    dropped = sales.histories[0].dropped
    return SimpleNamespace(
        quantities=table.quantity, days=table.day, rows=table.row, dropped=dropped
    )


def plan_weekly(sales, **options):
    """Plan by the week, for a service level of 97%."""
    return plan(sales, service=0.97, period="week", **options)


def questions_about(content, **options):
    """What a plan of this CSV text asks, be it by stopping or by skipping products; or ''."""
    try:
        plans = plan_csv(content, **options)
    except ValueError as error:
        return str(error)
    return "\n".join(each["reason"] for each in getattr(plans, "skipped", []))


WEEKLY_SKUS = {"period": "week", "by": "sku"}
