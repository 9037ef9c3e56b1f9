"""Expected costs from finer and finer lattices, with a warning if they miss their tolerance."""

import math
import warnings
from collections.abc import Callable, Iterator

import numpy as np

from ..checks import AccuracyWarning, Array
from ..model import Model
from ..numerics.curves import EPS
from ..wider.rule import Rule
from ..wider.schedule import OrderPeriod
from .lattice import Lattice
from .newsvendor import MAX_UNITS, MAX_WORK, too_many_units
from .recursion import LONG_RUN
from .search import CELLS

TOLERANCE = 1e-6
_NEAR_ZERO = 1e-3  # of the cheapest unit cost × mean demand: the least that a period counts as
_LUMP = 0.01  # demand is lumpy if one value is this probable; its error then depends on the nodes
_NEAR_CELLS = 3  # how far a kink can spoil an interpolation over five nodes

# The costs of these stocks on a lattice, and a bound on their errors from jumps that were smoothed.
OnLattice = Callable[[Lattice, Array], tuple[Array, Array | float]]


class Convergence:
    """Refines the lattice for a first order that follows `rule`, and later ones `runs`."""

    def __init__(
        self, model: Model, orders: list[OrderPeriod], rule: Rule, runs: list[tuple[Rule, int]]
    ) -> None:
        self._model = model
        self._periods = len(orders)
        self._distinct = set(orders) if model.lists else {orders[0]}
        self._rule = rule
        self._rules = [rule, *(later for later, _ in runs)]
        self._fractions = fractions_of(self._rules)
        lead_time_work = model.lead_time * (len(orders) if model.lists else 2)
        self._work = 1 + stepped_periods(model, runs) + lead_time_work
        alpha = model.discount
        self._discounted = len(orders) if alpha == 1 else (1 - alpha ** len(orders)) / (1 - alpha)
        self._tables = {demand.tail_sums() for demand in model.demands if demand.whole_units}
        self._means = [demand.mean for demand in model.demands if demand.mean] or [0.0]

    def costs(
        self, bottom: float, top: float, stocks: Array, on_lattice: OnLattice, exactly: bool = False
    ) -> Array:
        """The costs of stocks whose orders keep them between `bottom` and `top`.

        Whole units get a step of 1, which is exact, if that is cheap or asked for `exactly`; or if
        coarser lattices miss the tolerance and it is affordable.
        """
        model = self._model
        size = max(abs(top), abs(bottom))
        width = top - (min(bottom, 0) if model.lead_time or model.has_final_charges else bottom)
        width = max(width, TOLERANCE * max(size, model.B.mean)) or TOLERANCE
        exact_work = width * (1 + len(self._fractions))
        is_cheap = exactly or width <= CELLS[2] or exact_work * self._periods <= CELLS[-1]
        is_affordable = width <= MAX_UNITS and exact_work * self._work <= MAX_WORK
        if exactly and not is_affordable:
            raise ValueError(too_many_units(bottom, top))
        rounding = self._rounding(size)
        error = math.inf
        if not (model.whole_units and is_cheap):
            can_be_exact = model.whole_units and is_affordable
            costs, error = self._refine(bottom, top, width, stocks, on_lattice, can_be_exact)
        if model.whole_units and (is_cheap or (is_affordable and error > TOLERANCE)):
            costs = self._exact(bottom, top, stocks, on_lattice)
            error = 0
        error = max(error, self._relative(rounding, costs))
        if error > TOLERANCE:
            message = (
                f"the cost may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
            )
            warnings.warn(message, AccuracyWarning, stacklevel=4)
        return costs

    def _exact(self, bottom: float, top: float, stocks: Array, on_lattice: OnLattice) -> Array:
        """Whole units, with a step of 1. Each fraction of a stock needs its own lattice."""
        shifts = stocks % 1
        costs = np.empty(len(stocks))
        for shift in np.unique(shifts):
            lattice = Lattice(bottom, top, 1, True, shift, self._fractions)
            costs[shifts == shift], _ = on_lattice(lattice, stocks[shifts == shift])
        return costs

    def _refine(
        self,
        bottom: float,
        top: float,
        width: float,
        stocks: Array,
        on_lattice: OnLattice,
        can_be_exact: bool,
    ) -> tuple[Array, float]:
        """The costs, and their relative error. It gives up early if exact ones are as cheap.

        The error is twice the change between the last two of at least three lattices, or the bound
        on an error that they share, whichever is larger.
        """
        rounding = self._rounding(max(abs(top), abs(bottom)))
        costs = np.full(len(stocks), np.inf)
        error = change = math.inf
        for count, step in enumerate(self._steps(width, stocks), 1):
            if can_be_exact and step <= 1:
                return costs, math.inf
            previous = costs
            costs, jump_errors = on_lattice(Lattice(bottom, top, step, False), stocks)
            # Lumpy demand converges erratically, so two lattices may agree by luck.
            # So the previous change counts too, shrunk as by an error of order 1.5.
            expected = change / 8 if self._is_lumpy() else 0
            change = self._relative(abs(costs - previous) - rounding, costs)
            unresolved = self._relative(self._unresolved(step, stocks), costs)
            irreducible = self._relative(jump_errors, costs)
            reducible = max(2 * change, 2 * expected, unresolved)
            error = max(reducible, irreducible)
            if can_be_exact and irreducible > TOLERANCE:
                break
            has_converged = reducible <= max(TOLERANCE, irreducible)
            if count >= 3 and (has_converged or 4 * width / step * self._work > MAX_WORK):
                break
        return costs, error

    def _steps(self, width: float, stocks: Array) -> Iterator[float]:
        """Shrinking steps. Costs may kink at the first level, so it is a node where it can be."""
        level = abs(self._rule.level)
        is_ordering = (self._rule.after_order(stocks) > stocks).any()
        step = math.inf
        for cells in CELLS:
            nominal = math.ceil(width / cells) if self._model.whole_units else width / cells
            step = min(nominal, step / 2)  # two lattices alike would agree, however wrong
            if step < level < math.inf:
                step = level / math.ceil(level / step)
            elif is_ordering and width / CELLS[4] < level < step:
                step = level
            if width / step > 2 * CELLS[-1]:
                return
            yield step

    def _unresolved(self, step: float, stocks: Array) -> Array | float:
        """A bound on each cost's error, if a period's demand is lost within one cell.

        Costs kink at 0 and at each level and reorder point. If those lie within a few cells of each
        other or of the stock, all such lattices miss them alike, and agree with each other.
        """
        lost = [mean for mean in self._means if mean < 2 * step]
        if not lost:
            return 0.0
        near = _NEAR_CELLS * step
        starts = self._rule.after_order(stocks)
        marks = np.unique([(rule.point, rule.level) for rule in self._rules])
        marks = marks[marks > starts.min() - near]  # the stock only falls past lower ones
        gaps = np.diff(marks)
        missed = np.full(len(stocks), gaps[gaps < near].max(initial=0))
        mark_below = np.append(-np.inf, marks)[marks.searchsorted(starts, "right")]
        missed += np.where(starts - mark_below < near, starts - mark_below, 0)
        # Near 0, the backlog that a lost demand causes is missed as well.
        small_marks = abs(marks[abs(marks) < near])
        small_starts = np.where((starts > 0) & (starts < near), starts, 0)
        is_near_zero = (small_starts > 0) | (len(small_marks) > 0)
        backlog = max(lost) * (1 + self._model.lead_time)
        missed += is_near_zero * (small_starts + small_marks.max(initial=0) + backlog)
        return self._steepest() * self._discounted * missed

    def _is_lumpy(self) -> bool:
        return any(table.masses.max(initial=0) > _LUMP for table in self._tables)

    def _steepest(self) -> float:
        """The most that a unit of stock can change a period's cost."""
        model = self._model
        final = abs(model.salvage_value) + model.final_backlog_cost
        return max(order.c + order.h + order.p for order in self._distinct) + final

    def _rounding(self, size: float) -> float:
        """What rounding adds to a cost, since a backlog is a difference of stocks of this size."""
        terms = max((len(table.values) for table in self._tables), default=0)
        noise = EPS * max(4, math.sqrt(terms) / 2) * size + self._model.g.noise * max(self._means)
        return noise * self._steepest() * self._discounted

    def _relative(self, errors: Array | float, costs: Array) -> float:
        """The largest error as a share of its cost."""
        rates = [rate for order in self._distinct for rate in (order.c, order.h, order.p) if rate]
        least = _NEAR_ZERO * min(rates, default=1) * (max(self._means) or 1) * self._discounted
        return float(np.max(errors / np.maximum(abs(costs), least)))


def fractions_of(rules: list[Rule]) -> tuple[float, ...]:
    """The different fractional parts of the levels."""
    return tuple(sorted({band.level % 1 for rule in rules for band in rule.bands()} - {0}))


def stepped_periods(model: Model, runs: list[tuple[Rule, int]]) -> int:
    """How many of these periods are worked out one by one. A long steady run is squared."""
    can_square = not (model.lists or model.order_cost)
    can_square &= all(rule.point == rule.level for rule, _ in runs)
    return sum(
        1 if can_square and length > LONG_RUN and rule.is_base_stock() else length
        for rule, length in runs
    )
