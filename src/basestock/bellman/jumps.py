"""Backward induction under reorder points that are not the best, where the cost f jumps.

At the best reorder point, ordering and waiting cost the same. At any other they do not, and a
lattice would blur the jump over a cell. So f is kept as a continuous part on the lattice, and a
list of jumps whose expectation is taken exactly.
"""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..wider.rule import NEVER, Rule
from ..wider.schedule import OrderPeriod
from .lattice import Lattice
from .period_costs import PeriodCosts
from .recursion import NO_JUMPS, Jumps, Recursion, Value

_ROUNDING = 1e-13  # relative: stocks this close together are the same stock
_SLIGHT = 1e-3  # of the rise of f over a cell: a smaller jump can stay on the lattice
_NEGLIGIBLE = 1e-9  # of the order cost and the largest jump
_SETTLED = 1e-14  # of the largest total
_MOST_JUMPS = 256  # under continuous demand, where each needs a pass over the lattice
_MOST_PAIRS = 20_000  # of a jump and a value of whole-unit demand


def just_below(level: float, demand: Demand) -> float:
    """The reorder point at which every stock below the level orders, and the level itself not."""
    return level - _ROUNDING * (max(abs(level), demand.mean) or 1)


class _Total(NamedTuple):
    """F in three parts. Only the first is smooth enough to be interpolated."""

    smooth: Array
    slope: float  # far down
    jumps: Jumps  # the next period's, moved up by each demand that has a probability of its own
    spread: Jumps  # the next period's, which the density of `demand` spreads out
    demand: Demand

    def spread_at(self, stocks: Array) -> Array:
        """Σ size · P(0 < B < stock − position)."""
        total = np.zeros(stocks.shape)
        for position, size in zip(*self.spread, strict=True):
            survival = self.demand.survival.curve
            gaps = stocks - position
            above = gaps > 2 * _ROUNDING * max(abs(position), self.demand.mean)
            total[above] += size * (survival(0.0) - survival(gaps[above]))
        return total


class RecursionWithJumps(Recursion):
    """Follows rules of one reorder point and level each, on a lattice that is not exact."""

    def __init__(self, period_costs: PeriodCosts, lattice: Lattice) -> None:
        super().__init__(period_costs, lattice)
        self.blurred = 0.0  # the most that one period's cost can be off, by jumps too many to list

    def step(self, order: OrderPeriod, later: Value | None, rule: Rule) -> tuple[Value, Array]:
        lattice = self.lattice
        total = self._total(order, later)
        jumps = total.jumps
        continuous = total.smooth + total.spread_at(lattice.rows)
        if rule.level == NEVER:
            value = self.value(order, continuous, total.slope, rule)
            return value._replace(jumps=jumps), continuous
        ends = np.array([rule.point, rule.level])
        at_point, at_level = lattice.at(total.smooth[0], ends) + total.spread_at(ends)
        passed = jumps.positions <= rule.point
        waiting = at_point + jumps.sizes[passed].sum()
        ordering = self.model.order_cost + at_level + jumps.at(ends)[1]
        jump = waiting - ordering
        jumps = Jumps(jumps.positions[~passed], jumps.sizes[~passed])
        excess = continuous - at_point
        kink = self.kink(continuous, rule.point)
        if abs(jump) <= _SLIGHT * abs(kink[1]) * lattice.step:
            excess += jump
        else:
            jumps = Jumps(np.append(rule.point, jumps.positions), np.append(jump, jumps.sizes))
        excess[lattice.rows <= rule.point] = 0
        return Value(ordering, -order.c, excess, kink, jumps), continuous

    def cost(self, order: OrderPeriod, later: Value | None, rule: Rule, stocks: Array) -> Array:
        total = self._total(order, later)
        raised = rule.after_order(stocks)
        smooth = self.cost_from(order, total.smooth, total.slope, rule, stocks)
        return smooth + total.spread_at(raised) + total.jumps.at(raised)

    def _total(self, order: OrderPeriod, later: Value | None) -> _Total:
        demand = order.demands[0]
        if not later or not len(later.jumps.sizes):
            return _Total(*self.total(order, later), NO_JUMPS, NO_JUMPS, demand)
        jumps = later.jumps
        values, masses = _atoms(demand, up_to=self.lattice.nodes[-1] - jumps.positions[0])
        most = _MOST_PAIRS / len(values) if demand.whole_units else _MOST_JUMPS
        if len(jumps.sizes) > most:
            self.blurred = max(self.blurred, abs(jumps.sizes).sum() * masses.max())
            blurred = later._replace(excess=later.excess + self._blur(jumps))
            return _Total(*self.total(order, blurred), NO_JUMPS, NO_JUMPS, demand)
        discounted = Jumps(jumps.positions, self.model.discount * jumps.sizes)
        shifted = self._shifted(discounted, values, masses)
        spread = NO_JUMPS if demand.whole_units else discounted
        return _Total(*self.total(order, later), shifted, spread, demand)

    def _shifted(self, jumps: Jumps, values: Array, weights: Array) -> Jumps:
        """Each jump, moved up by each value that demand takes with a positive probability."""
        positions, which = np.unique(np.add.outer(jumps.positions, values), return_inverse=True)
        sizes = np.bincount(which.ravel(), np.outer(jumps.sizes, weights).ravel(), len(positions))
        scale = self.model.order_cost + abs(jumps.sizes).max()
        kept = abs(sizes) > _NEGLIGIBLE * scale / len(values)
        kept &= positions < self.lattice.nodes[-1]
        return Jumps(positions[kept], sizes[kept])

    def _blur(self, jumps: Jumps) -> Array:
        """The jumps on the lattice: each is shared between two cells, which keeps its area."""
        nodes = self.lattice.nodes
        cells, parts = np.divmod((jumps.positions - nodes[0]) / self.lattice.step + 0.5, 1)
        cells = cells.astype(int)
        rises = np.bincount(cells, jumps.sizes * (1 - parts), len(nodes) + 2)
        rises += np.bincount(cells + 1, jumps.sizes * parts, len(nodes) + 2)
        return rises[: len(nodes)].cumsum()

    def _is_steady(self, rule: Rule) -> bool:
        return False  # squaring knows nothing of jumps

    def _has_settled(self, before: Value, now: Value, total: Array) -> bool:
        if not np.array_equal(before.jumps.positions, now.jumps.positions):
            return False
        moved = abs(now.jumps.sizes - before.jumps.sizes).max(initial=0)
        return moved <= _SETTLED * abs(total).max() and super()._has_settled(before, now, total)


def _atoms(demand: Demand, up_to: float) -> tuple[Array, Array]:
    """The values up to a bound that demand takes with a positive probability, and those."""
    if not demand.whole_units:
        return np.zeros(1), np.array([demand.probability_of_zero()])
    table = demand.tail_sums()
    count = table.values.searchsorted(up_to)
    values = np.append(0, table.values[:count])
    return values, np.append(demand.probability_of_zero(), table.masses[:count])
