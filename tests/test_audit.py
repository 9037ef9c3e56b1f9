import numpy as np
import pytest

from basestock import solve
from basestock.paper import EXAMPLES, audit, claims, report_figures


@pytest.mark.parametrize("section", EXAMPLES)
def test_brute_force_converges_to_the_solver(section):
    level_gap, cost_gap = audit.grid_errors(section, 400)
    assert level_gap <= EXAMPLES[section].model.demand.mean() / 400 / 2
    assert cost_gap < 1e-6 < audit.grid_errors(section, 10)[1]


def test_exactly_two_claims_fail_as_printed():
    failures = {claim.name: list(claim.failures()) for claim in claims.CLAIMS if claim.failures()}
    assert failures == {"Prop. 2.4": ["6.1", "6.2"], "Thm 2.5(2)": list(EXAMPLES)}


def test_an_error_is_passed_on_squared():
    # Expanding (5.4) gives α w′(x̄₁) δ² / (2 d u₁′(x̄₂)).
    m = EXAMPLES["5.1"].model
    first, second = solve(m, 2).levels / 10
    slope = -np.log(second) + m.discount * (second * (1 - np.log(second)) - m.kappa)
    factor = -m.discount * np.log(first) / (20 * slope)
    errors = np.array([-1e-3, 1e-3, 1e-2])
    assert claims.errors_passed_on("5.1", errors)[:, 0] == pytest.approx(factor * errors**2, 2e-3)


def test_the_plotted_simulation_is_least_at_the_level_and_holds_the_cost():
    axes = report_figures.simulated_costs("5.1", 4).axes[0]
    (levels, means), ([level], [cost]) = (line.get_data() for line in axes.lines)
    assert levels[means.argmin()] == pytest.approx(level)
    assert axes.collections[0].get_paths()[0].contains_point((level, cost))


def test_the_plotted_sensitivities_go_the_right_way():
    panels = report_figures.sensitivity("5.2").axes
    for axes, sign in zip(panels, (-1, 1, 1, -1), strict=True):
        for line in axes.lines[1:4]:
            assert np.all(sign * np.diff(line.get_ydata()) > 0)
