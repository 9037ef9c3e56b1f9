"""The wider model beside other solvers, each with its set-up, and how it grows with the periods."""

import json
import warnings
from functools import partial
from typing import Any

import numpy as np
from inventoryanalytics.lotsizing.stochastic.stationary.zhengfedergruen1991 import ZhengFedergruen
from scipy import stats
from stockpyl.demand_source import DemandSource
from stockpyl.finite_horizon import finite_horizon_dp

from basestock import Model, power, solve
from basestock.tables import Table

from .timing import KITCHEN, ROOT, in_turns, peak_megabytes, timed, verdict

MEANS = (20, 40, 60, 40)
FREE_GOODS: dict[str, Any] = {
    "purchase_cost": 0,
    "holding_cost": 1,
    "discount": 1,
    "pattern": power(0),
}


def four_periods() -> tuple[list[int], list[int]]:
    demand = [stats.poisson(mean) for mean in MEANS]
    policy = solve(Model(**FREE_GOODS, shortage_cost=10, order_cost=100, demand=demand), 4)
    policy.expected_cost(0)
    return policy.reorder_points[::-1].tolist(), policy.levels[::-1].tolist()


def four_periods_by_stockpyl() -> tuple[list[int], list[int]]:
    demand = [DemandSource(type="P", mean=mean) for mean in MEANS]
    with warnings.catch_warnings(action="ignore"):
        points, levels, *_ = finite_horizon_dp(4, 1, 10, 0, 0, 0, 100, demand_source=demand)
    return [*map(int, points[1:])], [*map(int, levels[1:])]


def endless(mean: int) -> tuple[int, float]:
    policy = solve(Model(**FREE_GOODS, shortage_cost=9, order_cost=64, demand=stats.poisson(mean)))
    return policy.limit, round(policy.average_cost or 0, 3)


def endless_by_inventoryanalytics(mean: int) -> tuple[int, float]:
    problem = ZhengFedergruen(mean, 64, 1, 9)
    point, level = problem.findOptimalPolicy()
    return int(level), round(float(problem.c(point, level)), 3)


def beside_peers() -> Table:
    cases = json.loads((ROOT / "tests" / "reference_endless.json").read_text())["models"]
    contests: list[tuple[Any, ...]] = [
        ("stockpyl, four periods", four_periods_by_stockpyl, four_periods, 100)
    ]
    for mean in (case["demand"][1]["mu"] for case in cases if "Zheng" in case["name"]):
        solvers = partial(endless_by_inventoryanalytics, mean), partial(endless, mean)
        contests.append((f"inventoryanalytics, mean {mean}", *solvers, 10))
    rows = []
    for name, peer, own, target in contests:
        theirs, ours, their_answer, our_answer = in_turns(peer, own, 5)
        times = f"{theirs * 1e3:,.0f}", f"{ours * 1e3:.1f}", f"{theirs / ours:.0f}"
        same = "same" if their_answer == our_answer else f"{their_answer}, ours {our_answer}"
        rows.append([name, *times, verdict(f"{target}x", theirs >= target * ours), same])
    return Table(["peer", "its ms", "our ms", "times faster", "target", "its answer"], rows)


def season(periods: int) -> float:
    weeks = np.arange(periods + 2)
    demand = [stats.gamma(9 + week / periods, scale=10 + 5 * np.sin(week / 8)) for week in weeks]
    return solve(Model(**KITCHEN, lead_time=1.5, order_cost=60, demand=demand), periods).error


def seasons() -> Table:
    rows = []
    for periods in (52, 208):
        (seconds, error), memory = (
            timed(season, periods, repeats=3),
            peak_megabytes(season, periods),
        )
        target = verdict("1 s, 200 MB", seconds <= 1 and memory <= 200) if periods == 52 else ""
        rows.append([periods, f"{seconds:.2f}", f"{memory:.0f}", f"{error:.0e}", target])
    return Table(["different gamma periods", "seconds", "MB", "estimated error", "target"], rows)


if __name__ == "__main__":
    print("", beside_peers(), seasons(), sep="\n\n")
