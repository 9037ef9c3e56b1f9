"""A period's demand B: one checked face for SciPy's two families of distribution objects.

SciPy finds some means and probabilities by quadrature, which can fail without a word. So the mean
comes from the probabilities that the solver uses, and those are checked against each other.
"""

import copy
import math
import reprlib
import warnings
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import scipy  # which loads its parts on first use: a table needs none, which saves a second
from numpy.typing import ArrayLike

from .checks import Array, is_list
from .numerics.survival import Survival
from .numerics.tabulation import MAX_VALUES, REMEDY, Probabilities, tabulate
from .numerics.tail_sums import TailSums

MAX_MASS_BELOW_ZERO = 0.01
_THIN = 1e-5  # a tail of whole units that is less probable may be binned, unless costs need more
_FIRST_VALUES = 2**16  # to tabulate one by one when a model is only built


class Demand:
    """Mass below zero counts as no demand. Continuous demand has a `survival` curve, and demand
    in `whole_units` has `tail_sums`.

    Give a SciPy `distribution`, or a `table` of sorted whole values and their probabilities.
    """

    def __init__(self, distribution: Any = None, table: tuple[Array, Array] | None = None) -> None:
        self.table = table
        self._given = distribution
        self._thin = 1.0  # a tail this probable may be in bins, until a solver asks for more
        if table is None:
            self._read_distribution()
            return
        values, masses = table
        self.whole_units = True
        self.lowest = float(values[0])
        self.highest = float(values[-1])
        self.mean = float(values @ masses)
        self._sums = TailSums(values, masses)

    def _read_distribution(self) -> None:
        self._given = given = _frozen(self._given)
        self._family = getattr(given, "dist", None)  # SciPy's newer objects have none
        # Nor does SciPy export the base class of its newer discrete distributions.
        kinds = {kind.__name__ for kind in type(self._family or given).__mro__}
        self.whole_units = bool(kinds & {"rv_discrete", "DiscreteDistribution"})
        self._in_logs = not (self._family or self.whole_units or _has_cdf_formula(given))
        support = given.support()
        if np.ndim(support[0]):
            raise ValueError("demand must be one distribution, not an array of them")
        self.lowest, self.highest = map(float, support)
        if hasattr(self._family, "xk"):
            self.table = given.dist.xk + (self.lowest - given.dist.xk[0]), given.dist.pk
        try:
            self._examine()
        except ValueError as error:
            raise ValueError(f"demand {self} {error}") from error

    def _examine(self) -> None:
        if not self.lowest <= self.highest or self.lowest == math.inf:
            raise ValueError("has parameters that its distribution does not allow")
        below_zero = float(self._cdf(-1 if self.whole_units else 0)) if self.lowest < 0 else 0
        if below_zero > MAX_MASS_BELOW_ZERO * (1 + 1e-12):
            raise ValueError(
                f"is negative with probability {below_zero:.2%}, and at most "
                f"{MAX_MASS_BELOW_ZERO:.0%} can count as no demand; truncate it at 0 (truncnorm) "
                "or use a distribution that starts at 0 (gamma, lognorm)"
            )
        if self.whole_units:
            self._tabulate(_THIN, _FIRST_VALUES)
        else:
            median = float(self._call("ppf", "icdf", 0.5))
            self.survival = Survival(self._sf, self._cdf, (self.lowest, self.highest), median)
            self.mean = self.survival.mean(self._stated_mean)
        if not math.isfinite(self.mean):
            raise ValueError("must have a finite mean, but its tail is too heavy")

    def sales(self, y: Array) -> Array:
        """E min(B, y), for y ≥ 0."""
        return self.tail_sums().sales(y) if self.whole_units else self.survival.sales(y)

    def practical_maximum(self) -> float:
        """A value that demand passes with a probability that rounding loses."""
        return self.tail_sums().largest if self.whole_units else float(self.survival.end)

    def probability_of_zero(self) -> float:
        positive = self.tail_sums().masses.sum() if self.whole_units else self.survival.curve(0.0)
        return max(1 - float(positive), 0.0)

    def tail_sums(self, thin: float = _THIN) -> TailSums:
        """Whole-unit demand value by value, but for a far tail less probable than `thin`."""
        if self.table:
            return self._sums
        thin = min(thin, _THIN)
        if thin < self._thin and self._sums.binned_probability() > thin:
            self._tabulate(thin)
            self._thin = thin
        return self._sums

    def _tabulate(self, thin: float, most_values: int = MAX_VALUES) -> None:
        if self.table:
            self._sums = TailSums(*self.table)
            self.highest = self._sums.largest  # a table may end in probabilities of 0
        else:
            pmf = partial(self._call, "pmf", "pmf")
            support = self.lowest, self.highest
            given = Probabilities(pmf, self._cdf, self._below, support, self._whole_median())
            self._sums = tabulate(given, thin, most_values)
        # A backlog is the mean less the sales, so both must come from the same table.
        self.mean = self._sums.mean(self._stated_mean)

    @np.errstate(all="ignore")
    def _below(self, count: int) -> float:
        """The probability that the pmf's formula gives to so many values below the support."""
        try:
            widened = copy.copy(self._given.dist)
            widened.a = -math.inf
            values = np.arange(self.lowest - count, self.lowest)
            return float(np.nansum(widened.pmf(values, *self._given.args, **self._given.kwds)))
        except Exception:  # a formula need not work outside its support
            return 0.0

    def _whole_median(self) -> float:
        """The median; or the lowest value, if SciPy would add up the pmf to find the median."""
        if self._family and type(self._family)._cdf is scipy.stats.rv_discrete._cdf:  # noqa: SLF001
            return self.lowest
        try:
            return float(self._call("ppf", "icdf", 0.5))
        except ValueError as error:
            raise ValueError(f"{error}, as it does when values are too large; {REMEDY}") from error

    def sample(self, size: int, generator: np.random.Generator) -> Array:
        if self.table:  # SciPy's own sampler holds size × table numbers at once
            values, masses = self.table
            return np.maximum(generator.choice(values, size, p=masses / masses.sum()), 0.0)
        try:
            if self._family:
                return np.maximum(self._given.rvs(size=size, random_state=generator), 0.0)
            return np.maximum(self._given.sample(size, rng=generator), 0.0)
        except TypeError:  # NumPy's samplers refuse some arguments that SciPy takes, like n=20.0
            return np.maximum(self._call("ppf", "icdf", generator.random(size)), 0.0)

    def _cdf(self, b: ArrayLike) -> Array:
        return self._call("cdf", "logcdf" if self._in_logs else "cdf", b)

    def _sf(self, b: ArrayLike) -> Array:
        return self._call("sf", "logccdf" if self._in_logs else "ccdf", b)

    @np.errstate(all="ignore")
    def _call(self, classic: str, newer: str, x: ArrayLike) -> Array:
        name = classic if self._family else newer
        values = np.asarray(getattr(self._given, name)(x), float)
        if np.isnan(values).any():
            raise ValueError(f"returns NaN from its {name}")
        return np.exp(values) if name.startswith("log") else values

    def _stated_mean(self) -> float:
        with warnings.catch_warnings(action="ignore"):  # about moments that we do not use
            return float(self._given.mean())

    def __str__(self) -> str:
        if self._given is None:
            return f"of {self.lowest:g} to {self.highest:g} units"
        if not self._family:
            return " ".join(str(self._given).split())
        named = (f"{name}={value}" for name, value in self._given.kwds.items())
        return f"{self._family.name}({', '.join([*map(str, self._given.args), *named])})"


def checked_demands(given: Any) -> tuple[Demand, ...]:
    """One demand, or a list of them by period. A distribution that repeats is examined once."""
    listed = list(given) if is_list(given) else [given]
    if not listed:
        raise TypeError("demand must be a scipy.stats distribution, or one for each period")
    if is_list(given) and isinstance(listed[0], Real):
        raise TypeError(
            "demand must be a scipy.stats distribution; for a sample x, use "
            f"{_distribution_of(listed)} or basestock.history.plan"
        )
    distinct = {id(one): one for one in listed}
    checked = {key: d if isinstance(d, Demand) else Demand(d) for key, d in distinct.items()}
    return tuple(checked[id(one)] for one in listed)


def _distribution_of(sample: list[Any]) -> str:
    """The code that turns this sample, as `x`, into a distribution."""
    if all(isinstance(value, Real) and float(value).is_integer() for value in sample):
        counts = "np.unique(x, return_counts=True)[1]"
        return f"stats.rv_discrete(values=(np.unique(x), {counts} / len(x)))"
    return 'stats.rv_histogram(np.histogram(x, "sqrt"), density=False)'


def _has_cdf_formula(distribution: Any) -> bool:
    """Without one, as after `truncate`, SciPy integrates for a cdf but is exact in logarithms."""
    try:
        with np.errstate(all="ignore"):
            return distribution.cdf(1.0, method="formula") is not None
    except NotImplementedError:
        return False


def _frozen(given: Any) -> Any:
    family = scipy.stats.rv_continuous | scipy.stats.rv_discrete
    if isinstance(given, scipy.stats.rv_histogram) or hasattr(given, "xk"):
        return given()  # a histogram or a table has no parameters left to give
    if isinstance(given, family | type):
        name = given.__name__ if isinstance(given, type) else given.name
        raise TypeError(
            f"demand must be a frozen distribution, but {name} is unfrozen; "
            f"call it with its parameters, as in stats.{name}(...)"
        )
    if isinstance(getattr(given, "dist", None), family) or hasattr(given, "iccdf"):
        return given
    raise TypeError(
        "demand must be a scipy.stats distribution such as stats.gamma(2), "
        f"not {reprlib.repr(given)}"
    )
