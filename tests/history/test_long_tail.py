"""Newcomers, products that have ended, and warnings that are worth reading."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from benchmarks import long_tail

from .test_forecast import NOISE, dated, weekly
from .test_surprises import advice, shop


def as_log(table):
    rows = table.rename_axis(index="date", columns="sku").stack().rename("qty")
    return rows[rows > 0]


def marked(plans):
    return [line.split()[0] for line in plans.text().splitlines() if line.endswith("!")]


def about(plans, words):
    return [each.name for each in plans if any(words in text for text in each.warnings)]


@pytest.mark.parametrize(
    ("step", "period"),
    [("D", "day"), ("D", "week"), ("D", "month"), ("7D", "week"), ("MS", "month")],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_log_gets_the_forecasts_of_a_table_with_zeros(step, period, seed):
    random = np.random.default_rng(seed)
    size = random.integers(100, 500) if step == "D" else random.integers(10, 120)
    starts = random.choice([0, 0, size // 2, size - 9, size - 2, size - 1], 12)
    on_sale = np.arange(size)[:, None] >= starts
    sold = random.poisson(random.choice([0.01, 0.1, 2, 30], 12) * on_sale) * random.choice(
        [1, 50], 12
    )
    table = pd.DataFrame(sold, dated(range(size), step).index).add_prefix("good ").assign(bread=9)
    table = table.loc[:, table.any()]
    options = {"period": period, "forecast": True, "service": 0.97, "lead_time": 1}
    from_table = {each.name: each.forecast for each in plan(table, column="all", **options)}
    from_log = {each.name: each.forecast for each in plan(as_log(table), by="sku", **options)}
    assert from_log.keys() == from_table.keys() == set(table)
    for name, forecast in from_table.items():
        for field in ("means", "standard_deviation"):
            assert from_log[name][field] == pytest.approx(forecast[field], rel=1e-9)


def newcomer(before):
    """Bread, and a slow mover whose first 30 weeks are `before`."""
    return pd.DataFrame({"bread": dated(NOISE[:34], "7D"), "gland": [before] * 30 + [4, 0, 0, 0]})


def test_what_was_read_of_a_log_starts_with_its_first_row():
    for forecast in (False, True):
        options = {"period": "week", "service": 0.97, "forecast": forecast}
        result = plan(as_log(newcomer(0)), where="sku=gland", **options)
        assert (result.read["periods"], result.read["mean_demand"]) == (4, 1)
        assert result.mean < 0.3 if forecast else result.mean == 1


def test_the_time_before_empty_cells_or_written_zeros_stays_unknown():
    alone = weekly([4, 0, 0, 0]).mean
    rows = newcomer(np.nan).rename_axis(index="date", columns="sku").stack().dropna().rename("qty")
    assert weekly(newcomer(np.nan), column="gland").mean == pytest.approx(alone)
    assert plan(rows, where="sku=gland", period="week", forecast=True, service=0.97).mean == alone


def test_one_sale_on_the_last_day_is_no_launch_but_two_days_of_sales_are():
    assert weekly(dated([0] * 181 + [100], "D").to_frame("qty")).mean < 20
    assert weekly(dated([0] * 180 + [10, 10], "D").to_frame("qty")).mean > 50


@pytest.mark.parametrize("before", [0, 20, 120])
@pytest.mark.parametrize("quiet", [4, 13, 40])
def test_a_product_that_has_stopped_gets_no_order(before, quiet):
    result = weekly([0] * before + [*NOISE[:8]] + [0] * quiet, lead_time=2)
    assert result.order_quantity == 0 and "never restocked" in result.warnings[-1]


@pytest.mark.parametrize("quiet", [1, 2, 3])
def test_a_holiday_is_no_stop(quiet):
    assert weekly([*NOISE[:40]] + [0] * quiet).order_quantity > 20


def test_steady_slow_movers_are_seldom_taken_for_stopped():
    random = np.random.default_rng(0)
    sold = random.poisson(random.choice([0.05, 0.2, 1, 3], (1000, 1)), (1000, 60))
    table = pd.DataFrame(sold, columns=dated(range(60), "7D").index.astype(str)).rename_axis("sku")
    plans = weekly(table[table.any(axis=1)], by="sku")
    assert np.mean([each.mean == 0 for each in plans]) < 0.005
    assert len(about(plans, "no sales since")) < 0.015 * len(plans)
    assert len(about(plans, "sales ended")) < 0.005 * len(plans)


def test_a_summer_break_that_ends_as_it_did_last_year_is_no_stop():
    sales = np.where(np.isin(np.arange(68) % 52, range(8, 16)), 0, NOISE[:68])
    back = weekly(sales)
    assert back.mean > 0 and not any("do not order" in text for text in back.warnings)
    assert weekly([*NOISE[:60]] + [0] * 8).mean == 0


@pytest.mark.parametrize(("second", "expected"), [(120, 120), (40, 40)])
def test_a_first_month_is_a_season_only_if_the_next_year_confirms_it(second, expected):
    sales = np.random.default_rng(0).poisson(40, 24)
    sales[[0, 12]] = 120, second
    result = plan(dated(sales, "MS"), period="month", forecast=True, service=0.97)
    assert result.mean == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize(("weeks", "lead_time", "warns"), [(53, 0, 0), (55, 4, 1), (57, 0, 1)])
def test_the_end_of_a_short_season_is_pointed_out(weeks, lead_time, warns):
    sales = np.where(np.arange(weeks) % 52 < 5, 30, 0)
    warnings = weekly(sales, lead_time=lead_time).warnings
    assert sum("ended at this time, with the week of 2021-02-01" in w for w in warnings) == warns


def test_a_closure_last_year_is_no_end_of_a_season():
    sales = np.where(np.isin(np.arange(70), range(19, 25)), 0, NOISE[:70])
    assert not any("sales ended" in text for text in weekly(sales, lead_time=2).warnings)


@pytest.mark.parametrize(("weeks_ago", "warns"), [(25, True), (26, False)])
def test_a_spike_is_reported_for_half_a_year(weeks_ago, warns):
    sales = NOISE[:45].copy()
    sales[-1 - weeks_ago] = 3000
    assert bool(weekly(sales).warnings) == warns
    assert "spike" in plan(sales, service=0.97).warnings[0]


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ([1] * 8, "only 8 periods"),
        ([1] * 30 + [0] * 6, "nothing at all has sold"),
        ([1] * 30 + [10, 1], "shop-wide spike"),
        (np.where(np.isin(np.arange(72), [20, 21]), 2.5, 1), "the time of year"),
    ],
)
def test_what_holds_for_the_whole_file_is_said_once_and_marks_no_row(factors, words):
    plans = weekly(shop(factors), column="all")
    (warning,) = plans.warnings
    assert words in warning and not marked(plans)


def test_a_launch_in_a_long_file_is_marked():
    sales = shop(np.ones(40))
    sales.iloc[:34, 0] = 0
    assert marked(weekly(sales, column="all")) == ["tea"]


@pytest.mark.parametrize("picking", ["--column=all", "--by=sku"])
def test_advice_about_one_products_season_plans_it_alone(command, tmp_path, picking):
    sales = shop(np.ones(88))
    sales["oil"] *= np.arange(88) % 52 < 5
    (as_log(sales) if "sku" in picking else sales).to_csv(tmp_path / "sales.csv")
    words = [
        "plan",
        tmp_path / "sales.csv",
        picking,
        "--period=week",
        "--forecast",
        "--service=.97",
    ]
    answer = command(*words, *advice(command(*words).messages, "time of year")).json
    (alone,) = answer.get("plans", [answer])
    assert "oil" in (alone["read"]["column"], *alone.get("product", {}).values())


@pytest.mark.parametrize(("then", "now"), [(100, 0), (0, 100)])
def test_weekday_factors_follow_a_change_of_opening_days(then, now):
    sundays = np.where(np.arange(4 * 364 - 1) < 3 * 364, then, now)
    sales = np.where(np.arange(len(sundays)) % 7 == 6, sundays, 100)
    result = plan(dated(sales, "D"), period="day", forecast=True, service=0.97)
    assert result.forecast["means"][:2] == pytest.approx([now, 100], abs=5)


def test_the_long_tails_costs_are_those_of_the_stock_through_the_period():
    stock, sold = np.array([[4.0, 0], [4, 2], [2, 8], [-1, 2], [-1, 0]]).T
    left = stock[:, None] - sold[:, None] * np.linspace(0, 1, 100_001)
    expected = (left.clip(0) + 0.97 / 0.03 * (-left).clip(0)).mean(axis=1)
    assert long_tail.costs(stock, sold) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("step", "period", "shortest"), [("MS", "month", 2), ("7D", "row", 4), ("D", "day", 28)]
)
def test_a_stop_takes_about_a_month_or_two(step, period, shortest):
    def mean_after(quiet):
        ended = dated([*NOISE[:60]] + [0] * quiet, step)
        table = pd.DataFrame({"ended": ended, "bread": 9})
        return next(iter(plan(table, column="all", period=period, forecast=True, service=0.9))).mean

    assert mean_after(shortest - 1) > 0 == mean_after(shortest)


def test_the_end_of_a_season_that_the_forecast_expects_draws_no_warning():
    sales = np.where(np.arange(191) % 52 < 36, 30, 0)
    result = weekly(sales, lead_time=2)
    assert result.forecast["means"][-1] < 5
    assert not any("expects them to go on" in text for text in result.warnings)


def test_empty_cells_before_a_launch_in_the_last_days_are_no_zeros():
    table = pd.DataFrame({"bread": dated([9] * 73, "D"), "new": dated([np.nan] * 71 + [4, 6], "D")})
    plans = plan(table, column=["bread", "new"], period="week", forecast=True, service=0.97)
    assert "no complete week since its first row" in str(plans.skipped)
