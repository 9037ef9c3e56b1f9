"""A second column of dates that agrees never spoils the plan in silence."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from .helpers import date_column_warnings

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
    plans = planned(table, period)
    assert orders(plans) == orders(planned(table.drop(columns=heading), period))
    assert bool(date_column_warnings(plans)) != is_plain


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("heading", PERIOD_COLUMNS)
@pytest.mark.parametrize("time", ["", " 18:30"])
def test_standing_orders_draw_a_warning_whose_advice_is_right(period, heading, time):
    table = with_both(standing_orders(daily_log(period, "2025-08-31")), heading, time)
    (warning,) = date_column_warnings(planned(table, period))
    assert "--date-column Day" in warning and f"--date-column {heading}" in warning
    advised = planned(table, period, date_column="Day")
    assert orders(advised) == orders(planned(table.drop(columns=heading), period))
    assert not date_column_warnings(advised)


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize(("time", "column"), [(" 10:17 admin", "Laden"), (" 10:17", "Store")])
@pytest.mark.parametrize("stores", [3, 5])
def test_totals_that_stores_enter_on_different_days_draw_a_warning(period, time, column, stores):
    rows = totals(daily_log(period, "2025-08-31"))
    entered = [
        rows.assign(day=rows["day"] - pd.Timedelta(days=n), **{column: f"no. {n}"})
        for n in range(stores)
    ]
    table = with_both(pd.concat(entered), "Period", time).rename(columns={"Day": "Updated"})
    (warning,) = date_column_warnings(planned(table, period))
    assert f"total of a whole {period}, give --date-column Period" in warning


def totals_with_the_last_sale(period, stores, column):
    """Each store's totals, with some missing, dated by any of the period's last six days."""
    generator = np.random.default_rng(0)
    rows = totals(daily_log(period, "2025-08-31"))
    rows = pd.concat([rows.assign(**{column: f"no. {n}"}) for n in range(stores)])
    rows["day"] -= pd.to_timedelta(generator.integers(6, size=len(rows)), "D")
    return with_both(rows[generator.random(len(rows)) < 0.9], "Starting")


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("column", ["Store", "Myymälä"])
def test_two_stores_days_make_no_log(period, column):
    table = totals_with_the_last_sale(period, 2, column)
    assert orders(planned(table, period)) == orders(planned(table.drop(columns="Day"), period))


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("column", ["Store", "Myymälä"])
def test_many_stores_days_make_no_plain_log(period, column):
    (warning,) = date_column_warnings(planned(totals_with_the_last_sale(period, 6, column), period))
    assert f"total of a whole {period}, give --date-column Starting" in warning


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize(("repeated", "dated_by"), [(1, "Starting"), (None, "Day")])
def test_second_entries_of_totals_make_no_plain_log(period, repeated, dated_by):
    rows = totals(daily_log(period, "2025-08-31"))
    rows["day"] -= pd.to_timedelta(rows["sku"].map(SKUS.index), "D")
    again = rows[:repeated].assign(day=rows["day"][:repeated] - pd.Timedelta(days=1))
    plans = planned(with_both(pd.concat([rows, again]), "Starting"), period)
    assert plans.account.dated_by == [dated_by] and date_column_warnings(plans)


def test_weekdays_and_order_numbers_name_no_stores():
    rows = daily_log("week", "2025-09-03")
    rows = rows.assign(Viikonpäivä=rows["day"].dt.day_name(), Item=rows.index + 1000)
    assert not date_column_warnings(planned(with_both(rows, "Starting"), "week"))


def test_weeks_that_are_split_at_a_months_end_make_no_log():
    rows = daily_log("week", "2025-08-31")
    parts = rows.groupby(["period", rows["day"].dt.month.rename("month"), "sku"], sort=False)
    rows = parts.agg({"day": "max", "qty": "sum"}).droplevel("month").reset_index()
    table = with_both(rows, "Starting").rename(columns={"Day": "Posting date"})
    assert planned(table, "week").account.dated_by == ["Starting"]


@pytest.mark.parametrize("period", FREQUENCIES)
@pytest.mark.parametrize("variants", [2, 3, 4])
def test_the_last_sale_of_each_variant_never_makes_a_log_in_silence(period, variants):
    table = totals_with_the_last_sale(period, variants, "Code")
    table["Code"] += table["sku"]
    plans = planned(table.rename(columns={"Day": "Last sold"}), period)
    assert plans.account.dated_by == ["Starting"] or variants > 2
    assert "--date-column Starting" in date_column_warnings(plans)[0]


@pytest.mark.parametrize("period", FREQUENCIES)
def test_a_log_of_working_days_is_plain_under_any_heading(period):
    rows = daily_log(period, "2025-09-03").query("day.dt.day_of_week < 5")
    table = with_both(rows, "Starting").rename(columns={"Day": "Päivä"})
    assert not date_column_warnings(planned(table, period))


@pytest.mark.parametrize("days_first", [False, True])
@pytest.mark.parametrize("heading", ["Starting", "Ending"])
def test_a_log_keeps_its_days_beside_weeks_that_are_cut_to_the_file(heading, days_first):
    rows = daily_log("week", "2025-09-03").iloc[10:]
    table = with_both(rows, heading, days_first=days_first)
    table[heading] = table[heading].clip(rows["day"].min().date(), rows["day"].max().date())
    plans = planned(table, "week")
    assert plans.account.dated_by == ["Day"] and not date_column_warnings(plans)


def test_a_short_last_total_counts_for_more_than_a_short_first():
    rows = daily_log("week", "2025-09-03").iloc[10:].groupby(["period", "sku"], sort=False)
    table = rows.agg(From=("day", "min"), To=("day", "max"), qty=("qty", "sum")).droplevel("period")
    plans = planned(table, "week")
    assert plans.account.dated_by == ["To"] and date_column_warnings(plans)


@pytest.mark.parametrize("heading", ["Period", "Starting"])
def test_a_stalls_saturdays_are_not_taken_for_weeks_in_silence(heading):
    rows = daily_log("week", "2025-08-31").query("nth == 5 and sku == 'tea'")
    table = with_both(rows, heading, " 13:00")
    result = plan(table, period="week", service=0.95, missing_days_closed=True)
    assert "has the days of the sales" in date_column_warnings(result)[0]


def test_totals_without_their_zeros_are_no_plain_log():
    rows = standing_orders(daily_log("week", "2025-08-31")).iloc[1:]
    assert date_column_warnings(planned(with_both(rows, "Period"), "week"))
