import copy
from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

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
from basestock.paper.marginals import marginals
from basestock.plots import styled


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
    for error in (-1e-3, 1e-3, 1e-2):
        moved = error_transmission.errors_passed_on("5.1", error)[0]
        assert moved == pytest.approx(factor * error**2, 2e-3)


def test_an_error_in_w_grows_to_delta_over_the_slope_at_the_limit():
    policy = solve(EXAMPLES["5.1"].model, 1)
    first, limit = np.log(10 / np.array([policy.levels[0], policy.limit]))  # d w′, from (5.2)
    assert error_transmission.multiples("5.1", "every step")[-1] == pytest.approx(
        first / limit, 1e-3
    )


@pytest.mark.parametrize("section", EXAMPLES)
def test_the_errors_by_step_are_those_of_lowering_w_itself(section):
    """By the trapezoid rule on (3.7), without the solver and its change of costs."""
    m = EXAMPLES[section].model
    z = np.linspace(0, 2.5 * m.demand.mean(), 20_001)
    times = (np.arange(400) + 0.5) / 400
    w = np.mean([m.demand.cdf(z / m.pattern(t)) for t in times], axis=0)
    weights = m.demand.pdf(z) * z[1]
    weights[0] /= 2

    def levels(first, later):
        u = w - first - m.kappa
        found = []
        for _ in range(4):
            found.append(np.interp(0, u, z))
            u = w - later - m.theta + m.discount * signal.fftconvolve(u.clip(0), weights)[: len(z)]
        return np.array(found)

    moves = [levels(*errors) - levels(0, 0) for errors in [(5e-5, 5e-5), (5e-5, 0), (0, 5e-5)]]
    rows = [row[2:5] for row in audit.errors_by_step().rows if row[0] == section]
    expected = np.array(moves)[:, 1:] / moves[0][0]
    assert np.array(rows, float) == pytest.approx(expected, rel=0.01, abs=0.001)


def test_the_figure_of_errors_plots_the_tables_rows():
    above, below = report_figures.error_propagation().axes
    assert above.lines[0].get_ydata()[:4].round(2).tolist() == [1, 2.36, 4.06, 4.87]
    assert below.lines[0].get_ydata()[:4].round(3).tolist() == [1, 0.603, 0.186, 0.006]


def test_the_two_lines_of_section_5_1_differ_by_more_than_a_factor():
    e = claims.evidence("5.1")
    for z in (1, 0.1, 0.01):
        first = e.section_5_1_bracket(z, amended=True)
        assert first == pytest.approx(e.quotient_at_zero(z), abs=1e-5)
        assert abs((e.h + e.p) * e.section_5_1_bracket(z, amended=False) / first - 1) > 0.05


def test_the_simulation_finds_the_level_and_rules_out_its_neighbours():
    found = simulated.search("5.1", 4)
    assert found.margin < 0.02
    assert [z for z in (6.81, 7.0, 7.0402, 7.08) if abs(z - found.best) <= found.margin] == [7.0402]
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


def test_each_end_of_the_range_of_d_gives_an_end_of_the_entrys_rounding(monkeypatch):
    """With fewer digits in the entry, so that the table's eight decimals can show it."""
    numbers = [
        replace(number, printed="-4e-6") if number.name == "u_1(5.417)" else number
        for number in audit.published("5.1")
    ]
    monkeypatch.setattr(audit, "published", lambda section: numbers)
    entries = []
    for d in audit.recovered_d().rows[1][1:]:
        _, (_, u_1) = marginals(
            replace(EXAMPLES["5.1"].model, demand=stats.uniform(0, float(d))), 2
        )
        entries.append(u_1(5.417))
    assert entries == pytest.approx([-3.5e-6, -4.5e-6], abs=1e-9)


def test_the_ticks_of_neighbouring_panels_are_further_apart_than_those_of_one():
    figure = report_figures.sensitivity("5.2")
    with styled():
        figure.draw_without_rendering()
    left, right = figure.axes[:2]
    forty = left.transData.transform((40, 0))[0]
    hundred, two_hundred = right.transData.transform([(100, 0), (200, 0)])[:, 0]
    assert hundred - forty > two_hundred - hundred
