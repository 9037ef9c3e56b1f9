"""The wider model for small whole-unit demands, from its definition: try every order."""

import math
from collections import Counter
from functools import cache
from itertools import pairwise

import numpy as np


class BruteForce:
    """For patterns that are straight between multiples of 1/12, and lead times that are too."""

    def __init__(self, model, periods, top=60):
        self.model, self.periods, self.top = model, periods, top
        for name in ("since", "running", "total", "cost"):
            setattr(self, name, cache(getattr(self, name)))

    def given(self, name, j):
        value = getattr(self.model, name)
        return value[j] if isinstance(value, tuple) else value

    def demand(self, j):
        return zip(self.given("demand", j).xk, self.given("demand", j).pk, strict=True)

    def since(self, j, whole):
        """The distribution of `whole` periods' demand from period j."""
        if not whole:
            return {0: 1.0}
        totals = Counter()
        for before, p in self.since(j, whole - 1).items():
            for b, q in self.demand(j + whole - 1):
                totals[before + b] += p * q
        return totals

    def running(self, j, z):
        h, p, total = self.given("holding_cost", j), self.given("shortage_cost", j), 0
        start = round(12 * self.model.lead_time)
        for twelfth, _ in pairwise(range(start, start + 13)):
            whole, i = divmod(twelfth, 12)
            early, late = self.model.pattern([i / 12, (i + 1) / 12])
            for before, p_before in self.since(j, whole).items():
                for b, q in self.demand(j + whole):
                    high, low = z - before - early * b, z - before - late * b
                    held = (high + low) / 2 if low >= 0 else 0
                    if low < 0 < high:
                        held = high**2 / (2 * (high - low))
                    total += p_before * q * (h * held + p * (held - (high + low) / 2)) / 12
        return total

    def final(self, j, z):
        whole, part = divmod(self.model.lead_time + 1, 1)
        last = (
            [(self.model.pattern(part) * b, q) for b, q in self.demand(j + int(whole))]
            if part
            else [(0, 1)]
        )
        ends = [(z - a - b, p * q) for a, p in self.since(j, int(whole)).items() for b, q in last]
        over, owed = self.model.salvage_value, self.model.final_backlog_cost
        return sum(-p * y * (over if y > 0 else owed) for y, p in ends)

    def total(self, j, z):
        if j == self.periods - 1:
            future = self.final(j, z)
        else:
            future = sum(q * self.cost(j + 1, z - b) for b, q in self.demand(j))
        return (
            self.given("purchase_cost", j) * z + self.running(j, z) + self.model.discount * future
        )

    def best_order(self, j, x):
        levels = [x, *range(max(math.floor(x) + 1, 0), self.top)]
        totals = np.array([self.total(j, z) + self.model.order_cost * (z > x) for z in levels])
        best = np.argmax(totals <= totals.min() + 1e-9)
        return levels[best] - x, totals[best]

    def cost(self, j, x):
        return self.best_order(j, x)[1] - self.given("purchase_cost", j) * x
