"""The best first level according to simulation, found without the solver's answer for it."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ..checks import Array
from ..simulation import simulate
from ..solver import solve
from .examples import EXAMPLES

RUNS = 200_000
_BATCHES = 20
_DEGREE = 4
_STANDARD_ERRORS = 3


@dataclass(frozen=True)
class Search:
    tried: Array
    costs: Array
    best: float
    margin: float  # the resolution: three standard errors of `best`

    def curve(self) -> Polynomial:
        """The smooth curve through the mean costs."""
        return Polynomial.fit(self.tried, self.costs, _DEGREE)


def search(section: str, periods: int, runs: int = RUNS) -> Search:
    """Scan the first period's level; later periods order optimally."""
    model = EXAMPLES[section].model
    later = solve(model, periods).levels[:-1]
    step = model.demand.mean() / 5

    def costs(levels: Array, seed: int) -> Array:  # one seed, so all levels meet the same demands
        each = max(runs // _BATCHES, 2)
        return np.array([simulate(model, [*later, z], runs=each, seed=seed).mean for z in levels])

    coarse = step * np.arange(16)
    tried = coarse[costs(coarse, seed=_BATCHES).argmin()] + step * np.linspace(-1, 1, 9)
    batches = np.array([costs(tried, seed) for seed in range(_BATCHES)])
    dense = np.linspace(tried[0], tried[-1], 4001)
    bests = [dense[Polynomial.fit(tried, batch, _DEGREE)(dense).argmin()] for batch in batches]
    margin = _STANDARD_ERRORS * np.std(bests, ddof=1) / np.sqrt(_BATCHES)
    return Search(tried, batches.mean(axis=0), float(np.mean(bests)), float(margin))
