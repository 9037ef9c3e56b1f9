"""The wider model's policies, against references, brute force and the paper's own algorithm."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from basestock import AccuracyWarning, Model, from_shares, power, simulate, solve
from basestock.bellman import search

from ..helpers import KITCHEN, QUICK, model, reference, table, wider_model
from .brute_force import BruteForce

GAMMA = stats.gamma(4, scale=10)


def by_periods_left(values):
    return [-math.inf if value is None else value for value in values[::-1]]


@pytest.mark.parametrize("case", reference("wider"), ids=lambda case: case["name"])
def test_reference_policies(case):
    policy = solve(wider_model(case), case["periods"])
    tolerance = 0 if policy.model.whole_units else 1e-6 * policy.levels.max()
    for name in ("levels", "reorder_points"):
        expected = by_periods_left(case[f"{name}_in_calendar_order"])
        assert_allclose(getattr(policy, name), expected, rtol=0, atol=tolerance)
    assert_allclose(policy.expected_cost(case["stocks"]), case["expected_costs"], 1e-6)
    mean, error = simulate(policy.model, policy.levels, reorder_points=policy.reorder_points)
    assert abs(mean - policy.expected_cost(0)) < 4 * error


def random_model(generator, periods):
    pick, lead_time = generator.choice, generator.choice([0, 0, 1, 2, 0.25, 1.5, 7 / 12])

    def maybe_listed(make, size=periods):
        return [make() for _ in range(size)] if generator.random() < 0.4 else make()

    return Model(
        purchase_cost=maybe_listed(lambda: pick([3, 8, 10])),
        holding_cost=maybe_listed(lambda: pick([0.2, 1, 3])),
        shortage_cost=maybe_listed(lambda: pick([1, 3, 8, 12, 40])),
        discount=pick([1, 0.95, 0.7]),
        lead_time=lead_time,
        order_cost=pick([0, 2, 30]),
        salvage_value=pick([0, -1, 2]),
        final_backlog_cost=pick([0, 8]),
        demand=maybe_listed(
            lambda: table(pick(10, 3, replace=False), generator.dirichlet([1, 1, 1])),
            periods + math.ceil(lead_time),
        ),
        pattern=[power(0), power(1), from_shares([0, 2, 0, 1])][generator.integers(3)],
    )


def assert_is_optimal(policy):
    stocks, brute = range(-30, 30), BruteForce(policy.model, len(policy.levels))
    assert_array_equal(policy.order_quantity(stocks), [brute.best_order(0, x)[0] for x in stocks])
    assert_allclose(policy.expected_cost(stocks), [brute.cost(0, x) for x in stocks], 1e-9, 1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_whole_units_are_exact_with_all_features_together(seed):
    assert_is_optimal(solve(random_model(np.random.default_rng(seed), 1 + seed % 3), 1 + seed % 3))


@pytest.mark.parametrize("periods", [1, 2])
def test_a_salvage_value_that_breaks_the_single_level_is_followed_and_reported(periods):
    costs = KITCHEN | {"holding_cost": 0.01, "discount": 1}
    with pytest.warns(UserWarning, match="one level is not the whole policy"):
        policy = solve(model(table([10, 40], [0.9, 0.1]), **costs, salvage_value=8), periods)
    assert policy.order_quantity(11, periods_left=1) > 0 == policy.order_quantity(7, periods_left=1)
    assert_is_optimal(policy)


demands = st.one_of(
    st.builds(stats.gamma, st.floats(0.5, 30)),
    st.builds(stats.uniform, st.floats(0, 3), st.floats(1, 9)),
    st.builds(stats.poisson, st.floats(0.2, 40)),
)
patterns = st.sampled_from([power(0), power(0.5), power(1), from_shares([0, 2, 1])])
papers = st.builds(model, demands, patterns, purchase_cost=st.floats(0, 150))


@QUICK
@given(papers)
def test_a_list_of_identical_demands_agrees_with_algorithm_3_2(m):
    papers, listed = solve(m, 4), solve(replace(m, demand=[m.demand] * 4), 4)
    assert_allclose(listed.levels, papers.levels, rtol=0, atol=1e-5 * papers.levels.max())
    assert listed.expected_cost(1) == pytest.approx(papers.expected_cost(1), 1e-6)


@QUICK
@given(papers, st.integers(0, 2), st.sampled_from([-1e-9, 1e-9]))
def test_a_lead_time_is_continuous_at_whole_numbers(m, whole, nudge):
    assume(whole + nudge > 0)
    at, near = (solve(replace(m, lead_time=wait), 3) for wait in (whole, whole + nudge))
    assert_allclose(near.levels, at.levels, rtol=0, atol=1e-5 * at.levels.max())
    assert near.expected_cost(0) == pytest.approx(at.expected_cost(0), 1e-6)


@QUICK
@given(papers, st.sampled_from([0, 0.4, 1.5]), st.floats(0, 300), st.integers(0, 99))
def test_no_nearby_policy_simulates_cheaper(m, lead_time, order_cost, seed):
    m = replace(m, lead_time=lead_time, order_cost=order_cost, final_backlog_cost=50)
    policy = solve(m, 3)
    best = np.array([policy.reorder_points, policy.levels])
    moves = np.random.default_rng(seed).normal(0, 0.3 * m.B.mean, best.shape)
    near = np.sort(best + (moves.round() if m.whole_units else moves), axis=0)

    def cost(rules, seed):
        return simulate(m, rules[1], reorder_points=rules[0], runs=500, seed=seed).mean

    extra = [cost(near, seed) - cost(best, seed) for seed in range(12)]
    assert np.mean(extra) >= -4 * stats.sem(extra) - 1e-9


@pytest.mark.parametrize("demand", [GAMMA, stats.poisson(6)])
def test_a_plain_function_equals_its_power_under_a_fractional_lead_time(demand):
    plain, same = (solve(model(demand, g, lead_time=0.3), 3) for g in (math.sqrt, power(0.5)))
    assert_allclose(plain.levels, same.levels, 1e-7)


def test_the_lattice_widens_for_a_distant_level_and_a_distant_point():
    stockpile = model(GAMMA, purchase_cost=[1] + [100] * 19, holding_cost=0.01, discount=1)
    assert solve(stockpile, 20).levels[-1] > 20 * 40
    # In the last period, each unit of a backlog that is bought saves p − c = 1.
    policy = solve(model(stats.poisson(2), power(0), shortage_cost=101, order_cost=5000), 1)
    assert (policy.reorder_points[0], policy.levels[0]) == (-5001, 0)


def test_a_level_within_a_cell_of_zero_is_not_taken_for_zero():
    m = model(stats.expon(), purchase_cost=8, holding_cost=0.3, shortage_cost=8.02)
    assert solve(replace(m, demand=[m.demand]), 1).levels == pytest.approx(solve(m, 1).levels, 1e-5)


@pytest.mark.parametrize("order_cost", [1e8, 1e10])
def test_a_level_that_a_distant_point_hides_draws_a_warning(monkeypatch, order_cost):
    monkeypatch.setattr(search, "CELLS", search.CELLS[:4])
    with pytest.warns(AccuracyWarning, match="levels may be off"):
        policy = solve(model(stats.uniform(0, 10), order_cost=order_cost), 1)
    assert abs(policy.levels[0] - 1.795) <= 5 * policy.error
    with pytest.warns(AccuracyWarning, match="limit may be off"):
        assert policy.limit >= 0


def test_a_true_level_of_zero_draws_no_warning():
    m = model(stats.uniform(0, 10), from_shares([0, 0, 0, 1]), order_cost=1e4)
    assert solve(m, 1).levels[0] == 0


def test_a_missed_tolerance_draws_a_warning(monkeypatch):
    monkeypatch.setattr(search, "CELLS", (23, 47))
    with pytest.warns(AccuracyWarning, match="may be off"):
        assert solve(model(GAMMA, lead_time=1), 3).error > 1e-5


@pytest.mark.parametrize(
    ("options", "periods", "cause"),
    [
        ({"demand": [GAMMA] * 4, "lead_time": 1.5}, 4, "lists 4 periods but needs 6.*lead time"),
        ({"holding_cost": [1, 2]}, 3, "holding_cost lists 2 periods but needs 3"),
        ({"demand": [GAMMA] * 4}, None, "cannot be endless"),
        ({"lead_time": -1}, 3, "lead_time must be at least 0"),
        ({"lead_time": 400}, 3, "at most 366"),
        ({"order_cost": -1}, 3, "order_cost must be at least 0"),
        ({"salvage_value": 111}, 3, "without end would pay in period 3: salvage_value"),
        ({"purchase_cost": [1, 100], "salvage_value": 50}, 2, "would pay in period 1"),
        ({"shortage_cost": 4}, None, "never pays"),
        ({"holding_cost": 0, "discount": 1, "order_cost": 1}, None, "unbounded"),
        ({"lead_time": 1}, 10_001, "limit is 10,000"),
        ({"demand": stats.poisson(1e8), "lead_time": 1}, 2, "8,388,608 units"),
    ],
)
def test_refusals(options, periods, cause):
    with pytest.raises(ValueError, match=cause):
        solve(model(**options), periods)
