"""Wherever a page says that two things agree, a fault in one of them stops the page."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import basestock
from basestock import Policy, plots
from basestock.numerics.continuous import first_root
from basestock.paper import agreement, audit, claims, error_transmission
from tools.execute import NOTEBOOKS, read

from ..helpers import model


def run_page(name, **parameters):
    names = {}
    for cell in read(NOTEBOOKS[name]).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
        if "parameters" in cell.metadata.get("tags", []):
            names |= parameters
    return names


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr(plots, "show", lambda figure, name: None)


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


@pytest.mark.parametrize("page", ["5.1", "5.2", "6.1", "6.2"])
@pytest.mark.parametrize(
    "parameters", [{"shortage_cost": 1e7, "purchase_cost": 0}, {"shortage_cost": 101, "periods": 1}]
)
def test_right_results_pass_far_from_the_papers_parameters(capsys, page, parameters):
    run_page(page, **parameters)
    assert capsys.readouterr().out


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


def test_a_moved_lead_time_level_fails_the_wider_page(monkeypatch):
    exact = basestock.solve

    def solve(model, *periods):
        is_even = model.g.exponent == 1 and model.lead_time == 3 / 7
        policy = exact(model, *periods)
        return replace(policy, known_limit=1.002 * policy.limit) if is_even else policy

    monkeypatch.setattr(basestock, "solve", solve)
    with pytest.raises(AssertionError, match=r"lead time of 0\.43"):
        run_page("wider")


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


@pytest.mark.parametrize("page", ["5.1", "5.2", "6.2"])
@pytest.mark.parametrize(
    ("shift", "cause"), [(0.5, "the curve at level 4"), (-0.002, "never pass the limit")]
)
def test_a_root_that_falls_or_passes_the_limit_stops_the_page(monkeypatch, page, shift, cause):
    """The late curves are shifted, and their roots searched for as ever. `solve` is untouched."""
    exact = agreement.marginals

    def marginals(model, count):
        roots, curves = exact(model, count)
        top = 1.2 * roots[-1]
        for n in range(3, count):
            curves[n] = lambda z, u=curves[n]: u(z) + shift
            roots[n] = first_root(curves[n], roots[n - 1], top)
        return roots, curves

    monkeypatch.setattr(agreement, "marginals", marginals)
    with pytest.raises(AssertionError, match=cause):
        run_page(page, holding_cost=7)


def test_the_roots_pass_where_w_is_flat_at_the_limit():
    policy = run_page("5.1", holding_cost=0, discount=1)["policy"]
    assert policy.limit == 10


@pytest.mark.parametrize(
    ("name", "fault"), [("LARGE", 3), ("errors_passed_on", lambda section, errors: 2 * errors)]
)
def test_either_reading_of_section_7_can_stop_the_report(monkeypatch, name, fault):
    assert claims.verdicts().rows[-1][0] == "Section 7"
    monkeypatch.setattr(error_transmission, name, fault)
    with pytest.raises(AssertionError, match="Section 7"):
        claims.verdicts()


def test_the_method_pages_algorithm_refuses_what_it_cannot_solve():
    algorithm = run_page("method")["algorithm"]

    def levels(shape, top):
        demand = stats.gamma(shape, scale=10)
        return algorithm(np.linspace(0, top, 1001), demand.cdf, demand.pdf, lambda t: t, 3)

    expected = basestock.solve(model(stats.gamma(2, scale=10)), 3).levels
    assert levels(2, top=40) == pytest.approx(expected, abs=1e-3)
    with pytest.raises(ValueError, match="must pass the limit"):
        levels(2, top=10)
    with pytest.raises(ValueError, match=r"φ\(0\) must be finite"):
        levels(0.5, top=40)
