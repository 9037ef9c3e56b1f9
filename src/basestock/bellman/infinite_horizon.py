"""An infinite horizon: the fixed point of the recursion, by renewal theory.

A cycle starts with an order up to S, and lasts while the stock is above s. If it is expected to
spend m(b) discounted periods at S − b, each at `Recursion.myopic_cost` G, then a period costs

    γ = (K + Σ m(b) G(S − b)) / Σ m(b)    over S − b > s.

Given γ, the best s is where G falls to γ, and the best S makes K + Σ m (G − γ) least. That gives a
lower γ, and a few rounds of this (Newton's method) find the least.
"""

import math

import numpy as np

from ..checks import Array
from ..model import Model
from ..numerics.continuous import first_root
from ..numerics.grids import convolve
from ..wider.rule import Rule
from ..wider.schedule import OrderPeriod
from .lattice import Lattice, series
from .level_errors import error_at_zero
from .recursion import Recursion, TooNarrow, Value

_FOREVER = 2**60  # terms of the renewal series, which `series` cuts short once they vanish
_TIE = 1e-12  # relative: closer costs are tied, with room for the rounding of a long cycle


def check(model: Model) -> None:
    """Raise if an infinite horizon has no best order-up-to level."""
    if never_pays(model):
        raise ValueError(
            f"ordering never pays: shortage_cost ({model.shortage_cost:g}) is no more than the "
            "interest that putting off a purchase saves, "
            f"(1 − discount) × purchase_cost = {_interest(model):g}"
        )
    if is_unbounded(model):
        raise ValueError(
            "with no horizon the level is unbounded, as stock costs nothing to keep; give periods, "
            "or a positive holding_cost"
        )


def _interest(model: Model) -> float:
    return (1 - model.discount) * model.purchase_cost


def never_pays(model: Model) -> bool:
    return model.shortage_cost <= _interest(model) * (1 + 1e-12)


def is_unbounded(model: Model) -> bool:
    free_to_keep = model.holding_cost + _interest(model) == 0
    return free_to_keep and (model.order_cost > 0 or model.B.highest == math.inf)


def visits_after_order(lattice: Lattice, order: OrderPeriod, discount: float) -> Array:
    """The renewal function m(b) = Σ α^k P(the demand of k periods is b), over k ≥ 0."""
    return series(discount * lattice.masses(order.demands[0]), _FOREVER)[0]


def best_rule(recursion: Recursion, order: OrderPeriod) -> Rule:
    """The (s, S) with the least γ. With no order cost, both are the minimum of G."""
    lattice = recursion.lattice
    model = recursion.model
    myopic = recursion.myopic_cost(order)[0]
    if not model.order_cost:
        rule = recursion.best_rule(myopic, falls_at_first=True)
        recursion.level_error += error_at_zero(lattice, model, order, myopic, rule.level)
        return Rule(rule.level, rule.level)
    visits = visits_after_order(lattice, order, model.discount)
    cheapest = int(myopic.argmin())
    rate = min(myopic[2], myopic[-3])  # γ, starting from the highest that the lattice can hold
    for attempt in range(100):
        first_kept = int(np.argmax(myopic[: cheapest + 1] <= rate * (1 + _TIE)))
        inside = np.arange(len(myopic)) >= first_kept
        cycle = model.order_cost + convolve((myopic - rate) * inside, visits)
        kept = cycle[first_kept:]
        best = first_kept + int(np.argmax(kept <= kept.min() + _TIE * model.order_cost))
        if attempt == 0 and cycle[best] >= 0:
            raise TooNarrow(below=myopic[2] < myopic[-3])
        fall = -cycle[best] / visits[: best - first_kept + 1].sum()
        if fall <= _TIE * rate:
            break
        rate -= fall
    level = lattice.lowest(cycle, best)
    recursion.level_error += error_at_zero(lattice, model, order, myopic, level)
    point = lattice.nodes[first_kept - 1]
    if not lattice.exact:
        near = lattice.near(myopic, first_kept - 1)
        point = first_root(lambda x: rate - near(x), point, min(point + lattice.step, level))
    return Rule(float(point), level)


def _rate(recursion: Recursion, costs: Array, rule: Rule, visits: Array) -> float:
    """γ for these costs of a period, on a lattice that has the level as a node."""
    lattice = recursion.lattice
    row = lattice.row_of(rule.level)
    top = round((rule.level - lattice.rows[row, 0]) / lattice.step)
    inside = _inside(lattice, rule)[row]
    inside[top] = 1
    periods = visits[: top + 1] * inside[top::-1]
    return float((recursion.model.order_cost + periods @ costs[row, top::-1]) / periods.sum())


def _inside(lattice: Lattice, rule: Rule) -> Array:
    """How much of each node's cell lies above the reorder point."""
    if lattice.exact or rule.point == rule.level:
        return (lattice.rows > rule.point).astype(float)
    return ((lattice.rows - rule.point) / lattice.step + 0.5).clip(0, 1)


def average_cost(recursion: Recursion, order: OrderPeriod, rule: Rule) -> float:
    """The long-run cost of a period: γ with α = 1, plus the goods."""
    running = recursion.period_costs.running(order, recursion.lattice)
    rate = _rate(recursion, running, rule, visits_after_order(recursion.lattice, order, discount=1))
    return rate + order.c * order.demands[0].mean


def value(recursion: Recursion, order: OrderPeriod, rule: Rule) -> Value:
    """f(x) = γ/(1 − α) − c x + Σ m(b) (G(x − b) − γ), over x − b > s. It needs α < 1."""
    lattice = recursion.lattice
    discount = recursion.model.discount
    myopic = recursion.myopic_cost(order)
    visits = visits_after_order(lattice, order, discount)
    rate = _rate(recursion, myopic, rule, visits)
    excess = np.array([convolve(row, visits) for row in (myopic - rate) * _inside(lattice, rule)])
    return Value(rate / (1 - discount), -order.c, excess)
