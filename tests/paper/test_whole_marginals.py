"""The curves and figures of a copy of an example whose demand comes in whole units."""

import numpy as np
import pytest
from scipy import stats

from basestock import power, solve
from basestock.paper import figures
from basestock.paper.marginals import marginals

from ..helpers import model

LUMPY = model(stats.nbinom(1, 0.1), power(2))


def test_the_levels_are_the_solvers_and_the_first_stocks_with_no_gain():
    levels, curves = marginals(LUMPY, 3)
    assert levels == solve(LUMPY, 3).levels.tolist()
    for level, u in zip(levels, curves, strict=True):
        below, at = u(np.array([level - 1, level]))
        assert below < 0 <= at


def test_the_curves_are_the_cost_of_one_more_unit():
    """From a level on nothing is ordered, so there f_(n+1)(z) = F_n(z) − cz."""
    policy = solve(LUMPY, 3)
    for n, (level, u) in enumerate(zip(*marginals(LUMPY, 3), strict=True)):
        z = np.arange(level, policy.limit + 1)
        extra = policy.expected_cost(z + 1, n + 1) - policy.expected_cost(z, n + 1) + 100
        assert 205 * u(z) == pytest.approx(extra, abs=1e-7)


@pytest.mark.parametrize("mean", [0.01, 20, 1e4])
def test_the_figures_say_what_holds_for_whole_units(mean):
    policy = solve(model(stats.poisson(mean)), 5)
    share = figures.share_in_stock(policy)
    _, limit = (text.get_text() for text in share.legends[0].texts)
    assert limit.startswith(f"w = {policy.time_in_stock(policy.limit):.6g} at the limit")
    marks = figures.marginal_costs(policy)
    for n, (axes, level) in enumerate(zip(marks.axes, policy.levels, strict=False), 1):
        assert axes.get_title("left").endswith(f"≥ 0 from level {n}, {level}")
        assert axes.lines[1].get_xdata()[0] == level
    course = "start at" if policy.limit == 0 else "rise to"
    assert course in figures.levels_to_limit("7.1", policy).axes[0].get_title("left")


def test_a_wider_model_is_refused():
    with pytest.raises(ValueError, match="only for the paper's model"):
        marginals(model(stats.poisson(6), lead_time=1), 2)
