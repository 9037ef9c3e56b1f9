import copy

import numpy as np
import pytest

from basestock import solve
from basestock.paper import (
    EXAMPLES,
    assumptions,
    audit,
    claims,
    error_transmission,
    report_figures,
    simulated,
)


@pytest.mark.parametrize("section", EXAMPLES)
def test_brute_force_converges_to_the_solver(section):
    level_gap, cost_gap = audit.grid_errors(section, 400)
    assert level_gap <= EXAMPLES[section].model.demand.mean() / 400 / 2
    assert cost_gap < 1e-6 < audit.grid_errors(section, 10)[1]


def test_exactly_three_claims_fail_as_printed():
    failures = {claim.name: list(claim.failures()) for claim in claims.CLAIMS if claim.failures()}
    assert failures == {
        "Prop. 2.4": ["6.1", "6.2"],
        "Thm 2.5(2)": list(EXAMPLES),
        "Section 6.2, w′": ["6.2"],
    }


def test_an_error_is_passed_on_squared():
    # Expanding (5.4) gives α w′(x̄₁) δ² / (2 d u₁′(x̄₂)).
    m = EXAMPLES["5.1"].model
    first, second = solve(m, 2).levels / 10
    slope = -np.log(second) + m.discount * (second * (1 - np.log(second)) - m.kappa)
    factor = -m.discount * np.log(first) / (20 * slope)
    errors = np.array([-1e-3, 1e-3, 1e-2])
    assert error_transmission.errors_passed_on("5.1", errors)[:, 0] == pytest.approx(
        factor * errors**2, 2e-3
    )


def test_an_error_in_w_grows_to_delta_over_the_slope_at_the_limit():
    moves = error_transmission.moves_from_error_in_w("5.1", 12)
    slope = np.log(10 / solve(EXAMPLES["5.1"].model, 1).limit) / 10  # of (5.2)
    assert moves[-1] == pytest.approx(5e-5 / slope, 1e-3)
    assert (moves[:4] / moves[0]).round(1).tolist() == [1, 2.4, 4.1, 4.9]


def test_the_simulation_finds_the_level_and_rules_out_its_neighbours():
    found = simulated.search("5.1", 4)
    assert found.margin < 0.02
    assert [found.allows(z) for z in (6.81, 7.0, 7.0402, 7.08, 7.3)] == [0, 0, 1, 0, 0]
    plotted = report_figures.simulated_costs("5.1", 4).axes[0].lines[0].get_ydata()
    assert plotted.min() == pytest.approx(1943.6, abs=5)


def test_the_slips_are_as_large_as_their_closed_forms():
    e = claims.evidence("6.1")
    for z in (e.levels[0], e.limit):
        expected = 2 / (1 + np.sqrt(z / 10)) - 1
        assert e.proposition_2_4_at(z, amended=False) == pytest.approx(expected, abs=1e-5)
    assert e.slopes_at_zero == pytest.approx([-100, -195, -195, -195], abs=0.01)


def test_the_plotted_sensitivities_go_the_right_way():
    panels = report_figures.sensitivity("5.2").axes
    for axes, sign in zip(panels, (-1, 1, 1, -1), strict=True):
        for line in axes.lines[1:4]:
            assert np.all(sign * np.diff(line.get_ydata()) > 0)


@pytest.mark.parametrize(
    ("number", "added"),
    [
        (1, lambda z: 20 * z),  # which moves the minimum
        (2, lambda z: 3 * max(z - 10, 0)),
        (3, lambda z: -3 * max(z - 15, 0)),
        (4, lambda z: -6 * max(z - 8, 0)),
        (5, lambda z: -2 * max(z - 6, 0)),
        (6, lambda z: 0.1 * np.sqrt(max(z, 0))),
    ],
)
def test_each_assumption_can_fail(number, added):
    example = copy.copy(claims.evidence("5.1"))
    cost = example.cost
    example.cost = lambda z: cost(z) + added(z)
    assert not assumptions._which_hold(example)[number - 1]


@pytest.mark.parametrize("z", [5e-7, 5e-5, 0.01, 1.795, 7, 10])
def test_the_cost_from_its_definition_has_the_digits_that_its_differences_need(z):
    """Against the integrals of (5.2) and (6.2), for d = 10."""
    share = z / 10
    integrals_of_w = {
        "5.1": z * share * (3 / 4 - np.log(share) / 2),
        "6.1": z * share * (1 - share / 3),
    }
    for section, integral in integrals_of_w.items():
        example = claims.evidence(section)
        at_zero = 200 * 5 / (1 + example.r)
        assert example.cost(z) == pytest.approx(at_zero - 100 * z + 205 * integral, rel=1e-12)


@pytest.mark.parametrize(("section", "dip"), [("5.1", 9.9), ("6.1", 9.9), ("5.2", 35.5)])
def test_proposition_3_2_is_tested_up_to_the_papers_bound(section, dip):
    example = copy.copy(claims.evidence(section))
    *earlier, last = example.u
    assert example.proposition_3_2() == 0
    example.u = [*earlier, lambda z: last(z) - np.maximum(z - dip, 0)]
    assert example.proposition_3_2() == 1


def test_the_table_of_d_says_that_it_allows_either_rounding():
    table = audit.recovered_d()
    level_per_d = solve(EXAMPLES["5.1"].model, 1).levels[0] / 10
    levels = level_per_d * np.array(table.rows[0][1:], dtype=float)
    assert levels == pytest.approx([1.794, 1.7955])  # from rounding up, and to nearest
    assert "up or to nearest" in table.caption
