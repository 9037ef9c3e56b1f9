"""The distribution of demand around a forecast."""

import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock.history import plan
from basestock.history.orders import distributions


@pytest.mark.parametrize(
    ("mean", "dispersion", "same"),
    [(6, 4, stats.nbinom(2, 0.25)), (0.2, 1, stats.poisson(0.2)), (3000, 1, stats.poisson(3000))],
)
def test_counts_have_the_textbook_probabilities(mean, dispersion, same):
    values, masses = distributions.count_distribution(mean, dispersion).table
    assert_allclose(masses, same.pmf(values), 1e-8)


@pytest.mark.parametrize(
    ("mean", "dispersion"), [(10, 0), (10.5, 0.3), (0.3, 0.5), (50, 1 - 1e-15)]
)
def test_steady_counts_keep_their_mean(mean, dispersion):
    assert distributions.count_distribution(mean, dispersion).mean == pytest.approx(mean)


def test_a_forecast_too_wide_for_its_table_is_refused_and_not_cut():
    with pytest.raises(ValueError, match="coarser --resolution"):
        plan([10, 4000] * 9, service=0.9, forecast=True, resolution=0.001)
