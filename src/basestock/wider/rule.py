"""What to order in one period."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ..checks import Array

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
