"""No level is absurd without a word: slivers of periods, newcomers, and the last look."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from benchmarks import lives

from .test_forecast import NOISE, dated, weekly
from .test_long_tail import about, marked

TOO_HIGH = "far above its usual sales"
IN_UNITS = {"resolution", "order_cost"}


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_made_up_lives(period):
    shapes = ["log", "table"] * 15
    orders = pd.concat(lives.judged(n, 0, period, shape) for n, shape in enumerate(shapes))
    assert orders["absurd"].mean() <= lives.MOST_ABSURD
    assert orders["marked"][orders["life"] == "steady"].mean() <= lives.MOST_STEADY_MARKED


def office(weeks=40):
    """About 60 a week, on weekdays."""
    days = pd.date_range("2024-01-01", periods=7 * weeks)
    return pd.Series(np.random.default_rng(0).poisson(12 * (days.day_of_week < 5)), days)


def level(sales, period="week", **options):
    return plan(sales, period=period, forecast=True, service=0.97, **options).order_quantity


@pytest.mark.parametrize("period", ["week", "month"])
@pytest.mark.parametrize("weekday", range(7))
def test_the_day_of_a_launch_does_not_decide_the_order(period, weekday):
    sales = office()
    usual = level(sales, period)
    launch = 7 * 16 + weekday  # the 22nd to the 28th of April
    sales.iloc[:launch] = 0
    sales.iloc[launch] = 25
    assert level(sales, period) == pytest.approx(usual, rel=0.15)


@pytest.mark.parametrize("how", ["skip", "in_stock"])
@pytest.mark.parametrize(("first", "saturday"), [(0, 5), (0, 7 * 25 + 5), (7 * 28, 7 * 39 + 5)])
@pytest.mark.parametrize("sold", [0, 8])
def test_a_weekend_after_unknown_days_does_not_decide_the_order(how, first, saturday, sold):
    sales = office()
    usual = level(sales)
    sales.iloc[saturday] = sold
    unknown = sales.index[first:saturday]
    sales[unknown] = 0
    if how == "skip":
        found = level(sales, skip=[(unknown[0], unknown[-1])])
    else:
        rows = pd.DataFrame({"qty": sales, "on shelf": ~sales.index.isin(unknown)})
        found = level(rows, in_stock="on shelf")
    assert found == pytest.approx(usual, rel=0.25)


def with_bread(sales):
    return pd.DataFrame({"bread": dated(NOISE[: len(sales)], "7D"), "pump": sales})


@pytest.mark.parametrize(
    "terms",
    [
        {"service": 0.97},
        {"service": 0.97, "lead_time": 2.5},
        {"service": 0.97, "resolution": 0.5},
        {"service": 0.97, "holding_cost": 1, "order_cost": 50},
        {"holding_cost": 1, "lost_sale_cost": 30},
    ],
)
@pytest.mark.parametrize("scale", [1, 0.00125])
@pytest.mark.parametrize("weeks_ago", [2, 9])
def test_a_level_that_rests_on_one_sale_is_marked_once(terms, scale, weeks_ago):
    terms = terms | {name: terms[name] * scale for name in terms.keys() & IN_UNITS}
    sales = np.where(np.arange(30) == 29 - weeks_ago, 1000 * scale, 0)
    plans = plan(with_bread(sales), column="all", period="week", forecast=True, **terms)
    bread, pump = plans
    (warning,) = set(pump.warnings) - set(bread.warnings)
    assert marked(plans) == ["pump"] and TOO_HIGH in warning
    assert f" of {pump.order_quantity:,g} " in warning and f"sold {1000 * scale:,g}," in warning


@pytest.mark.parametrize(
    "terms",
    [
        {"service": 0.97},
        {"service": 0.99, "lead_time": 8},
        {"service": 0.97, "resolution": 0.01},
        {"service": 0.97, "holding_cost": 0.01, "order_cost": 50},
        {"holding_cost": 1, "lost_sale_cost": 30, "pack_size": 100},
        {"holding_cost": 1, "lost_sale_cost": 30, "stock": 5000},
    ],
)
def test_the_levels_of_ordinary_products_are_not_marked(terms):
    random = np.random.default_rng(0)
    sold = random.poisson(random.choice([0.03, 0.2, 1, 5, 80], 60), (50, 60))
    sales = pd.DataFrame(sold, dated(range(50), "7D").index).add_prefix("good ")
    plans = plan(sales, column="all", period="week", forecast=True, **terms)
    assert len(plans) == 60 and not about(plans, TOO_HIGH)


def test_a_level_that_another_warning_explains_is_not_marked_again():
    sales = NOISE[:70].copy()
    sales[[10, 25, 50]] = 2000
    (warning,) = weekly(sales).warnings
    assert "large orders" in warning
    months = np.where(np.isin(np.arange(23), [11]), 400, 50)
    shop = pd.DataFrame(dict.fromkeys("abc", dated(months, "MS"))).add_prefix("good ")
    plans = plan(shop, column="all", period="month", forecast=True, service=0.97)
    assert plans.plans[0].order_quantity > 2 * 50 + 5
    assert about(plans, "the time of year") and not marked(plans)


@pytest.mark.parametrize("weeks", [8, 15, 40])
@pytest.mark.parametrize("days_ago", [1, 6, 28])
@pytest.mark.parametrize("goes_on", [False, True])
def test_a_recent_first_sale_is_marked_once(weeks, days_ago, goes_on):
    sales = office(weeks).to_frame("bread").assign(tea=0)
    sales.iloc[-days_ago:, 1] = int(goes_on)
    sales.iloc[-days_ago, 1] = 1
    plans = weekly(sales, column="all")
    bread, tea = plans
    assert marked(plans) == ["tea"] and len(set(tea.warnings) - set(bread.warnings)) == 1


def test_a_first_sale_five_periods_ago_is_not_marked():
    assert not marked(weekly(with_bread([0] * 7 + [1, 0, 0, 1, 0]), column="all"))


def test_a_stop_is_marked_though_the_file_began_a_year_before_it_ends():
    assert "no sales since" in weekly([*NOISE[:48]] + [0] * 8).warnings[-1]


def test_a_closure_does_not_age_a_newcomer():
    sales = office().to_frame("bread").assign(milk=3, rolls=5, tea=0)
    sales.iloc[-50, 3] = 1
    sales.iloc[-42:] = 0
    assert marked(weekly(sales, column="all")) == ["tea"]


def test_no_product_is_a_newcomer_in_a_file_of_four_periods():
    assert not marked(weekly(with_bread([0, 1, 0, 1]), column="all"))
