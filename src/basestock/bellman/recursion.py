"""Backward induction. With f the cost from the next order on, this order's total is

    F(z) = c z + holding and shortage + α E f(z − B),                              (2.5)

and its own f(x) is F(x) − c x without an order, or K + F(z) − c x with one up to z. Far enough
down, f is a straight line, so the lattice holds only what f adds to that line, and demand needs
no upper bound.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..numerics.continuous import first_root
from ..numerics.grids import convolve
from ..wider.rule import NEVER, Band, Rule
from ..wider.schedule import OrderPeriod
from .lattice import Lattice, series
from .level_errors import FLAT, error_at_zero, error_from_ties
from .period_costs import PeriodCosts

_ROUNDING = 1e-14  # of the largest |F|: 50 times the rounding of a float, so closer values are tied
_FAR = 1e-6  # F counts as linear once its slope is this close to its limit: the costs' tolerance
_WORTH_A_BAND = 1e-7  # of the largest |F|: a smaller saving may be the lattice's own error
LONG_RUN = 64  # periods at one level, from which repeated squaring beats stepping
# F has a kink at 0 if its first difference there is over this many times its second difference. At
# a smooth minimum the ratio is 1/2.
_KINK_RATIO = 30


class TooNarrow(Exception):
    """Raised when a better order may lie outside the lattice of stocks."""

    def __init__(self, below: bool) -> None:
        self.below = below


class Jumps(NamedTuple):
    """A step function, which rises by each size just above its position. Positions are sorted."""

    positions: Array
    sizes: Array

    def at(self, stocks: Array) -> Array:
        return np.append(0, self.sizes.cumsum())[self.positions.searchsorted(stocks)]


NO_JUMPS = Jumps(np.zeros(0), np.zeros(0))


class Value(NamedTuple):
    """f(x) = base + slope x + excess(x) + jumps(x), where the last two are 0 below the lattice."""

    base: float
    slope: float
    excess: Array
    kink: tuple[float, float] = (0, 0)  # as `Lattice.after` takes it
    jumps: Jumps = NO_JUMPS  # see jumps.py


class Recursion:
    """Backward induction on one lattice. In its methods, `total` is F and a `Value` is f."""

    def __init__(self, period_costs: PeriodCosts, lattice: Lattice) -> None:
        self.period_costs = period_costs
        self.model = period_costs.model
        self.lattice = lattice
        self.level_error = 0.0  # in units of stock; see level_errors.py
        self._running = lru_cache(1)(lambda order: period_costs.running(order, lattice))

    def total(self, order: OrderPeriod, later: Value | None) -> tuple[Array, float]:
        """F at each stock, and its slope as the stock goes to −∞. `later` is the next f, if any."""
        model = self.model
        rows = self.lattice.rows
        demand = order.demands[0]
        if later:
            future = self.lattice.after(later.excess, demand, later.kink)
            future += later.base + later.slope * (rows - demand.mean)
        elif model.has_final_charges:
            left, owed = self.period_costs.at_the_end(order.demands, self.lattice)
            future = model.final_backlog_cost * owed - model.salvage_value * left
        else:
            future = 0 * rows
        slope = later.slope if later else -model.final_backlog_cost
        total = order.c * rows + self._running(order) + model.discount * future
        return total, order.c - order.p + model.discount * slope

    def value(self, order: OrderPeriod, total: Array, slope: float, rule: Rule) -> Value:
        """f(x) = F(x) − c x where `rule` does not order, and K + F(S) − c x where it does."""
        lattice = self.lattice
        kink = (0.0, 0.0)
        paid = total
        for band in rule.bands():
            ordered = self.model.order_cost + lattice.at_level(total, band.level)
            paid = np.where(band.holds(lattice.rows), ordered, paid)
        if rule.level == NEVER:
            base = total[0, 0] - slope * lattice.nodes[0]
            return Value(base, slope - order.c, paid - base - slope * lattice.rows)
        if rule.point < rule.level and not lattice.exact:
            kink = self.kink(total, rule.point)
        return Value(paid[0, 0], -order.c, paid - paid[0, 0], kink)

    def kink(self, total: Array, point: float) -> tuple[float, float]:
        """A reorder point, and how much the slope of f rises there."""
        cell = int(np.searchsorted(self.lattice.nodes, point)) - 1
        return point, self.lattice.near(total[0], cell, slope=True)(point)

    def step(self, order: OrderPeriod, later: Value | None, rule: Rule) -> tuple[Value, Array]:
        """This order's f and F."""
        total, slope = self.total(order, later)
        return self.value(order, total, slope, rule), total

    def cost(self, order: OrderPeriod, later: Value | None, rule: Rule, stocks: Array) -> Array:
        """f at stocks anywhere, which on an exact lattice have the fraction of its last row."""
        return self.cost_from(order, *self.total(order, later), rule, stocks)

    def cost_from(
        self, order: OrderPeriod, total: Array, slope: float, rule: Rule, stocks: Array
    ) -> Array:
        """The same, from F and its slope far down."""
        lattice = self.lattice
        lowest = lattice.rows[-1, 0]
        paid = lattice.at(total[-1], stocks.clip(lowest)) + slope * np.minimum(stocks - lowest, 0)
        raised = rule.after_order(stocks)
        for level in np.unique(raised[raised > stocks]).tolist():
            ordered = self.model.order_cost + lattice.at_level(total, level)
            paid[(raised == level) & (raised > stocks)] = ordered
        return paid - order.c * stocks

    def follow(self, orders: list[OrderPeriod], runs: list[tuple[Rule, int]]) -> Value | None:
        """Policy evaluation: f, backwards through these orders. `runs` gives each rule its length.

        Once f changes by only a constant d, the rest of a run adds d (α + α² + ...).
        """
        later = None
        remaining = reversed(orders)  # a run is cut short only if all orders are alike
        for rule, length in runs:
            squared = length > LONG_RUN and self._is_steady(rule)
            for left in reversed(range(length)):
                order = next(remaining)
                before = later
                later, total = self.step(order, later, rule)
                if squared:
                    later = self._repeat(order, later, rule.level, left)
                    break
                if left and before and self._has_settled(before, later, total):
                    fading = np.sum(self.model.discount ** np.arange(1, left + 1))
                    later = later._replace(base=later.base + (later.base - before.base) * fading)
                    break
        return later

    def _is_steady(self, rule: Rule) -> bool:
        """Whether each period under this rule is the same linear map of f."""
        return not (self.model.lists or self.model.order_cost) and rule.is_base_stock()

    def _has_settled(self, before: Value, now: Value, total: Array) -> bool:
        """Whether f has moved by only a constant, as it then will for every earlier order."""
        if self.model.lists or before.slope != now.slope:
            return False
        return abs(now.excess - before.excess).max() <= _ROUNDING * np.ptp(total)

    def myopic_cost(self, order: OrderPeriod) -> Array:
        """G(z) = (1 − α) c z + holding and shortage + α c E B.

        That is F if the next period bought, or took back, whatever this one leaves at the price c.
        """
        return self.total(order, Value(0, -order.c, 0 * self.lattice.rows))[0]

    def _repeat(self, order: OrderPeriod, later: Value, level: float, times: int) -> Value:
        """Carry f through many periods at one level S at once.

        Each maps the excess e to G − G(S) + α E e(x − B) above S, so `times` of them are a
        geometric series of convolutions.
        """
        lattice = self.lattice
        alpha = self.model.discount
        myopic = self.myopic_cost(order)
        least = lattice.at_level(myopic, level)
        source = np.where(lattice.rows > level, myopic - least, 0)
        sums, power = series(alpha * lattice.masses(order.demands[0]), times)
        rows = zip(source, later.excess, strict=True)
        excess = np.array([convolve(new, sums) + convolve(old, power) for new, old in rows])
        base = least * np.sum(alpha ** np.arange(times)) + alpha**times * later.base
        return Value(base, later.slope, excess)

    def choose(self, orders: list[OrderPeriod], surplus_costs: list[float]) -> Iterator[Rule]:
        """The optimal rules, from the last order back, until they stop changing.

        A surplus cost is that of a unit which is never sold: the slope of F as the stock goes to ∞.
        """
        later = None
        for order, surplus_cost in zip(orders[::-1], surplus_costs[::-1], strict=True):
            total, slope = self.total(order, later)
            rule = self.best_rule(total[0], slope < -FLAT * (order.c + order.p))
            if rule != Rule(NEVER, NEVER):
                self._check_top(order, total[0], surplus_cost, is_last=later is None)
            self.level_error = max(
                self.level_error,
                error_from_ties(self.lattice, order, total[0], rule.level, _ROUNDING),
                error_at_zero(self.lattice, self.model, order, total[0], rule.level),
            )
            yield rule
            before = later
            later = self.value(order, total, slope, rule)
            if before and self._has_settled(before, later, total):
                return

    def best_rule(self, total: Array, falls_at_first: bool) -> Rule:
        """Order at each x where F(x) > K + min F(z) over z ≥ x.

        If F `falls_at_first`, ordering pays at all low enough stocks, and the lattice must show it.
        """
        scale = abs(total).max()
        savings = total - np.minimum.accumulate(total[::-1])[::-1] - self.model.order_cost
        pays = savings > _ROUNDING * scale
        if falls_at_first and not pays[:3].all():
            raise TooNarrow(below=bool(total.argmin() < len(total) - 1))
        starts, ends = np.flatnonzero(np.diff(pays, prepend=False, append=False)).reshape(-1, 2).T
        rule = Rule(NEVER, NEVER)
        if falls_at_first:
            rule = Rule(*self._point_and_level(total, ends[0], _ROUNDING * scale))
        # Scarf's theorem leaves no other stocks to order at, unless the end's charges are concave.
        if self.model.salvage_value <= self.model.final_backlog_cost:
            return rule
        others = []
        for start, end in zip(starts, ends, strict=True):
            if start and savings[start:end].max() > _WORTH_A_BAND * scale:
                point, level = self._point_and_level(total, end, _ROUNDING * scale)
                others.append(Band(self._break_even(total, start - 1, level), point, level))
        return rule._replace(others=tuple(others))

    def _point_and_level(self, total: Array, end: int, tie: float) -> tuple[float, float]:
        """(s, S) for a stretch of nodes where ordering pays, which ends before node `end`.

        S is the first minimum of F from there on, and s solves F(s) = K + F(S).
        """
        lattice = self.lattice
        best = end + int(np.argmax(total[end:] <= total[end:].min() + tie))
        if best > len(total) - 4:
            raise TooNarrow(below=False)
        level = lattice.lowest(total, best)
        # This close to 0, the interpolation is one-sided. Only a kink at 0 itself can be trusted.
        if not lattice.exact and lattice.nodes[best] < 3 * lattice.step:
            first, second = np.diff(total[best : best + 3])
            if level or first < _KINK_RATIO * (second - first):
                self.level_error = lattice.step
        if not self.model.order_cost:
            return level, level
        if lattice.exact:
            return float(lattice.nodes[end - 1]), level
        # The true least total is below that of the nodes, so the point may lie a little higher.
        limit = self.model.order_cost + lattice.at(total, np.array(level))
        pays = (total[end - 1 : best + 1] > limit) & (lattice.nodes[end - 1 : best + 1] < level)
        cell = end - 1 + max(int(np.append(pays, False).argmin()) - 1, 0)
        return self._break_even(total, cell, level), level

    def _break_even(self, total: Array, cell: int, level: float) -> float:
        """The stock in this cell at which an order up to `level` just pays for itself."""
        lattice = self.lattice
        if lattice.exact:
            return float(lattice.nodes[cell])
        limit = self.model.order_cost + lattice.at(total, np.array(level))
        near = lattice.near(total, cell)
        sign = 1 if total[cell] > limit else -1
        high = min(lattice.nodes[cell + 1], level)
        return first_root(lambda x: sign * (limit - near(x)), lattice.nodes[cell], high)

    def _check_top(
        self, order: OrderPeriod, total: Array, surplus_cost: float, is_last: bool
    ) -> None:
        """Raise `TooNarrow` unless no stock above the lattice can be a better level.

        That is so if F has reached its final slope; or, by K-convexity, if it is rising and has
        risen more than K above its minimum.
        """
        rise = total[-1] - total[-2]
        if rise >= (1 - _FAR) * surplus_cost * self.lattice.step - _ROUNDING * abs(total).max():
            return
        concave = self.model.salvage_value - self.model.final_backlog_cost
        if is_last and concave > 0:  # then only the rise of the convex part is sure to go on
            owed = self.period_costs.at_the_end(order.demands, self.lattice)[1][0]
            rise += self.model.discount * concave * (owed[-1] - owed[-2])
        if rise <= 0 or total[-1] - total[self.lattice.nodes >= 0].min() <= self.model.order_cost:
            raise TooNarrow(below=False)
