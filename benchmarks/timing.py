"""Timing and reporting, shared by the benchmarks."""

import json
import statistics
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

from scipy import stats

from basestock import Model, Policy, power, solve
from basestock.paper.examples import COSTS

ROOT = Path(__file__).resolve().parents[1]
KITCHEN: dict[str, Any] = {
    "purchase_cost": 8,
    "holding_cost": 0.3,
    "shortage_cost": 12,
    "discount": 0.995,
}
REFERENCE = json.loads((ROOT / "tests" / "reference_levels.json").read_text())["models"]


def timed(work: Callable[..., Any], *args: Any, repeats: int = 21) -> tuple[float, Any]:
    """The median time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work(*args)
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def in_turns(peer: Callable[[], Any], own: Callable[[], Any], turns: int) -> tuple[Any, ...]:
    """Both median times, and both results. Taking turns spreads the machine's slow spells."""
    runs = [(*timed(peer, repeats=1), *timed(own)) for _ in range(turns)]
    return *(statistics.median(run[i] for run in runs) for i in (0, 2)), runs[0][1], runs[0][3]


def peak_megabytes(work: Callable[..., Any], *args: Any) -> float:
    tracemalloc.start()
    work(*args)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def set_up_and_solve(case: dict[str, Any], periods: int) -> Policy:
    demand = getattr(stats, case["distribution"])(**case["arguments"])
    costs = {name: case[name] for name in COSTS}
    return solve(Model(**costs, demand=demand, pattern=power(case["pattern"])), periods)


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"
