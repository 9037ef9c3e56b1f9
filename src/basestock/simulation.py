"""Monte Carlo costs from the model's definition. It shares no formula with the solver."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .checks import count, number, numbers
from .model import Model

MAX_RUNS = 10_000_000
MAX_RUN_PERIODS = 10**9
_LOOKS = 8


class Simulation(NamedTuple):
    """The mean discounted cost over all runs, and the standard error of that mean."""

    mean: float
    standard_error: float


def simulate(
    model: Model, levels: ArrayLike, *, stock: float = 0, runs: int = 10_000, seed: int = 0
) -> Simulation:
    """The cost of ordering up to `levels`, where levels[n - 1] applies with n periods left.

    The same seed draws the same demands whatever the levels, so policies compare sharply.
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    targets = numbers("levels", levels)
    if targets.ndim != 1 or not len(targets):
        raise ValueError(f"levels must list one level for each period, not {levels!r}")
    runs = count("runs", runs, min(MAX_RUNS, MAX_RUN_PERIODS // len(targets)), minimum=2)
    generator = np.random.default_rng(count("seed", seed, 2**64, minimum=0))
    on_hand, costs = np.full(runs, number("stock", stock)), np.zeros(runs)
    for period, level in enumerate(targets[::-1]):
        order = np.maximum(level - on_hand, 0)
        on_hand += order
        demand = model.B.sample(runs, generator)
        cost = model.purchase_cost * order
        # Look at the shelf at a random time in each eighth of the period: no bias from a grid.
        for look in range(_LOOKS):
            now = on_hand - demand * model.g((look + generator.random(runs)) / _LOOKS)
            cost += np.where(now > 0, model.holding_cost, -model.shortage_cost) * now / _LOOKS
        costs += model.discount**period * cost
        on_hand -= demand
    return Simulation(float(costs.mean()), float(costs.std(ddof=1) / np.sqrt(runs)))
