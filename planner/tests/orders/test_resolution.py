"""The step that sales are counted in: fractions, units or whole cases."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from basestock.history import plan

from ..helpers import LOST_SALES_COSTS


def test_kilograms_give_the_answer_in_grams_scaled(plan_quantities):
    grams = np.random.default_rng(0).integers(100, 3000, 30)
    whole, kilos = (
        plan_quantities(grams, stock=700),
        plan_quantities(grams / 1000, stock=0.7, decimal="point"),
    )
    assert (whole.resolution, kilos.resolution) == (1, 0.001)
    assert_allclose(kilos.levels, whole.levels / 1000, 1e-12)
    assert kilos.order_quantity == pytest.approx(whole.order_quantity / 1000)
    assert kilos.expected_cost == pytest.approx(whole.expected_cost / 1000)
    assert set(plan_quantities(grams, resolution=250).levels % 250) == {0}
    with pytest.raises(ValueError, match="--resolution"):
        plan_quantities(grams, resolution=1e6)


def test_a_total_goes_to_the_nearest_step():
    options = {"service": 0.999, "resolution": 10, "forecast": False}
    levels = [plan([total] * 3, **options).limit for total in (44, 46)]
    assert levels == [40, 50]


def test_large_orders_are_counted_in_the_same_steps():
    sales = np.where(np.arange(100) % 12 == 9, 405, 15)
    whole, tenths = (plan(sales / n, service=0.97, forecast=True) for n in (1, 10))
    assert tenths.order_quantity == pytest.approx(whole.order_quantity / 10, abs=0.1)


@pytest.mark.parametrize("size", [6, 10, 24])
def test_a_level_is_whole_cases(size):
    cases = np.random.default_rng(0).poisson(0.2, 364)
    sales = pd.Series(size * cases, pd.date_range("2024-01-01", periods=364))
    for forecast in (False, True):
        result = plan(sales, period="week", service=0.97, forecast=forecast)
        assert result.resolution == size and result.limit % size == 0 < result.limit


@pytest.mark.parametrize("sales", [[70] * 30, [10, 20, 30] * 10, [68, 70, 72] * 10])
def test_round_numbers_are_not_cases(sales):
    assert plan(sales, service=0.97).resolution == 1


@pytest.mark.parametrize("terms", [{}, {"lead_time": 1}, {"periods": 4}, {"forecast": True}])
def test_one_huge_total_does_not_set_the_step(terms):
    result = plan([3, 7, 5, 4] * 25 + [10**9] + [5] * 4, service=0.9, holding_cost=1, **terms)
    assert result.resolution == 1 and 4 <= result.order_quantity <= 12


def test_one_huge_total_does_not_set_the_step_under_lost_sales():
    assert plan([5, 6, 7] * 20 + [10**9], **LOST_SALES_COSTS).order_quantity == 7
