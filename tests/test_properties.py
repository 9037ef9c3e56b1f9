from dataclasses import replace
from functools import partial

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from basestock import from_shares, power, simulate, solve
from basestock.algorithm import algorithm_3_2
from basestock.numerics.refinement import Refinement
from basestock.paper.marginals import marginals

from .helpers import QUICK, model

models = st.builds(
    model,
    demand=st.one_of(
        st.builds(stats.gamma, st.floats(0.4, 30)),
        st.builds(stats.lognorm, st.floats(0.05, 1.2)),
        st.builds(stats.beta, st.floats(0.5, 4), st.floats(0.5, 4)),
        st.builds(stats.triang, st.floats(0, 1)),
    ),
    pattern=st.one_of(
        st.builds(power, st.floats(0, 3)),
        st.builds(from_shares, st.lists(st.integers(0, 5), min_size=1, max_size=5).filter(any)),
    ),
    purchase_cost=st.floats(0, 120),
    holding_cost=st.floats(1, 30),
    discount=st.floats(0.5, 1),
)


@QUICK
@given(models)
def test_levels_rise_to_the_limit(m):
    # `solve` sorts out rounding errors, and each root is sought above the last. So look at the
    # curves themselves: each must still be at or below 0 where the one before it crossed.
    levels, curves = marginals(m, 6)
    for level, u in zip(levels, curves[1:], strict=False):
        assert level == 0 or u(level) <= 1e-12
    numerics = Refinement(m.B.survival, m.g, *m.ratios)
    raw, _ = numerics.levels(partial(algorithm_3_2, m), 200)
    assert np.all(np.diff([0, *raw, numerics.limit]) >= -1e-9 * numerics.limit)
    assert_allclose(raw[-1], numerics.limit, 1e-9)


@QUICK
@given(models, st.sampled_from([1e-5, 0.3, 1e7]))
def test_levels_scale_with_demand(m, scale):
    scaled = replace(m, demand=m.demand.dist(*m.demand.args, scale=scale))
    assert_allclose(solve(scaled, 5).levels, scale * solve(m, 5).levels, 1e-9)


@QUICK
@given(models, st.sampled_from([1e-6, 7, 1e9]))
def test_levels_ignore_the_currency(m, rate):
    costs = {
        name: rate * getattr(m, name) for name in ("purchase_cost", "holding_cost", "shortage_cost")
    }
    assert_allclose(solve(replace(m, **costs), 5).levels, solve(m, 5).levels, 1e-9)


@QUICK
@given(models, st.lists(st.floats(0.7, 1.3), min_size=3, max_size=3))
def test_no_nearby_policy_simulates_cheaper(m, factors):
    levels = solve(m, 3).levels
    # Pairs of runs share their demands, so the differences are far sharper than either cost.
    extra = [
        simulate(m, levels * factors, runs=1000, seed=s).mean
        - simulate(m, levels, runs=1000, seed=s).mean
        for s in range(12)
    ]
    assert np.mean(extra) >= -4 * stats.sem(extra) - 1e-12
