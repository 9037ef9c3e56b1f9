"""A model's orders in calendar order, each with its own costs and the demands that it must meet."""

import math
from dataclasses import dataclass
from typing import Any

from ..demand import Demand
from ..model import Model
from .options import UNIT_COSTS


@dataclass(frozen=True)
class OrderPeriod:
    """One order's costs, and the demands that it must meet."""

    c: float
    h: float
    p: float
    demands: tuple[Demand, ...]  # from the period in which it is placed, to the next delivery


def schedule(model: Model, periods: int) -> list[OrderPeriod]:
    ahead = math.ceil(model.lead_time)
    if not model.lists:
        c, h, p = (getattr(model, name) for name in UNIT_COSTS)
        return [OrderPeriod(c, h, p, model.demands * (1 + ahead))] * periods
    why = f", and {ahead} more that the last order must cover with its lead time" if ahead else ""
    demands = model.demands if "demand" in model.lists else model.B
    demands = _listed("demand", demands, periods + ahead, periods, why)
    cs, hs, ps = (_listed(name, getattr(model, name), periods, periods) for name in UNIT_COSTS)
    return [OrderPeriod(cs[j], hs[j], ps[j], demands[j : j + 1 + ahead]) for j in range(periods)]


def _listed(name: str, given: Any, needed: int, periods: int, why: str = "") -> tuple[Any, ...]:
    if not isinstance(given, tuple):
        return (given,) * needed
    if len(given) != needed:
        raise ValueError(
            f"{name} lists {len(given):,} periods but needs {needed:,}: "
            f"one for each of the {periods:,} orders{why}"
        )
    return given
