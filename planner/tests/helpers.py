"""Sales, and ways to plan them, that the tests of several folders share."""

import io
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
from hypothesis import settings
from scipy import stats

from basestock import Model, power
from basestock.history import plan

ROOT = Path(__file__).resolve().parents[1]
RESTAURANT = ROOT / "data" / "yaz_daily_demand.csv"
BAKERY = ROOT / "data" / "bakery_daily_demand.csv"
KITCHEN = {"purchase_cost": 8, "holding_cost": 0.3, "shortage_cost": 12, "discount": 0.995}
FLAGS = [*(f"--{name.replace('_', '-')}={value}" for name, value in KITCHEN.items()), "--periods=8"]
QUICK = settings(max_examples=20, derandomize=True, deadline=None, database=None)


def model(demand, pattern=None, **costs):
    return Model(**costs, demand=demand, pattern=pattern or power(1))


def table(values, masses):
    return stats.rv_discrete(values=(values, masses))


# Four whole weeks, from Monday 2024-01-01.
DAYS = [date(2024, 1, 1) + timedelta(i) for i in range(28)]
# Totals for twelve weeks or months.
TWELVE_TOTALS = [88, 116, 84, 96, 87, 111, 108, 110, 104, 93, 86, 111]
# Twelve Fridays in a row.
FRIDAYS = [date(2024, 1, 5) + timedelta(7 * i) for i in range(12)]


def csv_text(header, rows):
    """The text of a CSV file with this header line and these rows."""
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def plan_csv(content, **options):
    """Plan from the text of a CSV file, for a service level of 95%."""
    return plan(io.StringIO(content), service=0.95, **options)


# Rows of date, sku and quantity: 2 of tea and 10 of rice on each of DAYS.
TEA_AND_RICE = [(day, sku, qty) for day in DAYS for sku, qty in (("tea", 2), ("rice", 10))]
# Rows of date and quantity: 2 on each of DAYS.
TWO_A_DAY = [(day, 2) for day in DAYS]
# The flags that plan each sku by the week.
BY_WEEK_AND_SKU = "--period week --by sku"


def tea_csv(*extra, rows=TWO_A_DAY):
    """A file of dates and quantities, with any extra rows at its end."""
    return csv_text("date,qty", [*rows, *extra])


def tea_and_rice_csv(*extra):
    """TEA_AND_RICE as a file, with any extra rows at its end."""
    return csv_text("date,sku,qty", [*TEA_AND_RICE, *extra])


def tea_csv_with_column(heading, usual, *extra):
    """TWO_A_DAY as a file, with a third column that holds `usual`, and any extra rows."""
    return csv_text(f"date,qty,{heading}", [*((*row, usual) for row in TWO_A_DAY), *extra])


# How a column may spell the day of a sale, by its headings.
DATE_SPELLINGS = {
    "Sold on": "{:%Y-%m-%d}",
    "Time": "{:%d.%m.%Y} 12:28",
    "Year,Month,Day": "{:%Y,%m,%d}",
    "Week": "{:%G-W%V}",
    "Fecha": "{:%d/%m/%Y} 12:28 hs.",
    "Venta": "{:%d/%m/%Y} 9:15 uur",
}


def csv_dated_by(days_by_heading):
    """A file with these days under each heading, spelt as in DATE_SPELLINGS, and 2 sold a row."""
    cells = [map(DATE_SPELLINGS[heading].format, days) for heading, days in days_by_heading.items()]
    return csv_text(
        ",".join([*days_by_heading, "qty"]), [(*row, 2) for row in zip(*cells, strict=True)]
    )


def ten_a_day(first, last, open_on=range(7)):
    """Sales of 10 on each day from `first` to `last` whose weekday is in `open_on`."""
    days = pd.date_range(first, last)
    return pd.Series(10, days[days.day_of_week.isin(open_on)])


def plan_for_service(sales, **options):
    """Plan for a service level of 97%."""
    return plan(sales, service=0.97, **options)


def plan_restaurant(column="steak", period="week", **options):
    """Plan one ingredient of the restaurant's real sales, on the whole past, for eight periods."""
    options = {"forecast": False} | options
    return plan(RESTAURANT, **KITCHEN, periods=8, column=column, period=period, **options)


# Three years of weekly sales with a mean of 100.
STEADY_SALES = np.random.default_rng(0).poisson(100, 156)


def dated_series(values, step):
    """The values as a series from Monday 2021-01-04, a pandas frequency of `step` apart."""
    return pd.Series(values, pd.date_range("2021-01-04", periods=len(values), freq=step))


def forecast_weekly(sales, **options):
    """Plan by the week with a forecast. Plain numbers are taken as weekly totals."""
    sales = dated_series(sales, "7D") if np.ndim(sales) == 1 else sales
    if isinstance(sales.index, pd.DatetimeIndex):
        options = {"end": sales.index[-1]} | options  # so that closing zeros are real
    return plan(sales, period="week", service=0.97, forecast=True, **options)


def as_log(table):
    """A table with a column for each product as rows of date, sku and quantity, without zeros."""
    rows = table.rename_axis(index="date", columns="sku").stack().rename("qty")
    return rows[rows > 0]


def marked_products(plans):
    """The first word of each line that the text marks with a warning."""
    return [line.split()[0] for line in plans.text().splitlines() if line.endswith("!")]


def products_warned_of(plans, words):
    """The names of the products that have a warning with these words."""
    return [each.name for each in plans if any(words in text for text in each.warnings)]


def weekly_shop(factors, sizes=(100, 200, 60, 150)):
    """A table of weeks by products, whose mean sales are each week's factor times their size."""
    sold = np.random.default_rng(0).poisson(np.outer(factors, sizes))
    names = ["tea", "red rice", "oil", "salt"][: len(sizes)]
    return pd.DataFrame(sold, dated_series(factors, "7D").index, names).rename_axis("week")


def office_sales(weeks=40):
    """Daily sales of about 60 a week, on weekdays."""
    days = pd.date_range("2024-01-01", periods=7 * weeks)
    return pd.Series(np.random.default_rng(0).poisson(12 * (days.day_of_week < 5)), days)


def forecast_order(sales, period="week", **options):
    """The order that a forecast of these sales leads to."""
    return plan(sales, period=period, forecast=True, service=0.97, **options).order_quantity


# The options that ask for a forecast, at a service level of 97%.
FORECAST_OPTIONS = {"forecast": True, "service": 0.97}
# What the warning about a closure says.
TAKEN_AS_CLOSED = "taken as closed"


def daily_shop(first, last, *pauses, means=(20, 4, 2, 1)):
    """A column of daily sales for each mean, with none in each pause of (first day, last day)."""
    days = pd.date_range(first, last)
    sold = np.random.default_rng(0).poisson(means, (len(days), len(means)))
    sales = pd.DataFrame(sold, days).add_prefix("good ")
    for start, end in pauses:
        sales.loc[start:end] = 0
    return sales


def forecast_from_log(sales, period="week", **options):
    """Forecast a table of sales as a log, in which a day without a sale has no row."""
    reading = {"by": "sku", "missing_days_closed": True, "end": sales.index[-1]}
    return plan(as_log(sales), period=period, **reading, **FORECAST_OPTIONS | options)


def forecast_from_table(sales, period="week", **options):
    """Forecast each column of a table of sales."""
    options = {"end": sales.index[-1]} | options
    return plan(sales, column="all", period=period, **FORECAST_OPTIONS | options)


def warnings_with(plans, words):
    """The warnings that hold these words."""
    return [text for text in plans.warnings if words in text]


# The costs that ask for a plan under lost sales.
LOST_SALES_COSTS = {"holding_cost": 0.2, "lost_sale_cost": 1}
# Names of products, some of which a spreadsheet would take for numbers or formulas.
AWKWARD_NAMES = ["tea", "00123", "=1+1", "1E5", "Köfte", "7"]
# Three periods of sales for each of them.
AWKWARD_SALES_CSV = "sku,qty\n" + "".join(
    f"{name},{qty}\n" for qty in (10, 20, 30) for name in AWKWARD_NAMES
)
# A --products file for those sales, with empty cells, a bad cell and a product without sales.
STOCK_LIST_CSV = """Stock list

SKU;On hand;on order;Lead time;Pack size;service;Supplier
TEA ;4,5;2;1;12;97 %;Smith
00123;;;;;;
=1+1;plenty;;;;;
salt;3;;;;;
"""
# 64 weeks of daily sales, with a busy Friday and Saturday and none on Sunday.
REPLAY_DAYS = pd.date_range("2021-01-04", periods=7 * 64)
REPLAY_SALES = pd.Series(
    np.random.default_rng(0).poisson(np.resize([5, 5, 9, 5, 20, 30, 0], len(REPLAY_DAYS))),
    REPLAY_DAYS,
)
