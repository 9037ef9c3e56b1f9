"""A closed shop says nothing about demand. An off season, or a quiet shop, does."""

import numpy as np
import pandas as pd
import pytest

from benchmarks import pauses as benchmark

from ..helpers import (
    TAKEN_AS_CLOSED,
    daily_shop,
    forecast_from_log,
    forecast_from_table,
    marked_products,
    warnings_with,
)
from .helpers import orders_by_product

CLOSED_SUMMERS = [(f"{year}-07-01", f"{year}-08-31") for year in (2022, 2023, 2024)]


@pytest.mark.parametrize("planned", [forecast_from_log, forecast_from_table])
@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize("last_day", ["2024-08-25", "2024-08-29", "2024-09-30"])
def test_a_closure_is_planned_as_if_it_were_skipped(planned, period, last_day):
    sales = daily_shop("2024-01-01", last_day, ("2024-07-18", "2024-08-25"))
    plans = planned(sales, period)
    skipped = planned(sales, period, skip="2024-07-18..2024-08-25")
    assert orders_by_product(plans) == orders_by_product(skipped)
    days = {"day": 1, "week": 7, "month": 30.5}[period]
    assert {each.name: each.mean for each in plans}["good 0"] == pytest.approx(20 * days, rel=0.25)
    (warning,) = warnings_with(plans, TAKEN_AS_CLOSED)
    assert "from 2024-07-18 to 2024-08-25" in warning
    assert (
        not warnings_with(plans, "--end")
        and not marked_products(plans)
        and not warnings_with(skipped, TAKEN_AS_CLOSED)
    )


@pytest.mark.parametrize(("step", "period"), [("W", "week"), ("MS", "month")])
def test_a_closure_in_a_table_of_totals(step, period):
    sales = (
        daily_shop("2023-01-02", "2024-08-25", ("2024-07-01", "2024-08-25")).resample(step).sum()
    )
    plans = forecast_from_table(sales, period)
    assert plans.plans[0].mean == pytest.approx(sales.iloc[1:15, 0].mean(), rel=0.1)
    assert warnings_with(plans, TAKEN_AS_CLOSED) and not warnings_with(plans, "--end")


def test_a_closure_changes_neither_what_was_read_nor_a_plan_without_a_forecast():
    sales = daily_shop("2024-01-01", "2024-08-25", ("2024-07-15", "2024-08-25"))
    weeks = sales["good 0"].resample("W").sum()
    plain = forecast_from_table(sales, forecast=False)
    assert not warnings_with(plain, TAKEN_AS_CLOSED) and plain.plans[0].mean == pytest.approx(
        weeks.mean()
    )
    read = forecast_from_table(sales).plans[0].read
    assert (read["periods"], read["mean_demand"]) == (len(weeks), pytest.approx(weeks.mean()))


def test_an_old_closure_is_left_out_without_a_warning():
    sales = daily_shop("2024-01-01", "2024-08-25", ("2024-05-01", "2024-06-15"))
    assert not forecast_from_table(sales).warnings
    assert orders_by_product(forecast_from_table(sales)) == orders_by_product(
        forecast_from_table(sales, skip="2024-05-01..2024-06-15")
    )


@pytest.mark.parametrize(("days", "is_closure"), [(13, False), (14, True), (97, True), (98, False)])
def test_a_closure_lasts_from_two_weeks_to_three_months(days, is_closure):
    sales = daily_shop("2024-01-01", "2024-11-24")
    sales.iloc[-days:] = 0
    assert bool(warnings_with(forecast_from_table(sales), TAKEN_AS_CLOSED)) == is_closure


def test_two_products_may_just_be_out_of_stock():
    sales = daily_shop("2024-01-01", "2024-08-25", ("2024-07-15", "2024-08-25"), means=(20, 9))
    assert not warnings_with(forecast_from_table(sales), TAKEN_AS_CLOSED)


@pytest.mark.parametrize("planned", [forecast_from_log, forecast_from_table])
@pytest.mark.parametrize("last_sale", ["2024-09-15", "2024-10-31", "2024-11-10"])
def test_an_off_season_is_no_closure_even_in_its_first_weeks(planned, last_sale):
    winters = ("2023-11-01", "2024-03-15"), (last_sale, "2024-12-15")
    plans = planned(daily_shop("2023-03-20", "2024-12-15", *winters))
    assert not warnings_with(plans, TAKEN_AS_CLOSED) and max(orders_by_product(plans).values()) == 0


def test_a_short_first_season_is_over_once_the_pause_is_longer():
    plans = forecast_from_log(daily_shop("2024-12-02", "2025-02-16", ("2025-01-01", "2025-02-16")))
    assert max(orders_by_product(plans).values()) == 0


def test_a_shop_that_has_not_opened_yet_is_not_closed():
    assert not warnings_with(
        forecast_from_table(daily_shop("2024-01-01", "2024-04-14", ("2024-01-01", "2024-02-15"))),
        TAKEN_AS_CLOSED,
    )


@pytest.mark.parametrize("kind", ["intermittent", "one customer"])
def test_a_quiet_shop_is_seldom_taken_for_closed(kind):
    random = np.random.default_rng(0)
    weeks = pd.date_range("2023-01-02", periods=80, freq="7D")
    taken = 0
    for _ in range(40):
        sold = random.poisson(0.12, (80, 30))
        if kind == "one customer":
            sold = random.poisson(20, (80, 5)) * (random.random((80, 1)) < 0.6)
        taken += bool(
            warnings_with(
                forecast_from_table(pd.DataFrame(sold, weeks).add_prefix("good ")), TAKEN_AS_CLOSED
            )
        )
    assert taken <= 2


def test_a_fortnight_without_a_sale_is_chance_among_a_few_intermittent_products():
    weeks = pd.date_range("2023-01-02", periods=60, freq="7D")
    sold = np.random.default_rng(0).poisson(0.12, (60, 30))
    sold[-3:] = 0
    sold[-3, 0] = 1
    assert not warnings_with(
        forecast_from_table(pd.DataFrame(sold, weeks).add_prefix("good ")), TAKEN_AS_CLOSED
    )


@pytest.mark.parametrize(
    ("period", "last_day", "when_open"), [("month", "06-30", 620), ("week", "07-21", 140)]
)
def test_a_closure_that_comes_each_year_is_foreseen(period, last_day, when_open):
    plans = forecast_from_table(
        daily_shop("2022-01-03", f"2024-{last_day}", *CLOSED_SUMMERS), period
    )
    assert plans.plans[0].mean < 0.15 * when_open and not warnings_with(plans, TAKEN_AS_CLOSED)


@pytest.mark.parametrize("reopening", ["08-19", "09-02"])
def test_a_yearly_closure_may_end_earlier_than_before(reopening):
    sales = daily_shop("2022-01-03", f"2024-{reopening}", *CLOSED_SUMMERS).iloc[:-1]
    plans = forecast_from_table(sales)
    assert plans.plans[0].mean == pytest.approx(140, rel=0.15) and warnings_with(
        plans, TAKEN_AS_CLOSED
    )


def test_last_years_closure_in_the_low_season_is_no_peak():
    days = pd.date_range("2022-06-01", "2024-01-07")
    season = 1 - 0.8 * np.cos(2 * np.pi * (days.day_of_year - 20) / 365)
    sold = np.random.default_rng(0).poisson(np.outer(season, (20, 4, 2, 1)))
    sales = pd.DataFrame(sold, days).add_prefix("good ")
    sales.loc["2023-01-02":"2023-02-12"] = 0
    assert forecast_from_table(sales).plans[0].mean == pytest.approx(28, rel=0.5)


def test_a_stray_sale_does_not_turn_an_off_season_into_closures():
    sales = daily_shop("2024-04-01", "2025-01-26", ("2024-10-01", "2025-01-26"))
    sales.loc["2024-11-28", "good 0"] = 2
    plans = forecast_from_table(sales)
    assert not warnings_with(plans, TAKEN_AS_CLOSED) and plans.plans[0].mean < 1


@pytest.mark.parametrize("first", ["2022-01-03", "2023-01-02"])
@pytest.mark.parametrize(
    ("period", "last_day", "when_open"), [("month", "07-31", 620), ("week", "08-04", 140)]
)
def test_no_full_order_in_the_middle_of_a_yearly_closure(first, period, last_day, when_open):
    plans = forecast_from_table(daily_shop(first, f"2024-{last_day}", *CLOSED_SUMMERS), period)
    assert plans.plans[0].mean < 0.15 * when_open


@pytest.mark.parametrize("kind", benchmark.KINDS)
def test_a_rhythm_of_pauses_is_told_from_a_closure(kind):
    wrong, skipped = benchmark.wrong_and_skipped(kind, seed=0, shops=20)
    assert wrong <= benchmark.MOST_WRONG and not skipped


def test_a_shop_that_ships_on_ten_days_a_month_orders_for_ten_days():
    sales = daily_shop("2024-01-01", "2024-12-31", means=(60, 20, 12, 8))
    sales[sales.index.day > 10] = 0
    plans = forecast_from_log(sales, "month")
    assert 600 <= orders_by_product(plans)["good 0"] <= 700 and not warnings_with(
        plans, TAKEN_AS_CLOSED
    )


@pytest.mark.parametrize("planned", [forecast_from_log, forecast_from_table])
def test_a_week_off_does_not_cancel_a_closure(planned):
    christmas = "2023-12-25", "2023-12-31"
    sales = daily_shop("2023-10-02", "2024-08-18", christmas, ("2024-08-05", "2024-08-18"))
    skipped = planned(sales, skip="2024-08-05..2024-08-18")
    assert orders_by_product(planned(sales)) == orders_by_product(skipped)


def test_a_school_may_close_for_over_a_quarter_of_the_time():
    starts = pd.to_datetime(["2023-10-16", "2023-12-18", "2024-02-12", "2024-04-08"])
    holidays = [(start, start + pd.Timedelta(days=20)) for start in starts]
    sales = daily_shop("2023-09-04", "2024-09-01", *holidays, ("2024-07-08", "2024-09-01"))
    assert forecast_from_table(sales).plans[0].mean == pytest.approx(140, rel=0.1)


def monthly_totals_with_holidays():
    """Two years of monthly totals, in which each August and December is empty."""
    closed = [(f"{year}-{month}",) * 2 for year in (2023, 2024) for month in ("08", "12")]
    return daily_shop("2023-05-01", "2025-01-31", *closed).resample("MS").sum()


def weekly_totals_with_many_weeks_off():
    """Every sixth week is empty, and so are the six before the last."""
    sales = daily_shop("2024-01-01", "2024-11-24").resample("W").sum()
    sales.iloc[2:-8:6] = 0
    sales.iloc[-7:-1] = 0
    return sales


@pytest.mark.parametrize(
    ("sales", "period", "advice"),
    [
        (monthly_totals_with_holidays(), "month", "--skip 2024-12-01..2024-12-31 and the same"),
        (weekly_totals_with_many_weeks_off(), "week", "--skip 2024-10-07..2024-11-17"),
    ],
)
def test_pauses_that_may_be_holidays_are_named_with_the_skip(sales, period, advice):
    plans = forecast_from_table(sales, period)
    (warning,) = warnings_with(plans, "if they were holidays")
    assert advice in warning and not warnings_with(plans, TAKEN_AS_CLOSED)
    advised = forecast_from_table(sales, period, skip=advice.split()[1])
    assert advised.plans[0].mean > plans.plans[0].mean
