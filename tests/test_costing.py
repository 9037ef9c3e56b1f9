"""`expected_cost`, against direct sums, quadrature, the brute-force grid and simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import AccuracyWarning, expected_cost, from_shares, power, simulate, solve
from basestock.paper.brute_force import solve_on_grid

from .direct_sums import direct_cost
from .helpers import model, table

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


def test_an_endless_policys_levels_are_priced_over_as_many_periods_as_are_given():
    policy = solve(MODELS["an order cost"])
    levels, points = np.repeat([policy.levels, policy.reorder_points], 500, axis=1)
    cost = expected_cost(policy.model, levels, reorder_points=points)
    assert cost == pytest.approx(policy.expected_cost(0), 1e-6)
