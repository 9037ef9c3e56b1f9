"""A closed shop says nothing about demand. An off season, or a quiet shop, does."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from benchmarks import pauses as benchmark

from .test_long_tail import as_log, marked

FORECAST = {"forecast": True, "service": 0.97}
CLOSED = "taken as closed"


def daily(first, last, *pauses, means=(20, 4, 2, 1)):
    days = pd.date_range(first, last)
    sold = np.random.default_rng(0).poisson(means, (len(days), len(means)))
    sales = pd.DataFrame(sold, days).add_prefix("good ")
    for start, end in pauses:
        sales.loc[start:end] = 0
    return sales


def from_log(sales, period="week", **options):
    reading = {"by": "sku", "missing_days_closed": True, "end": sales.index[-1]}
    return plan(as_log(sales), period=period, **reading, **FORECAST | options)


def from_table(sales, period="week", **options):
    return plan(sales, column="all", period=period, **FORECAST | options)


def orders(plans):
    return {each.name: each.order_quantity for each in plans}


def said(plans, words):
    return [text for text in plans.warnings if words in text]


@pytest.mark.parametrize("planned", [from_log, from_table])
@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize("last_day", ["2024-08-25", "2024-08-29", "2024-09-30"])
def test_a_closure_is_planned_as_if_it_were_skipped(planned, period, last_day):
    sales = daily("2024-01-01", last_day, ("2024-07-18", "2024-08-25"))
    plans = planned(sales, period)
    skipped = planned(sales, period, skip="2024-07-18..2024-08-25")
    assert orders(plans) == orders(skipped)
    days = {"day": 1, "week": 7, "month": 30.5}[period]
    assert {each.name: each.mean for each in plans}["good 0"] == pytest.approx(20 * days, rel=0.25)
    (warning,) = said(plans, CLOSED)
    assert "from 2024-07-18 to 2024-08-25" in warning
    assert not said(plans, "--end") and not marked(plans) and not said(skipped, CLOSED)


@pytest.mark.parametrize(("step", "period"), [("W", "week"), ("MS", "month")])
def test_a_closure_in_a_table_of_totals(step, period):
    sales = daily("2023-01-02", "2024-08-25", ("2024-07-01", "2024-08-25")).resample(step).sum()
    plans = from_table(sales, period)
    assert plans.plans[0].mean == pytest.approx(sales.iloc[1:15, 0].mean(), rel=0.1)
    assert said(plans, CLOSED) and not said(plans, "--end")


def test_a_closure_changes_neither_what_was_read_nor_a_plan_without_a_forecast():
    sales = daily("2024-01-01", "2024-08-25", ("2024-07-15", "2024-08-25"))
    weeks = sales["good 0"].resample("W").sum()
    plain = from_table(sales, forecast=False)
    assert not said(plain, CLOSED) and plain.plans[0].mean == pytest.approx(weeks.mean())
    read = from_table(sales).plans[0].read
    assert (read["periods"], read["mean_demand"]) == (len(weeks), pytest.approx(weeks.mean()))


def test_an_old_closure_is_left_out_without_a_word():
    sales = daily("2024-01-01", "2024-08-25", ("2024-05-01", "2024-06-15"))
    assert not from_table(sales).warnings
    assert orders(from_table(sales)) == orders(from_table(sales, skip="2024-05-01..2024-06-15"))


@pytest.mark.parametrize(("days", "is_closure"), [(13, False), (14, True), (97, True), (98, False)])
def test_a_closure_lasts_from_two_weeks_to_three_months(days, is_closure):
    sales = daily("2024-01-01", "2024-11-24")
    sales.iloc[-days:] = 0
    assert bool(said(from_table(sales), CLOSED)) == is_closure


def test_two_products_may_just_be_out_of_stock():
    sales = daily("2024-01-01", "2024-08-25", ("2024-07-15", "2024-08-25"), means=(20, 9))
    assert not said(from_table(sales), CLOSED)


def test_a_product_that_ended_before_a_closure_has_still_stopped():
    sales = daily("2024-01-01", "2024-08-25", ("2024-07-22", "2024-08-25"))
    sales.loc["2024-06-01":, "good 1"] = 0
    plans = from_table(sales)
    assert marked(plans) == ["good"] and orders(plans)["good 1"] == 0 < orders(plans)["good 2"]


def test_one_quiet_day_after_a_closure_is_no_stop():
    sales = daily("2024-01-01", "2024-08-26", ("2024-07-22", "2024-08-25"))
    sales.iloc[-1, 0] = 0
    assert not marked(from_table(sales))


@pytest.mark.parametrize("planned", [from_log, from_table])
@pytest.mark.parametrize("last_sale", ["2024-09-15", "2024-10-31", "2024-11-10"])
def test_an_off_season_is_no_closure_even_in_its_first_weeks(planned, last_sale):
    winters = ("2023-11-01", "2024-03-15"), (last_sale, "2024-12-15")
    plans = planned(daily("2023-03-20", "2024-12-15", *winters))
    assert not said(plans, CLOSED) and max(orders(plans).values()) == 0


def test_a_short_first_season_is_over_once_the_pause_is_longer():
    plans = from_log(daily("2024-12-02", "2025-02-16", ("2025-01-01", "2025-02-16")))
    assert max(orders(plans).values()) == 0


def test_a_shop_that_has_not_opened_yet_is_not_closed():
    assert not said(
        from_table(daily("2024-01-01", "2024-04-14", ("2024-01-01", "2024-02-15"))), CLOSED
    )


@pytest.mark.parametrize("kind", ["slow movers", "one customer"])
def test_a_quiet_shop_is_seldom_taken_for_closed(kind):
    random = np.random.default_rng(0)
    weeks = pd.date_range("2023-01-02", periods=80, freq="7D")
    taken = 0
    for _ in range(40):
        sold = random.poisson(0.12, (80, 30))
        if kind == "one customer":
            sold = random.poisson(20, (80, 5)) * (random.random((80, 1)) < 0.6)
        taken += bool(said(from_table(pd.DataFrame(sold, weeks).add_prefix("good ")), CLOSED))
    assert taken <= 2


def test_a_fortnight_without_a_sale_is_chance_among_a_few_slow_movers():
    weeks = pd.date_range("2023-01-02", periods=60, freq="7D")
    sold = np.random.default_rng(0).poisson(0.12, (60, 30))
    sold[-3:] = 0
    sold[-3, 0] = 1
    assert not said(from_table(pd.DataFrame(sold, weeks).add_prefix("good ")), CLOSED)


@pytest.mark.parametrize("planned", [from_log, from_table])
@pytest.mark.parametrize("means", [(20,), (20, 4, 2, 1)])
def test_a_canteen_is_not_told_to_cut_off_its_summer(planned, means):
    summers = ("2023-07-17", "2023-08-27"), ("2024-07-15", "2024-08-25")
    plans = planned(daily("2023-01-02", "2024-08-25", *summers, means=means))
    assert said(plans, "nothing at all has sold") and not said(plans, "--end")


@pytest.mark.parametrize("quiet", [2, 5])
def test_a_years_table_may_have_months_to_come(quiet):
    sales = daily("2023-01-01", "2024-12-31").resample("MS").sum()
    sales.iloc[-quiet:] = 0
    last_day = sales.index[-quiet] - pd.Timedelta(days=1)
    assert said(from_table(sales, "month"), f"still to come, give --end {last_day.date()}")


def test_weeks_in_the_future_are_still_to_come():
    sales = daily("2060-01-05", "2060-08-29", ("2060-08-02", "2060-08-29"))
    assert said(from_table(sales), "still to come, give --end 2060-08-01")


def test_a_year_of_numbered_weeks_may_have_weeks_to_come():
    sales = daily("2024-01-01", "2024-12-29", ("2024-10-21", "2024-12-29")).resample("W").sum()
    table = sales.set_axis([f"W{n}" for n in range(1, 53)]).T.rename_axis("sku").reset_index()
    assert said(plan(table, by="sku", **FORECAST), "still to come, leave them out")


def test_each_recent_closure_is_named():
    pauses = ("2024-07-01", "2024-07-20"), ("2024-07-29", "2024-08-15")
    assert len(said(from_table(daily("2024-01-01", "2024-08-25", *pauses)), CLOSED)) == 2


SUMMERS = [(f"{year}-07-01", f"{year}-08-31") for year in (2022, 2023, 2024)]


@pytest.mark.parametrize(
    ("period", "last_day", "when_open"), [("month", "06-30", 620), ("week", "07-21", 140)]
)
def test_a_closure_that_comes_each_year_is_foreseen(period, last_day, when_open):
    plans = from_table(daily("2022-01-03", f"2024-{last_day}", *SUMMERS), period)
    assert plans.plans[0].mean < 0.15 * when_open and not said(plans, CLOSED)


@pytest.mark.parametrize("reopening", ["08-19", "09-02"])
def test_a_yearly_closure_may_end_earlier_than_before(reopening):
    sales = daily("2022-01-03", f"2024-{reopening}", *SUMMERS).iloc[:-1]
    plans = from_table(sales)
    assert plans.plans[0].mean == pytest.approx(140, rel=0.15) and said(plans, CLOSED)


def test_last_years_closure_in_the_low_season_is_no_peak():
    days = pd.date_range("2022-06-01", "2024-01-07")
    season = 1 - 0.8 * np.cos(2 * np.pi * (days.day_of_year - 20) / 365)
    sold = np.random.default_rng(0).poisson(np.outer(season, (20, 4, 2, 1)))
    sales = pd.DataFrame(sold, days).add_prefix("good ")
    sales.loc["2023-01-02":"2023-02-12"] = 0
    assert from_table(sales).plans[0].mean == pytest.approx(28, rel=0.5)


def test_a_stray_sale_does_not_turn_an_off_season_into_closures():
    sales = daily("2024-04-01", "2025-01-26", ("2024-10-01", "2025-01-26"))
    sales.loc["2024-11-28", "good 0"] = 2
    plans = from_table(sales)
    assert not said(plans, CLOSED) and plans.plans[0].mean < 1


@pytest.mark.parametrize("first", ["2022-01-03", "2023-01-02"])
@pytest.mark.parametrize(
    ("period", "last_day", "when_open"), [("month", "07-31", 620), ("week", "08-04", 140)]
)
def test_no_full_order_in_the_middle_of_a_yearly_closure(first, period, last_day, when_open):
    plans = from_table(daily(first, f"2024-{last_day}", *SUMMERS), period)
    assert plans.plans[0].mean < 0.15 * when_open


@pytest.mark.parametrize("kind", benchmark.KINDS)
def test_a_rhythm_of_pauses_is_told_from_a_closure(kind):
    assert benchmark.share_wrong(kind, seed=0, shops=20) <= benchmark.MOST_WRONG


def test_a_shop_that_ships_on_ten_days_a_month_orders_for_ten_days():
    sales = daily("2024-01-01", "2024-12-31", means=(60, 20, 12, 8))
    sales[sales.index.day > 10] = 0
    plans = from_log(sales, "month")
    assert 600 <= orders(plans)["good 0"] <= 700 and not said(plans, CLOSED)
