import math

import numpy as np
import pytest
from scipy import stats

from basestock import expected_cost, from_shares, power, simulate, solve

from .helpers import model, table

BAD_VALUES = [
    (lambda: model(holding_cost=math.nan), "holding_cost must be finite"),
    (lambda: model(shortage_cost=math.inf), "shortage_cost must be finite"),
    (lambda: model(purchase_cost=-1), "purchase_cost must be at least 0, not -1"),
    (lambda: model(discount=0), "discount must be above 0"),
    (lambda: model(discount=1.01), "at most 1, not 1.01"),
    (lambda: solve(model(holding_cost=0, discount=1)), "unbounded"),
    (lambda: model(stats.poisson(3), holding_cost=0, purchase_cost=0), "unbounded"),
    (lambda: model(stats.lomax(1)), "finite mean"),
    (lambda: model(stats.cauchy(1000)), "finite mean"),
    (lambda: model(stats.norm(100, 44)), "1.15%.*truncate"),
    (lambda: model(stats.gamma(-1)), "parameters"),
    (lambda: model(stats.norm(math.nan, 1)), "parameters"),
    (lambda: model(stats.norm([10, 20])), "one distribution"),
    (lambda: model(table([1, 2.5], [0.5, 0.5])), "whole units"),
    (lambda: model(stats.poisson(3, loc=0.5)), "whole units"),
    (lambda: model(pattern=lambda t: t / 2), r"g\(1\) = 1, not at 0.5"),
    (lambda: model(pattern=lambda t: 2 - t), "falls"),
    (lambda: model(pattern=lambda t: t - 0.1 * (0.3 < t < 0.31)), "falls"),
    (lambda: model(pattern=lambda t: 2 * t - 1), "not negative"),
    (lambda: model(pattern=lambda t: math.nan), "finite"),
    (lambda: model(pattern=lambda t: 1 + math.log(t)), "all of"),
    (lambda: model(pattern=lambda t: round(t, 4)), "too many jumps.*do not round"),
    (lambda: model(stats.poisson(1e18)), "too large.*larger units"),
    (lambda: model(stats.geom(1e-18)), "too large for whole units"),
    (lambda: solve(model(stats.geom(1e-8), power(0), shortage_cost=5.1, lead_time=1)), "limit of"),
    (lambda: expected_cost(model(), []), "levels must list"),
    (lambda: expected_cost(model(), [1, math.inf]), "levels must be finite"),
    (lambda: expected_cost(model(), [1], reorder_points=[2]), "none above it"),
    (lambda: expected_cost(model(), [1], stock=math.nan), "stock must be finite"),
    (lambda: expected_cost(model(holding_cost=[1, 2]), [1]), "lists 2 periods but needs 1"),
    (lambda: expected_cost(model(), np.arange(20_001)), "limit of 20,000"),
    (lambda: expected_cost(model(stats.poisson(3)), np.arange(150) / 150), "fractions.*round"),
    (lambda: power(-1), "at least 0"),
    (lambda: from_shares([0, 0]), "all zero"),
    (lambda: from_shares([2, -1]), "negative"),
    (lambda: from_shares([]), "1 to 1000"),
    (lambda: solve(model(), 0), "periods must be a whole number"),
    (lambda: solve(model(), 2.5), "periods must be a whole number"),
    (lambda: solve(model(), 10**9), "1,000,000"),
    (
        lambda: solve(model(stats.lomax(1.1), holding_cost=1e-6, discount=1), 10**5),
        "still be rising",
    ),
    (lambda: solve(model(stats.poisson(1e9)), 2), "limit of"),
    (lambda: solve(model(stats.geom(1e-12)), 2), "limit of"),
    (lambda: solve(model(table([1, 10**9], [0.5, 0.5])), 2), "limit of"),
    (lambda: solve(model(), 2).expected_cost([1, math.nan]), "stock must be finite"),
    (lambda: solve(model(), 2).order_quantity(0, periods_left=3), "periods_left.*1 to 2"),
    (lambda: simulate(model(), []), "levels"),
    (lambda: simulate(model(), solve(model())), r"for ever.*periods=100.*np\.repeat"),
    (lambda: simulate(model(), solve(model(), 1), reorder_points=[0]), "its own reorder points"),
    (lambda: expected_cost(model(discount=1), solve(model())), "infinite.*periods=100"),
    (lambda: expected_cost(model(holding_cost=[1]), solve(model())), "list.*periods=100"),
    (lambda: simulate(model(), [1], runs=1), "runs"),
]
BAD_TYPES = [
    (lambda: model(holding_cost="5"), "holding_cost must be a number"),
    (lambda: model(discount=True), "discount must be a number"),
    (lambda: model(stats.expon), "unfrozen"),
    (lambda: model(stats.Normal), "frozen"),
    (lambda: model([1, 2]), "scipy.stats distribution"),
    (lambda: model(pattern=0.5), "power"),
    (lambda: model(pattern=power), "pattern must map"),
    (lambda: solve(None, 2), "Model"),
    (lambda: expected_cost(None, [2]), "Model"),
    (lambda: solve(model(), 2).order_quantity("2"), "stock must be a number"),
]


@pytest.mark.parametrize(("call", "cause"), BAD_VALUES)
def test_bad_values(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(("call", "cause"), BAD_TYPES)
def test_bad_types(call, cause):
    with pytest.raises(TypeError, match=cause):
        call()
