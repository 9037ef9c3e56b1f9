"""The high-level warning: an order-up-to level far above the product's usual sales."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ..helpers import (
    STEADY_SALES,
    dated_series,
    forecast_weekly,
    marked_products,
    products_warned_of,
)
from .helpers import pump_beside_bread

HIGH_LEVEL_WARNING = "far above its usual sales"
TERMS_IN_UNITS = {"resolution", "order_cost"}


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
    terms = terms | {name: terms[name] * scale for name in terms.keys() & TERMS_IN_UNITS}
    sales = np.where(np.arange(30) == 29 - weeks_ago, 1000 * scale, 0)
    plans = plan(pump_beside_bread(sales), column="all", period="week", forecast=True, **terms)
    bread, pump = plans
    (warning,) = set(pump.warnings) - set(bread.warnings)
    assert marked_products(plans) == ["pump"] and HIGH_LEVEL_WARNING in warning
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
    sales = pd.DataFrame(sold, dated_series(range(50), "7D").index).add_prefix("good ")
    plans = plan(sales, column="all", period="week", forecast=True, **terms)
    assert len(plans) == 60 and not products_warned_of(plans, HIGH_LEVEL_WARNING)


def test_a_level_that_another_warning_explains_is_not_marked_again():
    sales = STEADY_SALES[:70].copy()
    sales[[10, 25, 50]] = 2000
    (warning,) = forecast_weekly(sales).warnings
    assert "large orders" in warning
    months = np.where(np.isin(np.arange(23), [11]), 400, 50)
    shop = pd.DataFrame(dict.fromkeys("abc", dated_series(months, "MS"))).add_prefix("good ")
    plans = plan(shop, column="all", period="month", forecast=True, service=0.97)
    assert plans.plans[0].order_quantity > 2 * 50 + 5
    assert products_warned_of(plans, "the time of year") and not marked_products(plans)
