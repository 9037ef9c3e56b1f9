import numpy as np
import pytest
from numpy.testing import assert_allclose

from basestock.numerics.curves import fit, integrate


def test_a_fit_finds_a_kink_and_integrates_across_it():
    curve = fit(lambda x: abs(x - 0.3), np.array([0.0, 1.0]), 0, 1e-14, 0)
    assert curve.corners() == pytest.approx([0.3])
    assert curve.integral()(1.0) == pytest.approx(0.29, abs=1e-14)
    assert curve(0.7) == pytest.approx(curve(np.array([0.7]))[0], abs=1e-15)


def test_each_row_is_its_own_integral():
    powers = np.array([0.5, 1, 7])
    areas = integrate(lambda x, row: x ** powers[row], np.tile([0.0, 1.0], (3, 1)), 1e-13, 0)
    assert_allclose(areas, 1 / (powers + 1), 1e-12)
