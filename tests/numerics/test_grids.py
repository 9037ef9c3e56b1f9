import numpy as np

from basestock.numerics.grids import EvenGrid

from ..helpers import model


def test_the_integral_is_of_fourth_order_or_better():
    survival, z = model().B.survival.curve, np.linspace(5, 40, 9)
    exact = (np.exp((z - 5) / 10) - np.exp((5 - z) / 20)) / 3

    def error(cells):
        integral = EvenGrid(survival, survival, 40, cells).integral(
            lambda b: np.exp((b - 5) / 10), 5
        )
        return abs(integral(z) - exact).max()

    assert error(32) < error(16) / 15 < 1e-5
