"""Algorithm 3.2 of Sakaguchi (2005). notebooks/method.ipynb derives it.

w(z) is the expected share of a period spent in stock, when it starts with z units (3.1).
The last period's level x̄_1 is the root of w = κ. Each further level x̄_{n+1} is the root of
w_n = θ, where w_0 = w + αc/(h + p) and

    w_n(z) = w(z) + α ∫ (w_{n−1}(b) − θ) φ(z − b) db    over x̄_n ≤ b ≤ z.        (3.7)

Like the paper's tables, we keep u_n = w_n − θ, whose root is the level.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Protocol

from .checks import Function
from .model import Model


class Numerics(Protocol):
    """The calculus that the algorithm needs, for one demand and pattern, on stocks up to `top`.

    For whole-unit demand, stocks are whole, w(z) is its mean over [z, z + 1], and ∫ is a sum.
    """

    top: float  # usually R_2, the root of w = θ, which no level passes

    def w_minus(self, ratio: Fraction) -> Function:
        """z ↦ w(z) − ratio, with its digits kept even where both are close to 1."""

    def integral(self, u: Function, level: float) -> Function:
        """z ↦ ∫ u(b) φ(z − b) db over level ≤ b ≤ z."""

    def root(self, u: Function, low: float) -> float:
        """The smallest z ≥ low at which the rising function u reaches 0; `top` if none."""


def algorithm_3_2(
    model: Model, numerics: Numerics, rounding: Callable[[float], float] = float
) -> Iterator[tuple[float, Function]]:
    """Yield (x̄_1, u_0), (x̄_2, u_1), ... Take N of them, or fewer if the levels reach the top.

    `rounding` is applied to each level before it becomes the lower limit of (3.7).
    """
    kappa, theta = model.ratios
    w_minus_kappa = numerics.w_minus(kappa)
    w_minus_theta = numerics.w_minus(theta)

    def equation_3_7(u: Function, level: float) -> Function:
        integral = numerics.integral(u, level)
        return lambda z: w_minus_theta(z) + model.discount * integral(z)

    level = numerics.root(w_minus_kappa, 0.0)  # Step 1: x̄_1 solves w = κ.
    u = w_minus_kappa  # Steps 2 and 3: start from u_0 = w_0 − θ = w − κ.
    yield level, u
    while (level := rounding(level)) < numerics.top:
        u = equation_3_7(u, level)  # Step 4: the next curve.
        level = numerics.root(u, level)  # Step 5: the next level solves w_n = θ.
        yield level, u  # Step 6: back to step 4, if the caller asks for more.
