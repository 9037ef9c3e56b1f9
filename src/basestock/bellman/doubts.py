"""By how much a level may be off for reasons that comparing two lattices would not show."""

import numpy as np

from ..checks import Array
from ..model import Model
from ..numerics.curves import EPS
from ..wider.rule import NEVER
from ..wider.schedule import OrderPeriod
from .lattice import Lattice

_FLAT = 1e-12  # a slope this small, beside the unit costs, is rounding


def zero_doubt(
    lattice: Lattice, model: Model, order: OrderPeriod, total: Array, level: float
) -> float:
    """One step, if the level is 0 though F cannot kink there by enough to stop falling.

    Its slope can jump only for the time in which no demand comes. But on a coarse lattice, a small
    demand looks like none.
    """
    if level or lattice.exact:
        return 0.0
    zero = lattice.nodes.searchsorted(0)
    below, above = np.diff(total[zero - 1 : zero + 2]) / lattice.step
    demand_starts = float(model.g.inverse(np.zeros(1))[0])
    jump = (order.h + order.p) * max(demand_starts - model.lead_time, 0)
    jump += order.demands[0].probability_of_zero() * max(above - below, order.h + order.p)
    return lattice.step if below + jump < -_FLAT * (order.c + order.p) else 0.0


def rounding_doubt(
    lattice: Lattice, order: OrderPeriod, total: Array, level: float, tie: float
) -> float:
    """How many whole levels rounding cannot tell from this one. `tie` is relative to F.

    A true tie starts at a kink of F, and its smallest level is not in doubt.
    """
    if level == NEVER:
        return 0.0
    best = lattice.nodes.searchsorted(level)
    # A backlog is a difference of stocks, and is charged p.
    noise = max(tie * abs(total).max(), 2 * EPS * order.p * lattice.nodes[-1])
    if total[best - 1] - total[best] > 2 * noise:
        return 0.0
    return lattice.step * float(np.count_nonzero(abs(total - total[best]) <= noise) - 1)
