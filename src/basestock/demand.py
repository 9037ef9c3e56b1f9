"""One checked face for SciPy's two families of distribution objects."""

import math
import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, stats

from .checks import Array

MAX_MASS_BELOW_ZERO = 0.01


class Demand:
    """The demand B of one period. Mass below zero counts as no demand."""

    def __init__(self, distribution: Any) -> None:
        distribution = _frozen(distribution)
        self._distribution = distribution
        self._classic = hasattr(distribution, "dist")
        support = distribution.support()
        if np.ndim(support[0]):
            raise ValueError("demand must be one distribution, not an array of them")
        self.lowest, self.highest = map(float, support)
        if not self.lowest <= self.highest or self.lowest == math.inf:
            raise ValueError(f"demand {self} has parameters that its distribution does not allow")
        with warnings.catch_warnings(action="ignore"):  # about moments that we do not use
            self.signed_mean = float(distribution.mean())
        if not math.isfinite(self.signed_mean):
            raise ValueError(f"demand must have a finite mean; {self} has {self.signed_mean}")
        self.whole_units = self._is_discrete()
        if self.whole_units:
            values = self.table[0] if self.table else np.array([self.lowest, self.quantile(0.5)])
            fractional = values[np.floor(values) != values]
            if len(fractional):
                raise ValueError(
                    f"discrete demand must come in whole units, but {self} takes the value "
                    f"{fractional[0]:g}; count it in a smaller unit"
                )
        self._below_zero = (
            float(distribution.cdf(-1 if self.whole_units else 0)) if self.lowest < 0 else 0.0
        )
        if self._below_zero > MAX_MASS_BELOW_ZERO * (1 + 1e-12):
            raise ValueError(
                f"demand {self} is negative with probability {self._below_zero:.2%}, and at most "
                f"{MAX_MASS_BELOW_ZERO:.0%} can count as no demand; truncate it at 0 (truncnorm) "
                "or use a distribution that starts at 0 (gamma, lognorm)"
            )

    def __str__(self) -> str:
        given = self._distribution
        if not self._classic:
            return " ".join(str(given).split())
        arguments = [*map(str, given.args), *(f"{k}={v}" for k, v in given.kwds.items())]
        return f"{given.dist.name}({', '.join(arguments)})"

    def _is_discrete(self) -> bool:
        if self._classic:
            return isinstance(self._distribution.dist, stats.rv_discrete)
        # SciPy does not export the base class of its newer discrete distributions.
        return any(c.__name__ == "DiscreteDistribution" for c in type(self._distribution).__mro__)

    @cached_property
    def table(self) -> tuple[Array, Array] | None:
        """The values and probabilities, if the distribution was made from a table."""
        family = getattr(self._distribution, "dist", None)
        if family is None or not hasattr(family, "xk"):
            return None
        return family.xk + (self.lowest - family.xk[0]), np.asarray(family.pk, float)

    @cached_property
    def mean(self) -> float:
        """The mean once negative draws count as zero."""
        if not self._below_zero:
            return self.signed_mean
        if self.table:
            return float(np.maximum(self.table[0], 0) @ self.table[1])
        if self.whole_units:
            return self.signed_mean + self.cdf(np.arange(float(self.quantile(1e-16)) - 1, 0)).sum()
        below = integrate.tanhsinh(
            self.quantile, 0, self._below_zero, atol=1e-12 * self.signed_mean
        )
        return self.signed_mean - float(below.integral)

    def _call(self, classic: str, newer: str, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            values = getattr(self._distribution, classic if self._classic else newer)(x)
        if np.isnan(values).any():
            raise ValueError(f"demand {self} returns NaN from its {classic}")
        return np.asarray(values, float)

    def cdf(self, b: ArrayLike) -> Array:
        return self._call("cdf", "cdf", b)

    def survival(self, b: ArrayLike) -> Array:
        return self._call("sf", "ccdf", b)

    def quantile(self, probability: ArrayLike) -> Array:
        return self._call("ppf", "icdf", probability)

    def pmf(self, b: ArrayLike) -> Array:
        return self._call("pmf", "pmf", b)

    def sample(self, size: int, generator: np.random.Generator) -> Array:
        if self.table:  # SciPy's own sampler holds size × table numbers at once
            values, masses = self.table
            draws = generator.choice(values, size, p=masses / masses.sum())
        elif self._classic:
            draws = self._distribution.rvs(size=size, random_state=generator)
        else:
            draws = self._distribution.sample(size, rng=generator)
        return np.maximum(draws, 0.0)


def _frozen(distribution: Any) -> Any:
    family = stats.rv_continuous | stats.rv_discrete
    if isinstance(distribution, family):
        if hasattr(distribution, "xk") or isinstance(distribution, stats.rv_histogram):
            return distribution()  # a table or a histogram has no parameters left to give
        raise TypeError(
            f"demand must be a frozen distribution, but {distribution.name} is unfrozen; "
            f"call it with its parameters, as in stats.{distribution.name}(...)"
        )
    if isinstance(distribution, type):
        raise TypeError(
            f"demand must be a frozen distribution, not the class {distribution.__name__}; "
            "call it with its parameters"
        )
    if isinstance(getattr(distribution, "dist", None), family) or hasattr(distribution, "iccdf"):
        return distribution
    raise TypeError(
        f"demand must be a scipy.stats distribution such as stats.gamma(2), not {distribution!r}"
    )
