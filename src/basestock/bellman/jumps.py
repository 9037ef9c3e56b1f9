"""Backward induction under reorder points that are not the best, where the cost f jumps.

At the best reorder point, ordering and waiting cost the same. At any other they do not, and a
lattice would smear the jump over a cell. So f is kept as a continuous part on the lattice, and a
list of jumps whose expectation is taken exactly.
"""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..numerics.grids import convolve
from ..wider.rule import NEVER, Band, Rule
from ..wider.schedule import OrderPeriod
from .infinite_horizon import visits_after_order
from .lattice import Lattice
from .period_costs import PeriodCosts
from .recursion import NO_JUMPS, Jumps, Recursion, Value

_SLIGHT = 1e-3  # of the rise of f over a cell: a smaller jump errs less than the lattice does
_NEGLIGIBLE = 1e-9  # of the order cost and the largest jump: a thousandth of the tolerance
_SETTLED = 1e-14  # of the largest F: a smaller change is rounding
_MOST_JUMPS = 256  # under continuous demand, where each needs a pass over the lattice
_MOST_PAIRS = 20_000  # of a jump and a value of whole-unit demand, about a millisecond's sorting


class _Total(NamedTuple):
    """F in three parts. Only the first is smooth enough to be interpolated."""

    smooth: Array
    slope: float  # as the stock goes to −∞
    jumps: Jumps  # the next period's, moved up by each atom of demand
    spread: Jumps  # the next period's, which the density of `demand` spreads out
    demand: Demand


class RecursionWithJumps(Recursion):
    """Follows any rules, on a lattice that is not exact.

    Jumps too many to list are smoothed onto the lattice. With `adds_error`, each then adds a bound
    on the error of that to F. Since f is linear in F, the rise in the cost is those errors, weighed
    by the probability that the stock meets them.
    """

    def __init__(
        self, period_costs: PeriodCosts, lattice: Lattice, adds_error: bool = False
    ) -> None:
        super().__init__(period_costs, lattice)
        self._adds_error = adds_error
        self.has_smoothed = False

    def step(self, order: OrderPeriod, later: Value | None, rule: Rule) -> tuple[Value, Array]:
        lattice = self.lattice
        total = self._total(order, later)
        waiting = total.smooth + self._spread(total.spread, total.demand, lattice.rows)
        continuous = waiting
        jumps = total.jumps
        for band in rule.others:
            below, above, jumps = self._across(band, total, jumps)
            inside = np.where(lattice.rows > band.point, above, waiting)
            continuous = continuous - (inside - below) * (lattice.rows > band.above)
        if rule.level == NEVER:
            value = self.value(order, continuous, total.slope, Rule(NEVER, NEVER))
            return value._replace(jumps=jumps), waiting
        # F can be too steep to interpolate between a level and a point that only rounding parts.
        is_on_level = rule.level - rule.point <= 2 * self.model.rounding(rule.level)
        at_point = self._continuous_at(total, rule.level if is_on_level else rule.point)
        ordering = self._ordering(total, rule.level)
        passed = jumps.positions <= rule.point
        jump = at_point + jumps.sizes[passed].sum() - ordering
        jumps = Jumps(jumps.positions[~passed], jumps.sizes[~passed])
        excess = continuous - at_point
        kink = self.kink(waiting, rule.point)
        if abs(jump) <= _SLIGHT * abs(kink[1]) * lattice.step:
            excess += jump
        else:
            jumps = Jumps(np.append(rule.point, jumps.positions), np.append(jump, jumps.sizes))
        excess[lattice.rows <= rule.point] = 0
        return Value(ordering, -order.c, excess, kink, jumps), waiting

    def _across(self, band: Band, total: _Total, jumps: Jumps) -> tuple[float, float, Jumps]:
        """F's continuous part at each end of a band, and the jumps once the band orders."""
        below = self._continuous_at(total, band.above)
        above = self._continuous_at(total, band.point)
        first = jumps.positions.searchsorted(band.above)
        last = jumps.positions.searchsorted(band.point, "right")
        entering = self._ordering(total, band.level) - below - total.jumps.at(np.array(band.above))
        leaving = above - below + jumps.sizes[first:last].sum() - entering
        ends = np.array([[band.above, band.point], [entering, leaving]])
        table = np.array(jumps)
        return below, above, Jumps(*np.hstack([table[:, :first], ends, table[:, last:]]))

    def _continuous_at(self, total: _Total, stock: float) -> float:
        stocks = np.array([stock])
        spread = self._spread(total.spread, total.demand, stocks)
        return (self.lattice.at(total.smooth[0], stocks) + spread).item()

    def _ordering(self, total: _Total, level: float) -> float:
        """K + F(level)."""
        jumps = float(total.jumps.at(np.array(level)))
        return self.model.order_cost + self._continuous_at(total, level) + jumps

    def _spread(self, jumps: Jumps, demand: Demand, stocks: Array) -> Array:
        """Σ size · P(0 < B < stock − position), where a gap of mere rounding counts as none."""
        total = np.zeros(stocks.shape)
        for position, size in zip(*jumps, strict=True):
            survival = demand.survival.curve
            gaps = stocks - position
            above = gaps > 2 * self.model.rounding(position)
            total[above] += size * (survival(0.0) - survival(gaps[above]))
        return total

    def cost(self, order: OrderPeriod, later: Value | None, rule: Rule, stocks: Array) -> Array:
        total = self._total(order, later)
        raised = rule.after_order(stocks)
        smooth = self.cost_from(order, total.smooth, total.slope, rule, stocks)
        return smooth + self._spread(total.spread, total.demand, raised) + total.jumps.at(raised)

    def for_ever(self, order: OrderPeriod, rule: Rule) -> Value:
        """`infinite_horizon.value` for continuous demand, with the jump kept off the lattice.

        Above the reorder point s, the excess solves e(x) = G(x) − γ + α E e(x − B). That is
        linear in the jump G(s) − γ, whose size follows from e(S) = −K.
        """
        lattice = self.lattice
        alpha = self.model.discount
        demand = order.demands[0]
        visits = visits_after_order(lattice, order, alpha)
        (myopic,) = self.myopic_cost(order)
        at_point = float(lattice.at(myopic, np.array(rule.point)))
        rest = convolve((myopic - at_point) * (lattice.nodes > rule.point), visits)
        unit = Jumps(np.array([rule.point]), np.ones(1))
        spread = self._spread(unit, demand, lattice.nodes)
        echo = convolve(alpha * spread, visits)  # what a jump of 1 adds to the stocks above it
        level = np.array(rule.level)
        jump = -(self.model.order_cost + lattice.at(rest, level)) / (1 + lattice.at(echo, level))
        rate = at_point - jump * (1 - alpha * demand.probability_of_zero())
        excess = (rest + jump * echo)[None]
        return Value(rate / (1 - alpha), -order.c, excess, jumps=unit._replace(sizes=jump[None]))

    def _total(self, order: OrderPeriod, later: Value | None) -> _Total:
        demand = order.demands[0]
        if not later or not len(later.jumps.sizes):
            return _Total(*self.total(order, later), NO_JUMPS, NO_JUMPS, demand)
        jumps = later.jumps
        discounted = Jumps(jumps.positions, self.model.discount * jumps.sizes)
        values, masses = _atoms(demand, up_to=self.lattice.nodes[-1] - jumps.positions[0])
        most = _MOST_PAIRS / len(values) if demand.whole_units else _MOST_JUMPS
        if len(jumps.sizes) > most:
            self.has_smoothed = True
            smoothed = later._replace(excess=later.excess + self._on_nodes(jumps).cumsum())
            smooth, slope = self.total(order, smoothed)
            if self._adds_error:
                smooth += self._smoothing_error(discounted, demand)
            return _Total(smooth, slope, NO_JUMPS, NO_JUMPS, demand)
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

    def _on_nodes(self, jumps: Jumps) -> Array:
        """The rise at each node, if a jump is shared between two cells so as to keep its area."""
        nodes = self.lattice.nodes
        cells, parts = np.divmod((jumps.positions - nodes[0]) / self.lattice.step + 0.5, 1)
        cells = cells.astype(int)
        rises = np.bincount(cells, jumps.sizes * (1 - parts), len(nodes) + 2)
        rises += np.bincount(cells + 1, jumps.sizes * parts, len(nodes) + 2)
        return rises[: len(nodes)]

    def _smoothing_error(self, jumps: Jumps, demand: Demand) -> Array:
        """For each stock, Σ |size| · P(the likeliest demand that takes it to beside that jump).

        A smoothed jump can put that demand on the wrong side. Finer lattices do not mend this.
        """
        nodes = self.lattice.nodes
        values, masses = _atoms(demand, up_to=nodes[-1] - nodes[0])
        cells = (values / self.lattice.step).astype(int)
        likeliest = np.zeros(len(nodes) + 2)
        for shift in range(3):
            np.maximum.at(likeliest, cells + shift, masses)
        sizes = self._on_nodes(jumps._replace(sizes=abs(jumps.sizes)))
        return convolve(np.append(sizes, [0, 0]), likeliest)[1:-1]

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
