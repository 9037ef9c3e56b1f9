"""Timing and reporting, shared by the benchmarks."""

import json
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from scipy import stats

from basestock import Model, Policy, power, solve
from basestock.paper.examples import COSTS

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = json.loads((ROOT / "tests" / "reference_levels.json").read_text())["models"]


def timed(work: Callable[..., Any], *args: Any, repeats: int = 21) -> tuple[float, Any]:
    """The median time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work(*args)
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def set_up_and_solve(case: dict[str, Any], periods: int) -> Policy:
    demand = getattr(stats, case["distribution"])(**case["arguments"])
    costs = {name: case[name] for name in COSTS}
    return solve(Model(**costs, demand=demand, pattern=power(case["pattern"])), periods)


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"
