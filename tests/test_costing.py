"""`expected_cost`, against direct sums, quadrature, the brute-force grid and simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import AccuracyWarning, expected_cost, from_shares, power, simulate, solve
from basestock.paper.brute_force import solve_on_grid

from .direct_sums import cost_by_last_order, direct_cost
from .helpers import KITCHEN, model, table

NEVER = -math.inf
GAMMA = stats.gamma(2, scale=10)
MODELS = {
    "the paper's": model(GAMMA, power(2)),
    "whole units": model(stats.poisson(20), power(0.5)),
    "an order cost": model(stats.norm(20, 8.5), order_cost=300),
    "a lead time": model(GAMMA, from_shares([0, 2, 1]), lead_time=1.4, salvage_value=30),
    "whole units, wider": model(
        stats.nbinom(3, 0.13), lead_time=0.5, order_cost=90, final_backlog_cost=120
    ),
    "lists": model(
        [GAMMA, stats.poisson(9), stats.poisson(30), stats.uniform(0, 40)],
        purchase_cost=[90, 100, 80, 95],
        order_cost=150,
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_optimal_levels_cost_what_the_policy_says(name):
    policy, stocks = solve(MODELS[name], 4), np.array([[-7, 0], [12.5, 90]])
    costs = expected_cost(
        policy.model, policy.levels, reorder_points=policy.reorder_points, stock=stocks
    )
    assert_allclose(costs, policy.expected_cost(stocks), 1e-6, strict=True)


@pytest.mark.parametrize("name", MODELS)
def test_no_levels_beat_those_of_solve(name):
    policy, generator = solve(MODELS[name], 4), np.random.default_rng(0)
    best = policy.expected_cost(0)
    for spread in (0.3, 3, 30):
        moves = generator.normal(0, spread, (2, 4))
        points, levels = np.sort(np.add([policy.reorder_points, policy.levels], moves), axis=0)
        assert expected_cost(policy.model, levels, reorder_points=points) > best
        assert expected_cost(policy.model, levels) > best


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    ("levels", "points"),
    [
        ([5, 80, 12.5, 40], None),
        ([-9, 30, NEVER, 900], None),
        ([30, 45, 60, 45], [-10, 20.5, NEVER, 5]),
    ],
)
def test_simulation_agrees(name, levels, points):
    given = {"reorder_points": points, "stock": 3}
    mean, error = simulate(MODELS[name], levels, **given, runs=40_000)
    assert abs(expected_cost(MODELS[name], levels, **given) - mean) < 4 * error < 0.02 * mean


@pytest.mark.parametrize("levels", [[30, 30, 30], [60, 9, 2], [2, 9, 60], [-5, 20, -8]])
def test_the_brute_force_grid_agrees(levels):
    m, stocks = MODELS["the paper's"], [-20, 0, 45]
    grid = solve_on_grid(m, 3, 0.02, np.array(levels, float))
    assert_allclose(expected_cost(m, levels, stock=stocks), [*map(grid.cost, stocks)], 1e-6)


@pytest.mark.parametrize("points", [[20, 20], [12, 3], [-4, 20]])
@pytest.mark.parametrize("demand", [stats.norm(20, 8.5), stats.gamma(0.3, scale=60), GAMMA])
def test_a_jump_at_the_reorder_point_is_priced_exactly(demand, points):
    # With only the orders to pay for, the second costs K and c for each unit, if it is placed.
    m = model(demand, holding_cost=0, shortage_cost=0, order_cost=5000)
    gap = 20 - points[0]
    second = 5000 * demand.sf(gap) + 100 * demand.expect(lb=gap)
    cost = expected_cost(m, [20, 20], reorder_points=points)
    assert cost == pytest.approx(7000 + 0.95 * second, 1e-7)


def test_whole_units_that_land_on_the_reorder_point_in_a_continuous_model():
    values, masses = np.array([0, 4, 6]), np.array([0.2, 0.5, 0.3])
    m = model(table(values, masses), order_cost=400)
    levels, points = [9, 10, 10, 10], [2, 10, 6, 6]
    # A last period that costs nothing makes the model continuous, and changes nothing else.
    free = {name: [getattr(m, name)] * 4 + [0] for name in ("holding_cost", "shortage_cost")}
    mixed = replace(m, **free, demand=[m.demand] * 4 + [GAMMA])
    cost = expected_cost(mixed, [NEVER, *levels], reorder_points=[NEVER, *points])
    assert cost == pytest.approx(direct_cost(m, values, masses, levels, points), 1e-6)


def test_wide_whole_unit_demand_keeps_its_jumps():
    demand, top = stats.binom(2_000_000, 0.5), 1_000_000
    m = model(demand, holding_cost=0, shortage_cost=0, purchase_cost=0, order_cost=1)
    cost = expected_cost(m, [top] * 3, reorder_points=[NEVER, 100, 0])
    assert cost == pytest.approx(1 + 0.95 * demand.sf(top - 101), 1e-6)


@pytest.mark.parametrize("lead_time", [0, 2])
@pytest.mark.parametrize("demand", [GAMMA, stats.poisson(20)])
@pytest.mark.parametrize("level", [1e4, 1e9, 1e30])
def test_a_far_too_high_level_pays_for_goods_and_holding(level, demand, lead_time):
    n = np.arange(12)
    bought = np.where(n, 20, level)
    expected = 0.95**n @ (100 * bought + 5 * (level - 20 * (lead_time + 0.5)))
    cost = expected_cost(model(demand, lead_time=lead_time), [level] * 12)
    assert cost == pytest.approx(expected, 1e-9)


def test_a_reorder_point_out_of_reach_is_never_to_order():
    m = model(stats.uniform(0, 10), order_cost=50)
    far = expected_cost(m, [9, 9, 9], reorder_points=[-1e12] * 3, stock=[3, 25])
    assert_allclose(far, expected_cost(m, [NEVER] * 3, stock=[3, 25]), 1e-9)


def test_scales_that_no_lattice_can_hold_together_draw_a_warning(monkeypatch):
    monkeypatch.setattr("basestock.bellman.convergence.CELLS", (509, 2039, 8191, 16381, 32749))
    m = model(GAMMA, discount=1e-12)
    with pytest.warns(AccuracyWarning, match="cost may be off") as caught:
        expected_cost(m, [1e12, 30])
    assert caught[0].filename == __file__


def test_long_runs_at_one_level_equal_their_periods_one_by_one():
    m, levels = model(stats.poisson(6), discount=0.999), np.repeat([9, 4.5, 20], 100)
    listed = replace(m, demand=[m.demand] * 300)
    assert expected_cost(m, levels) == pytest.approx(expected_cost(listed, levels), 1e-10)


@pytest.mark.parametrize("periods", [4, None])
@pytest.mark.parametrize("name", [name for name in MODELS if name != "lists"])
def test_a_policy_costs_what_it_says_under_its_own_model(name, periods):
    policy, stocks = solve(MODELS[name], periods), [-7, 0, 12.5, 90]
    expected = policy.expected_cost(stocks)
    assert_allclose(expected_cost(policy.model, policy, stock=stocks), expected, 1e-12)
    assert_allclose(expected_cost(replace(policy.model), policy, stock=stocks), expected, 1e-6)


def test_a_policy_brings_its_reorder_points_to_another_model():
    values, masses = np.array([0, 9, 30]), np.array([0.2, 0.5, 0.3])
    other = model(table(values, masses), order_cost=900, lead_time=1)
    policy = solve(model(GAMMA, order_cost=900), 5)
    expected = direct_cost(other, values, masses, policy.levels, policy.reorder_points)
    assert expected_cost(other, policy) == pytest.approx(expected, 1e-12)
    mean, error = simulate(other, policy)
    assert abs(mean - expected) < 4 * error < abs(expected_cost(other, policy.levels) - expected)


@pytest.mark.parametrize("order_cost", [0, 900])
@pytest.mark.parametrize("assumed", [GAMMA, stats.poisson(20)])
def test_an_endless_policy_under_other_whole_units(assumed, order_cost):
    values, masses = np.array([0, 9, 30]), np.array([0.2, 0.5, 0.3])
    other = model(table(values, masses), order_cost=70, discount=0.6, lead_time=1)
    policy = solve(model(assumed, order_cost=order_cost))
    levels, points = np.repeat([policy.levels, policy.reorder_points], 60, axis=1)
    stocks = [0, points[0], levels[0], 150.5]
    expected = [direct_cost(other, values, masses, levels, points, stock) for stock in stocks]
    assert_allclose(expected_cost(other, policy, stock=stocks), expected, 1e-10)


@pytest.mark.parametrize("shape", [0.3, 1, 4])
@pytest.mark.parametrize("order_cost", [0, 900])
def test_an_endless_policy_pays_for_each_order_under_other_continuous_demand(shape, order_cost):
    policy = solve(model(GAMMA, order_cost=order_cost))
    free = {"purchase_cost": 0, "holding_cost": 0, "shortage_cost": 0}
    other = model(stats.gamma(shape, scale=20 / shape), **free, order_cost=1)
    (point,), (level,), k = policy.reorder_points, policy.levels, np.arange(1, 900)

    def first_order(stock):  # E α^T, where T periods take the stock down to the reorder point
        lasts = stats.gamma.cdf(stock - point, shape * k, scale=20 / shape)
        return 0.95**k @ -np.diff(lasts, prepend=1)

    stocks = np.array([point + 3, level + 40])
    expected = np.array([1, *map(first_order, stocks)]) / (1 - first_order(level))
    assert_allclose(expected_cost(other, policy, stock=[0, *stocks]), expected, 1e-6)


@pytest.mark.parametrize("order_cost", [0, 0.5])
def test_a_policy_brings_its_further_bands(order_cost):
    costs = KITCHEN | {"holding_cost": 0.01, "discount": 1, "salvage_value": 8}
    with pytest.warns(UserWarning, match="not the whole policy"):
        policy = solve(model(table([10, 40], [0.9, 0.1]), **costs, order_cost=order_cost), 3)
    whole = model(table([0, 4, 11], [0.2, 0.5, 0.3]), order_cost=300)
    for other in whole, replace(whole, demand=stats.norm(8, 3.4)):
        cost = expected_cost(other, policy, stock=31)
        mean, error = simulate(other, policy, stock=31)
        unbanded = expected_cost(
            other, policy.levels, reorder_points=policy.reorder_points, stock=31
        )
        assert abs(cost - mean) < 4 * error < abs(cost - unbanded) / 10
    # A last period that costs nothing is on the exact lattice or not, as its demand is.
    free = replace(whole, holding_cost=[5, 5, 0], shortage_cost=[200, 200, 0])
    mixed = replace(free, demand=[whole.demand, whole.demand, GAMMA])
    stocks = [0, 24, 31, 44]
    exact = expected_cost(free, policy, stock=stocks)
    assert_allclose(expected_cost(mixed, policy, stock=stocks), exact, 1e-6)


@pytest.mark.parametrize("order_cost", [0, 40])
@pytest.mark.parametrize("lead_time", [0, 2])
@pytest.mark.parametrize(
    ("levels", "points", "stock"),
    [
        ([83] * 3, [23] * 3, 0),  # 8.3 − 6 is above 2.3
        ([123] * 3, [3] * 3, 183),
        ([22, 82, 82], [22, 82, 82], 0),  # 8.2 − 6 is below 2.2
    ],
)
def test_tenths_cost_a_tenth_of_what_whole_numbers_do(levels, points, stock, lead_time, order_cost):
    m = model(table([6], [1.0]), power(0), lead_time=lead_time, order_cost=order_cost)
    tenfold = replace(m, order_cost=10 * order_cost)
    expected = direct_cost(tenfold, np.array([60]), np.ones(1), levels, points, stock) / 10
    given = {"reorder_points": np.divide(points, 10), "stock": stock / 10}
    assert expected_cost(m, np.divide(levels, 10), **given) == pytest.approx(expected, 1e-12)
    assert simulate(m, np.divide(levels, 10), **given).mean == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize("demand", [GAMMA, stats.poisson(6)])
def test_a_first_stock_within_rounding_is_on_its_point_or_level(demand):
    m = model(demand, order_cost=500)
    for price in expected_cost, lambda *given, **named: simulate(*given, **named).mean:
        on_point = [
            price(m, [9], reorder_points=[2.3], stock=x) for x in (2.3, 8.3 - 6, 2.3 + 1e-9)
        ]
        assert on_point[0] == pytest.approx(on_point[1]) != on_point[2]
        assert price(m, [2.2], stock=8.2 - 6) == pytest.approx(price(m, [2.2], stock=2.2))
    policy = solve(m, 3)
    assert policy.order_quantity(policy.reorder_points[-1] + 1e-14) > 0


@pytest.mark.parametrize("lead_time", [0, 1.5])
@pytest.mark.parametrize(
    ("demand", "share"),
    [
        (stats.gamma(0.05, scale=2), 1),
        (stats.gamma(0.001), 1),
        (stats.norm(20, 8.5), stats.norm(20, 8.5).sf(0)),
        (stats.poisson(0.5), stats.poisson(0.5).sf(0)),
    ],
)
def test_simulation_counts_an_order_after_any_demand(demand, share, lead_time):
    free = {"purchase_cost": 0, "holding_cost": 0, "shortage_cost": 0}
    m = model(demand, **free, discount=1, order_cost=1, lead_time=lead_time)
    mean, error = simulate(m, [2.3] * 11)
    assert abs(mean - (1 + 10 * share)) <= 4 * error


def test_orders_after_tiny_demands_are_priced_exactly():
    m = model(stats.gamma(0.05, scale=2), **KITCHEN)
    orders = 5 * np.sum(0.995 ** np.arange(52))
    cost = expected_cost(replace(m, order_cost=5), [2] * 52)
    assert cost == pytest.approx(expected_cost(m, [2] * 52) + orders, 1e-9)


def price_a_season(mean_level, swing):
    """The cost of 52 unrounded levels, too many for an exact lattice, and its relative error."""
    levels = mean_level + swing * np.sin(np.arange(52) / 8)
    m = model(stats.poisson(10_000), **KITCHEN, order_cost=10_000)
    values = np.arange(9200, 10_800)
    exact = cost_by_last_order(m, values, m.demand.pmf(values), levels, levels / 4)
    return abs(expected_cost(m, levels, reorder_points=levels / 4) / exact - 1)


def test_reorder_points_that_the_stock_seldom_lands_on_draw_no_warning():
    assert price_a_season(40_000, 10_000) < 1e-6


def test_a_warning_about_reorder_points_is_of_the_size_of_the_error():
    with pytest.warns(AccuracyWarning) as caught:
        error = price_a_season(50_000, 10_000)
    stated = float(str(caught[0].message).split()[6])
    assert error < stated < 30 * error


def test_an_endless_policys_levels_are_priced_over_as_many_periods_as_are_given():
    policy = solve(MODELS["an order cost"])
    levels, points = np.repeat([policy.levels, policy.reorder_points], 500, axis=1)
    cost = expected_cost(policy.model, levels, reorder_points=points)
    assert cost == pytest.approx(policy.expected_cost(0), 1e-6)
