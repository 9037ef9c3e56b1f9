"""The long-run cost of a rule, from the model's definition. It shares no formula with the rule."""

import math
from collections import deque
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..numerics.patterns import Pattern

_BATCHES = 25  # long enough to be nearly independent, and enough to give a standard error
_LOOKS = 8  # at the shelf, each at a random time in its part of the period
_INSTANT = 1e-12  # a delivery comes this much before demand that falls due with it
_ROUNDING = 1e-9


class LongRun(NamedTuple):
    """The mean cost of a period and its standard error, and the service that went with it."""

    mean: float
    standard_error: float
    time_in_stock: float
    fill_rate: float


class SimulatedSystem(NamedTuple):
    demand: Demand
    g: Pattern
    lead_time: float
    holding_cost: float
    lost_sale_cost: float
    order: Callable[[float, tuple[float, ...]], int]  # given the stock and the orders under way


def long_run(system: SimulatedSystem, periods: int, seed: int) -> LongRun:
    generator = np.random.default_rng(seed)
    warm_up = 100 + 10 * math.ceil(system.lead_time)
    demands = system.demand.sample(warm_up + periods, generator)
    part = system.lead_time % 1
    early = float(system.g(part * (1 - _INSTANT))) if part else 0.0
    starts, restocked = _follow(system, demands, early)[:, warm_up:]
    demands = demands[warm_up:]
    lost = (early * demands - starts).clip(0) + ((1 - early) * demands - restocked).clip(0)
    held = np.zeros(periods)
    in_stock = np.zeros(periods)
    for look in range(_LOOKS):
        time = (look + generator.random(periods)) / _LOOKS
        come = system.g(time) * demands
        stock = np.where(time < part, starts - come, restocked - (come - early * demands))
        held += stock.clip(0) / _LOOKS
        in_stock += (stock >= -_ROUNDING) / _LOOKS
    costs = system.holding_cost * held + system.lost_sale_cost * lost
    batches = [batch.mean() for batch in np.array_split(costs, _BATCHES)]
    return LongRun(
        mean=float(costs.mean()),
        standard_error=float(np.std(batches, ddof=1) / math.sqrt(_BATCHES)),
        time_in_stock=float(in_stock.mean()),
        fill_rate=float(1 - lost.sum() / demands.sum()) if demands.any() else 1.0,
    )


def _follow(system: SimulatedSystem, demands: Array, early: float) -> Array:
    """From an empty shelf: the stock at each period's start, and just after its delivery."""
    order = lru_cache(maxsize=2**18)(system.order)
    under_way: deque[float] = deque([0] * max(math.ceil(system.lead_time) - 1, 0))
    comes_next_morning = system.lead_time > 0 and system.lead_time % 1 == 0
    stock = 0.0
    stocks = []
    for demand in demands.tolist():
        under_way.append(order(round(stock, 9), tuple(under_way)))
        delivery = under_way.popleft()
        restocked = max(stock - early * demand, 0) + (0 if comes_next_morning else delivery)
        stocks.append((stock, restocked))
        stock = max(restocked - (1 - early) * demand, 0) + (delivery if comes_next_morning else 0)
    return np.transpose(stocks)
