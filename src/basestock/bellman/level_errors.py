"""Errors in a level, in units of stock, that all lattices share and so comparing two would miss."""

import numpy as np

from ..checks import Array
from ..model import Model
from ..numerics.curves import EPS
from ..wider.rule import NEVER
from ..wider.schedule import OrderPeriod
from .lattice import Lattice

FLAT = 1e-12  # of c + p: a smaller slope is what rounding leaves when unit costs cancel


def error_at_zero(
    lattice: Lattice, model: Model, order: OrderPeriod, total: Array, level: float
) -> float:
    """One step if a level of 0 may be an artefact of the lattice, and otherwise 0.

    F is least at 0 only if its slope jumps there from negative to at least 0. The jump is h + p
    times the time without any demand, and more if P(B = 0) > 0. On a coarse lattice a small demand
    looks like none, and gives a false jump.
    """
    if level or lattice.exact:
        return 0.0
    zero = lattice.nodes.searchsorted(0)
    below, above = np.diff(total[zero - 1 : zero + 2]) / lattice.step
    demand_starts = float(model.g.inverse(np.zeros(1))[0])
    jump = (order.h + order.p) * max(demand_starts - model.lead_time, 0)
    jump += order.demands[0].probability_of_zero() * max(above - below, order.h + order.p)
    return lattice.step if below + jump < -FLAT * (order.c + order.p) else 0.0


def error_from_ties(
    lattice: Lattice, order: OrderPeriod, total: Array, level: float, tie: float
) -> float:
    """The width of the range over which F equals its minimum within rounding.

    `tie` is a share of the largest |F|. If F falls steeply into that range, the tie is a true one,
    whose smallest level is the answer, and the error is 0.
    """
    if level == NEVER:
        return 0.0
    best = lattice.nodes.searchsorted(level)
    # A backlog is a difference of stocks, and is charged p.
    noise = max(tie * abs(total).max(), 2 * EPS * order.p * lattice.nodes[-1])
    if total[best - 1] - total[best] > 2 * noise:
        return 0.0
    return lattice.step * float(np.count_nonzero(abs(total - total[best]) <= noise) - 1)
