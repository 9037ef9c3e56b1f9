"""What to order in one period."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, numbers
from .options import WiderOptions

NEVER = -math.inf  # the level and reorder point of a period in which no order pays


class Band(NamedTuple):
    """At stocks over `above`, up to and including `point`, order up to `level`."""

    above: float
    point: float
    level: float

    def holds(self, stocks: Array) -> Array:
        return (stocks > self.above) & (stocks <= self.point)


class Rule(NamedTuple):
    """At or below `point`, order up to `level`. A high salvage value can add `others` above it."""

    point: float
    level: float
    others: tuple[Band, ...] = ()

    def bands(self) -> list[Band]:
        if self.level == NEVER:
            return list(self.others)
        return [Band(NEVER, self.point, self.level), *self.others]

    def is_base_stock(self) -> bool:
        return self.point == self.level > NEVER and not self.others

    def with_rounding(self, model: WiderOptions) -> "Rule":
        """The rule by which a stock on the reorder point orders, and one on the level does not."""

        def moved(point: float, level: float) -> float:
            if level == NEVER or (point == level and not model.order_cost):
                return point
            return min(point + model.rounding(point), level - model.rounding(level))

        others = tuple(
            Band(above + model.rounding(above), moved(point, level), level)
            for above, point, level in self.others
        )
        return Rule(moved(self.point, self.level), self.level, others)

    def after_order(self, stocks: Array) -> Array:
        raised = stocks
        for band in reversed(self.bands()):  # where two overlap, the first counts
            raised = np.where(band.holds(stocks), band.level, raised)
        return raised


class DecisionRules(NamedTuple):
    """The rules for 1, 2, ... periods left, as arrays, since there may be a million."""

    levels: Array
    points: Array
    other_bands: dict[int, tuple[Band, ...]]  # by periods left

    @classmethod
    def of(cls, rules: list[Rule], whole_units: bool) -> Self:
        levels = np.array([rule.level for rule in rules])
        points = np.array([rule.point for rule in rules])
        others = {n: rule.others for n, rule in enumerate(rules, 1) if rule.others}
        if whole_units and levels.min() > NEVER:
            return cls(levels.astype(int), points.astype(int), others)
        return cls(levels, points, others)

    def rule(self, periods_left: int) -> Rule:
        point = float(self.points[periods_left - 1])
        level = float(self.levels[periods_left - 1])
        return Rule(point, level, self.other_bands.get(periods_left, ()))

    def runs(self, periods: int) -> list[tuple[Rule, int]]:
        """The rules of so many last periods, each with the number in a row that have it."""
        levels = self.levels[:periods]
        points = self.points[:periods]
        changes = np.flatnonzero((levels[1:] != levels[:-1]) | (points[1:] != points[:-1])) + 1
        banded = [i for left in self.other_bands for i in (left - 1, left) if i <= periods]
        cuts = sorted({0, periods, *changes.tolist(), *banded})
        return [(self.rule(end), end - start) for start, end in pairwise(cuts)]


def checked_rules(levels: ArrayLike, reorder_points: ArrayLike | None) -> DecisionRules:
    """A user's levels and reorder points, by periods left. The points default to the levels."""
    targets = _by_period("levels", levels)
    points = targets if reorder_points is None else _by_period("reorder_points", reorder_points)
    if points.shape != targets.shape or (points > targets).any():
        raise ValueError("reorder_points must list one point for each level, and none above it")
    return DecisionRules(np.where(points == NEVER, NEVER, targets), points, {})


def _by_period(name: str, given: ArrayLike) -> Array:
    """A number for each period, where −∞ means never to order."""
    values = np.array(given)
    if values.ndim != 1 or not len(values):
        raise ValueError(f"{name} must list one number for each period, not {given!r}")
    never = values == NEVER
    if not never.any():
        return numbers(name, values)
    return np.where(never, NEVER, numbers(name, np.where(never, 0, values)))
