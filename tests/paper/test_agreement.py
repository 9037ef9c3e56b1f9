"""What the pages say for any parameters holds, and a fault stops a page that shows a check."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import basestock
from basestock import Policy
from basestock.paper import audit, claims
from basestock.paper.marginals import marginals

from ..helpers import model
from .pages import run_page


@pytest.fixture
def dearer(monkeypatch):
    def by(factor):
        exact = Policy.expected_cost
        monkeypatch.setattr(Policy, "expected_cost", lambda *given: factor * exact(*given))

    return by


def moved(levels=1.0, limit=1.0):
    exact = basestock.solve

    def solve(*arguments):
        policy = exact(*arguments)
        return replace(policy, levels=policy.levels * levels, known_limit=policy.limit * limit)

    return solve


@pytest.mark.parametrize(
    ("page", "fault", "cause"),
    [
        ("5.1", "levels", r"w\(level 1\)"),
        ("5.1", "limit", r"w\(limit\)"),
        ("5.2", "limit", "R₂"),
        ("6.1", "levels", "level 1"),
        ("6.1", "limit", "the limit"),
        ("6.2", "levels", r"w\(level 1\)"),
        ("6.2", "limit", "R₂"),
        ("wider", "limit", r"power\(0\)"),
    ],
)
def test_a_moved_level_fails_the_formula(monkeypatch, page, fault, cause):
    monkeypatch.setattr(basestock, "solve", moved(**{fault: 1.001}))
    with pytest.raises(AssertionError, match=cause):
        run_page(page, holding_cost=7)


def test_a_wrong_cost_fails_the_simulation(dearer):
    dearer(1.05)
    with pytest.raises(AssertionError, match="the expected cost"):
        run_page("6.2", holding_cost=7)


@pytest.mark.parametrize("name", ["5.1", "5.2", "6.1", "6.2"])
@pytest.mark.parametrize(
    "parameters",
    [{}, {"shortage_cost": 1e7, "purchase_cost": 0}, {"shortage_cost": 101, "periods": 1}],
)
def test_an_examples_prose_holds_at_and_far_from_the_papers_parameters(name, parameters):
    page = run_page(name, **parameters)
    assert_roots_rise_to_the_limit(page.policy)
    if name == "5.2":
        assert page.empty <= page.runs_out
    if name in ("6.1", "6.2"):
        assert all(page.even.levels < page.policy.levels)


def assert_roots_rise_to_the_limit(policy):
    """`solve` sorts its levels and stops at the limit, so this finds the roots again."""
    roots, curves = marginals(policy.model, len(policy.levels))
    # A search starts at the level before, and would stop there if the root lay lower.
    assert [u(root) for root, u in zip(roots, curves, strict=True)] == pytest.approx(
        [0] * len(roots), abs=1e-9
    )
    # Where w is flat, as when stock is free to keep, w at a root has more digits than the root.
    assert np.diff(curves[0](np.array([*roots, policy.limit]))).min() >= -1e-12


def test_the_reports_gaps_can_fail(monkeypatch, dearer):
    dearer(1.0001)
    with pytest.raises(AssertionError, match="gap in the cost"):
        audit.grid_convergence()
    monkeypatch.setattr(audit, "solve", moved(levels=1.2))
    with pytest.raises(AssertionError, match="gap in a level"):
        audit.grid_convergence()


def test_a_changed_verdict_stops_the_report(monkeypatch):
    monkeypatch.setattr(claims, "_HEAVILY", 0.5)
    with pytest.raises(AssertionError, match="Abstract"):
        claims.verdicts()


def test_the_shape_of_demand_matters_at_equal_means():
    uniform, exponential = claims.levels_at_mean(20, 1)
    assert uniform.round(2).tolist() == [7.18, 21.67, 27.25, 28.18]
    assert exponential.round(2).tolist() == [5.11, 18.94, 28.07, 36.01]


def test_a_simulation_that_cannot_confirm_the_cost_says_so(capsys):
    run_page("6.2", holding_cost=7)
    assert "cannot confirm" not in capsys.readouterr().out
    run_page("6.2", shortage_cost=1e7, holding_cost=0.01)
    assert "cannot confirm" in capsys.readouterr().out


def test_a_second_limit_that_missed_would_fail_section_5_1(monkeypatch):
    exact = claims.Evidence.section_5_1_bracket

    def bracket(self, z, amended):
        return exact(self, z, amended) + (0 if amended else 0.01)

    monkeypatch.setattr(claims.Evidence, "section_5_1_bracket", bracket)
    assert claims.evidence("5.1").section_5_1() > claims.AGREE


def test_the_roots_pass_where_w_is_flat_at_the_limit():
    policy = run_page("5.1", holding_cost=0, discount=1).policy
    assert policy.limit == 10
    assert_roots_rise_to_the_limit(policy)


@pytest.mark.parametrize(
    ("steps", "errors"),
    [
        ("every step", [1, 2, 1.9, 5]),
        ("the first step alone", [1, 2, 1, 0]),
        ("the first step alone", [1, 1, 1, 1]),
    ],
)
def test_either_finding_on_section_7_can_stop_the_report(monkeypatch, steps, errors):
    exact = claims.multiples

    def multiples(section, asked):
        return np.array(errors) if asked == steps else exact(section, asked)

    monkeypatch.setattr(claims, "multiples", multiples)
    monkeypatch.setattr(claims, "CLAIMS", claims.CLAIMS[-1:])
    with pytest.raises(AssertionError, match="Section 7"):
        claims.verdicts()


def test_the_method_pages_algorithm_refuses_what_it_cannot_solve():
    algorithm = run_page("method").algorithm

    def levels(shape, top):
        demand = stats.gamma(shape, scale=10)
        return algorithm(np.linspace(0, top, 1001), demand.cdf, demand.pdf, lambda t: t, 3)

    expected = basestock.solve(model(stats.gamma(2, scale=10)), 3).levels
    assert levels(2, top=40) == pytest.approx(expected, abs=1e-3)
    with pytest.raises(ValueError, match="must pass the limit"):
        levels(2, top=10)
    with pytest.raises(ValueError, match=r"φ\(0\) must be finite"):
        levels(0.5, top=40)
