from itertools import islice

import pytest
from numpy.polynomial import Polynomial
from scipy import optimize

from basestock.algorithm import algorithm_3_2
from basestock.paper import EXAMPLES


class Polynomials:
    """All that the protocol asks for, in closed form for Example 6.1."""

    top = 10

    def w_minus(self, ratio):
        return Polynomial([-float(ratio), 0.2, -0.01])

    def integral(self, u, level):
        return u(Polynomial([0, 1])).integ(lbnd=level) / 10

    def root(self, u, low):
        return optimize.brentq(u, low, self.top)


def test_the_protocol_is_all_that_the_algorithm_needs():
    steps = islice(algorithm_3_2(EXAMPLES["6.1"].model, Polynomials()), 4)
    expected = [2.843219145794532, 6.484022029470434, 7.647721974639018, 7.790117157963397]
    assert [level for level, _ in steps] == pytest.approx(expected, 1e-11)
