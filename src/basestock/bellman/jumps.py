"""Backward induction under reorder points that are not the best, where the cost f jumps.

At the best reorder point, ordering and waiting cost the same. At any other they do not, and a
lattice would blur the jump over a cell. So f is kept as a continuous part on the lattice, and a
list of jumps whose expectation is taken exactly.
"""

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..wider.rule import NEVER, Rule
from ..wider.schedule import OrderPeriod
from .lattice import Lattice
from .period_costs import PeriodCosts
from .recursion import NO_JUMPS, Jumps, Recursion, Value

_SLIGHT = 1e-7  # a jump this small, beside what an order costs, can stay on the lattice
_NOTHING = 1e-14  # of the largest jump
_MOST_JUMPS = 256  # under continuous demand, where each needs a pass over the lattice
_MOST_PAIRS = 20_000  # of a jump and a value of whole-unit demand


class RecursionWithJumps(Recursion):
    """Follows rules of one reorder point and level each, on a lattice that is not exact."""

    def __init__(self, period_costs: PeriodCosts, lattice: Lattice) -> None:
        super().__init__(period_costs, lattice)
        self.blurred = 0.0  # the most that one period's cost can be off, by jumps too many to list

    def step(self, order: OrderPeriod, later: Value | None, rule: Rule) -> tuple[Value, Array]:
        total, slope, jumps = self._total_and_jumps(order, later)
        if rule.level == NEVER:
            return self.value(order, total, slope, rule)._replace(jumps=jumps), total
        ends = np.array([rule.point, rule.level])
        at_point, at_level = self.lattice.at(total[0], ends)
        passed = jumps.positions <= rule.point
        waiting = at_point + jumps.sizes[passed].sum()
        ordering = self.model.order_cost + at_level + jumps.at(ends)[1]
        jump = waiting - ordering
        jumps = Jumps(jumps.positions[~passed], jumps.sizes[~passed])
        excess = total - at_point
        if abs(jump) <= _SLIGHT * self.model.order_cost:
            excess += jump
        else:
            jumps = Jumps(np.append(rule.point, jumps.positions), np.append(jump, jumps.sizes))
        excess[self.lattice.rows <= rule.point] = 0
        return Value(ordering, -order.c, excess, self.kink(total, rule.point), jumps), total

    def cost(self, order: OrderPeriod, later: Value | None, rule: Rule, stocks: Array) -> Array:
        total, slope, jumps = self._total_and_jumps(order, later)
        return self.cost_from(order, total, slope, rule, stocks) + jumps.at(
            rule.after_order(stocks)
        )

    def _total_and_jumps(
        self, order: OrderPeriod, later: Value | None
    ) -> tuple[Array, float, Jumps]:
        """The continuous part of F, its slope far down, and its jumps."""
        if not later or not len(later.jumps.sizes):
            return *self.total(order, later), NO_JUMPS
        demand = order.demands[0]
        jumps = later.jumps
        values, masses = _atoms(demand, up_to=self.lattice.nodes[-1] - jumps.positions[0])
        most = _MOST_PAIRS / max(len(values), 1) if demand.whole_units else _MOST_JUMPS
        if len(jumps.sizes) > most:
            self.blurred = max(self.blurred, abs(jumps.sizes).sum() * masses.max(initial=0))
            excess = later.excess + self._blur(jumps)
            return *self.total(order, later._replace(excess=excess)), NO_JUMPS
        total, slope = self.total(order, later)
        if not demand.whole_units:
            total += self.model.discount * self._spread(jumps, demand)
        return total, slope, self._shifted(jumps, values, self.model.discount * masses)

    def _spread(self, jumps: Jumps, demand: Demand) -> Array:
        """z ↦ Σ size · P(0 < B < z − position): continuous demand smooths the jumps out."""
        survival = demand.survival.curve
        nodes = self.lattice.nodes
        spread = np.zeros(len(nodes))
        for position, size in zip(*jumps, strict=True):
            above = nodes.searchsorted(position)
            spread[above:] += size * (survival(0.0) - survival(nodes[above:] - position))
        return spread

    def _shifted(self, jumps: Jumps, values: Array, weights: Array) -> Jumps:
        """Each jump, moved up by each value that demand takes with a positive probability."""
        positions, which = np.unique(np.add.outer(jumps.positions, values), return_inverse=True)
        sizes = np.bincount(which.ravel(), np.outer(jumps.sizes, weights).ravel(), len(positions))
        kept = abs(sizes) > _NOTHING * abs(jumps.sizes).max()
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
        return moved <= _NOTHING * abs(total).max() and super()._has_settled(before, now, total)


def _atoms(demand: Demand, up_to: float) -> tuple[Array, Array]:
    """The values up to a bound that demand takes with a positive probability, and those."""
    if not demand.whole_units:
        return np.zeros(1), np.array([demand.probability_of_zero()])
    table = demand.tail_sums()
    count = table.values.searchsorted(up_to)
    values = np.append(0, table.values[:count])
    return values, np.append(demand.probability_of_zero(), table.masses[:count])
