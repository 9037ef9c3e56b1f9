"""What to order in one period."""

import math
from typing import NamedTuple

import numpy as np

from .checks import Array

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
        return [Band(NEVER, self.point, self.level)] * (self.level > NEVER) + list(self.others)

    def is_base_stock(self) -> bool:
        return self.point == self.level > NEVER and not self.others

    def after_order(self, stocks: Array) -> Array:
        bands = self.bands()
        if not bands:
            return stocks
        return np.select([band.holds(stocks) for band in bands], [b.level for b in bands], stocks)
