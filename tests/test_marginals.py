"""The curves u_n, against quadrature of (3.7) with the paper's closed forms of w."""

import math

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from basestock import from_shares, power, solve
from basestock.paper.marginals import REACH, marginals

from .helpers import model

UNIFORM = stats.uniform(0, 10)
W = {1: lambda z: z / 10 * (1 + math.log(10 / z)), 0.5: lambda z: z * (20 - z) / 100}


def by_quadrature(m, w, count, rounding):
    """u_0, u_1, ... from (5.4)."""

    def following(u):
        level = rounding(optimize.brentq(u, 1e-9, 10, xtol=1e-14))
        return lambda z: w(z) - m.theta + m.discount / 10 * integrate.quad(u, level, z)[0]

    curves = [lambda z: w(z) - m.kappa]
    while len(curves) < count:
        curves.append(following(curves[-1]))
    return curves


@pytest.mark.parametrize("rounding", [float, lambda level: round(level, 2)])
@pytest.mark.parametrize("costs", [{}, {"holding_cost": 900}])
@pytest.mark.parametrize("r", W)
def test_the_curves_hold_up_to_the_largest_demand(r, costs, rounding):
    m, z = model(UNIFORM, power(r), **costs), [8, 9, 9.9, 10]
    _, curves = marginals(m, 3, rounding)
    for u, expected in zip(curves, by_quadrature(m, W[r], 3, rounding), strict=True):
        assert_allclose(u(np.array(z)), [expected(each) for each in z], rtol=0, atol=1e-9)
        assert u(10) == pytest.approx(expected(10), abs=1e-9)


def test_the_curves_raise_beyond_what_they_cover():
    with pytest.raises(ValueError, match=r"up to z = 10, not at 10\.1"):
        marginals(model(UNIFORM), 2)[1][1]([9, 10.1])
    m = model(pattern=power(0))
    u, top = marginals(m, 2)[1][0], 2 * REACH * solve(m, 1).limit
    assert u(top) == pytest.approx(m.demand.cdf(top) - m.kappa, abs=1e-12)
    with pytest.raises(ValueError, match="known up to"):
        u(1.01 * top)


def test_a_backlog_is_never_in_stock():
    m = model(UNIFORM, from_shares([0, 1]))  # so that w jumps at 0
    _, curves = marginals(m, 2)
    assert [u(-1) for u in curves] == [-m.kappa, -m.theta]


def test_a_pattern_need_not_be_hashable():
    levels, _ = marginals(model(UNIFORM, Polynomial([0, 0, 1])), 3)
    assert_allclose(levels, solve(model(UNIFORM, power(2)), 3).levels, 1e-8)
