"""A second column of dates that agrees gives way, or is asked about."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

SKUS = ["tea", "rice", "jam", "oil", "salt"]
FREQUENCIES = {"week": "W", "month": "M"}
LABELS = {"W": "%G-W%V", "M": "%Y-%m"}
# Ways to name a day's week or month, by the column's heading.
PERIOD_COLUMNS = {
    "Period": lambda periods: periods.dt.start_time.dt.strftime(LABELS[periods[0].freqstr[0]]),
    "Starting": lambda periods: periods.dt.start_time.dt.date,
    "Ending": lambda periods: periods.dt.end_time.dt.date,
}


def daily_log(period, last_day):
    """A row for each day and product, with the day's period and its number within that."""
    days = pd.date_range("2024-07-01", last_day)
    rows = pd.MultiIndex.from_product([days, SKUS], names=["day", "sku"]).to_frame(index=False)
    rows["qty"] = np.random.default_rng(0).integers(1, 20, len(rows))
    rows["period"] = rows["day"].dt.to_period(FREQUENCIES[period])
    rows["nth"] = (rows["day"] - rows["period"].dt.start_time).dt.days
    return rows


def twice_a_period(rows):
    return rows[rows["nth"].isin([0, 3])]


def standing_orders(rows):
    return rows[rows["nth"] == rows["sku"].map(SKUS.index)]


def totals(rows):
    """Each is dated by the last day that it covers."""
    sums = rows.groupby(["period", "sku"], sort=False).agg({"day": "max", "qty": "sum"})
    return sums.reset_index()


def with_both(rows, heading, time="", days_first=False):
    """A table with the days under 'Day', and their periods under this heading."""
    rows = rows.reset_index(drop=True)
    dates = {
        heading: PERIOD_COLUMNS[heading](rows["period"]),
        "Day": rows["day"].dt.strftime(f"%d %b %Y{time}"),
    }
    columns = dict(reversed(dates.items())) if days_first else dates
    return pd.DataFrame(columns).join(rows.drop(columns=["day", "period", "nth"], errors="ignore"))


def planned(table, period, **options):
    reading = {"by": "sku", "column": "qty", "missing_days_closed": True}
    return plan(table, period=period, service=0.95, **reading, **options)


def check(table, period, right, other, is_plain, **options):
    """The plan is that of the `right` column alone: at once, or after the answer."""
    answer = {}
    if not is_plain:
        with pytest.raises(ValueError, match=f"--date-column '?{right}"):
            planned(table, period, **options)
        answer = {"date_column": right}
    alone = planned(table.drop(columns=other), period, **options)
    assert orders(planned(table, period, **answer, **options)) == orders(alone)


def orders(plans):
    return [(each.order_quantity, each.order_date, each.read["periods"]) for each in plans]


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("heading", PERIOD_COLUMNS)
@pytest.mark.parametrize("days_first", [False, True])
@pytest.mark.parametrize(
    ("kind", "time", "last_day", "is_plain"),
    [
        (lambda rows: rows, " 18:30", "2025-09-03", True),
        (totals, "", "2025-08-31", True),
        (totals, " 23:59", "2025-09-03", False),
        (twice_a_period, "", "2025-09-03", False),
    ],
    ids=["a daily log", "totals", "a short last total", "twice a period"],
)
def test_the_plan_is_that_of_the_days(kind, time, last_day, is_plain, days_first, heading, period):
    table = with_both(kind(daily_log(period, last_day)), heading, time, days_first)
    check(table, period, "Day", heading, is_plain)


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("heading", PERIOD_COLUMNS)
def test_standing_orders_are_asked_about(period, heading):
    table = with_both(standing_orders(daily_log(period, "2025-08-31")), heading)
    check(table, period, "Day", heading, is_plain=False)


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("column", ["Store", "Myymälä"])
@pytest.mark.parametrize("stores", [2, 3, 5])
def test_totals_that_stores_enter_on_different_days_make_no_log(period, column, stores):
    rows = totals(daily_log(period, "2025-08-31"))
    entered = [
        rows.assign(day=rows["day"] - pd.Timedelta(days=n), **{column: f"no. {n}"})
        for n in range(stores)
    ]
    check(
        with_both(pd.concat(entered), "Period"),
        period,
        "Period",
        "Day",
        is_plain=False,
        all_rows=True,
    )


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("variants", [2, 3, 4])
def test_the_last_sale_of_each_variant_makes_no_log(period, variants):
    rows = totals(daily_log(period, "2025-08-31"))
    rows = pd.concat([rows.assign(Code=rows["sku"] + str(n)) for n in range(variants)])
    rows["day"] -= pd.to_timedelta(np.random.default_rng(0).integers(6, size=len(rows)), "D")
    table = with_both(rows, "Starting").rename(columns={"Day": "Last sold"})
    check(table, period, "Starting", "Last sold", is_plain=False, all_rows=True)


def test_weekdays_and_order_numbers_name_no_stores():
    rows = daily_log("week", "2025-09-03")
    rows = rows.assign(Viikonpäivä=rows["day"].dt.day_name(), Item=rows.index + 1000)
    check(with_both(rows, "Starting"), "week", "Day", "Starting", is_plain=True)


@pytest.mark.parametrize("period", FREQUENCIES)
def test_a_log_of_working_days_is_plain_under_any_heading(period):
    rows = daily_log(period, "2025-09-03").query("day.dt.day_of_week < 5")
    table = with_both(rows, "Starting").rename(columns={"Day": "Päivä"})
    check(table, period, "Päivä", "Starting", is_plain=True)


@pytest.mark.parametrize("heading", ["Starting", "Ending"])
def test_a_log_keeps_its_days_beside_weeks_that_are_cut_to_the_file(heading):
    rows = daily_log("week", "2025-09-03").iloc[10:]
    table = with_both(rows, heading)
    table[heading] = table[heading].clip(rows["day"].min().date(), rows["day"].max().date())
    check(table, "week", "Day", heading, is_plain=True)


def test_totals_with_short_ends_are_asked_about():
    rows = daily_log("week", "2025-09-03").iloc[10:].groupby(["period", "sku"], sort=False)
    table = rows.agg(From=("day", "min"), To=("day", "max"), qty=("qty", "sum")).droplevel("period")
    check(table, "week", "To", "From", is_plain=False)
