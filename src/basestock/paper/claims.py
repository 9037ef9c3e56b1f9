"""Each claim of the paper, put to a computation on its four examples."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from scipy import special, stats

from ..checks import Array
from ..pattern import power
from ..solver import solve
from ..tables import Table
from .agreement import require
from .brute_force import Solution, solve_on_grid
from .error_transmission import LARGE, multiples
from .examples import EXAMPLES, to_thousandths
from .marginals import marginals
from .typeset import PaperTable

AGREE = 1e-4  # finite differences on the grid are good to about 1e-5
_PERIODS = 4
_HEAVILY = 0.2  # the largest change in a level that we take "depends heavily" to mean
_FAILING = {  # as the report says
    "Prop. 2.4": ["6.1", "6.2"],
    "Thm 2.5(2)": list(EXAMPLES),
    "Section 6.2, w′": ["6.2"],
}
_NODES, _WEIGHTS = special.roots_sh_legendre(200)


def _integral(f: Callable[[Array], Array], low: float, high: float) -> float:
    return float((high - low) * _WEIGHTS @ f(low + (high - low) * _NODES))


class Evidence:
    """One example: costs from their definition on one side, the paper's formulas on the other."""

    def __init__(self, section: str) -> None:
        self.section = section
        example = EXAMPLES[section]
        self.model = model = example.model
        self.c = model.purchase_cost
        self.h = model.holding_cost
        self.p = model.shortage_cost
        self.alpha = model.discount
        self.r = example.exponent
        self.phi = model.demand.pdf
        self.mean = model.demand.mean()
        self.end = model.demand.isf(1e-14)
        self.limit = solve(model, 1).limit
        # The paper's R_2: d for uniform demand, and otherwise the limit as it prints it.
        is_uniform = example.family == "uniform"
        self.bound = example.scale if is_uniform else float(to_thousandths(self.limit, "up"))
        self.levels, self.u = marginals(model, _PERIODS)
        self.grid: Solution = solve_on_grid(model, _PERIODS, self.mean / 1000)
        self.points = self.limit * np.array([0.3, 0.6, 0.9])

    def _beyond(self, f: Callable[[Array], Array], z: float) -> float:
        """∫ f(b) φ(b) db over b > z."""
        return _integral(lambda b: f(b) * self.phi(b), z, self.end)

    def _cost_rate(self, z: float, times: Array) -> Array:
        """The expected rate of holding and shortage costs at these times, from a stock of z."""
        arrived = times**self.r
        runs_out = np.clip(z / arrived, 0, self.end)
        # Integrating by parts, E(z − gB)⁺ = g ∫ Φ, plus what no demand can reach.
        cdf = self.model.demand.cdf(np.outer(runs_out, _NODES))
        held = arrived * runs_out * (cdf @ _WEIGHTS)
        held += np.maximum(z - arrived * self.end, 0)
        owed = held - z + arrived * self.mean
        return self.h * held + self.p * owed

    def cost(self, z: float) -> float:
        """H(z) from its definition, by integrating the stock over time and demand."""

        def by_root(s: Array) -> Array:  # t = s² takes the edge off √t
            return 2 * s * self._cost_rate(z, s**2)

        def by_log(s: Array) -> Array:  # a small stock runs out soon after the kink
            return np.exp(s) * self._cost_rate(z, np.exp(s))

        if not 0 < z < self.end:
            return self.c * z + _integral(by_root, 0, 1)
        kink = (z / self.end) ** (1 / self.r)  # until then, no demand empties the shelf
        return self.c * z + _integral(by_root, 0, kink**0.5) + _integral(by_log, np.log(kink), 0)

    def proposition_2_2(self) -> float:
        def formula(z: float) -> float:
            area = 1 / (1 + self.r)  # G(1), where G(y) is the integral of g from 0 to y
            inside = 0.0
            if z > 0:
                inside = _integral(lambda b: (z - area * b) * self.phi(b), 0, z)
                inside += self._beyond(lambda b: z * (z / b) ** (1 / self.r), z)
                inside -= self._beyond(lambda b: b * area * (z / b) ** (1 + 1 / self.r), z)
            return (self.c - self.p) * z + (self.h + self.p) * inside + self.p * area * self.mean

        return max(abs(formula(z) / self.cost(z) - 1) for z in [-self.mean, *self.points])

    def _slope(self, z: float) -> float:
        """H′(z) as Proposition 2.3 gives it."""
        if z <= 0:
            return self.c - self.p
        w = self.model.demand.cdf(z) + self._beyond(lambda b: (z / b) ** (1 / self.r), z)
        return self.c - self.p + (self.h + self.p) * w

    def _slope_gap(self, n: int, claimed: Callable[[float], float], points: Array) -> float:
        gaps = [claimed(z) for z in points] - self.grid.slope(n, points)
        return abs(gaps).max() / (self.h + self.p)

    def proposition_2_3(self) -> float:
        return self._slope_gap(0, self._slope, np.append(self.points, -self.mean / 2))

    def curvature_gap(self, integrand: Callable[[float, Array], Array], z: float) -> float:
        """The relative gap from second differences of H to (h + p) ∫ integrand(z, b) φ(b) db."""
        step = self.mean / 200
        second = (self.cost(z + step) - 2 * self.cost(z) + self.cost(z - step)) / step**2
        return (self.h + self.p) * self._beyond(lambda b: integrand(z, b), z) / second - 1

    def proposition_2_4_at(self, z: float, amended: bool) -> float:
        def integrand(z: float, b: Array) -> Array:
            time = (z / b) ** (1 / self.r) if amended else z / b
            return 1 / (b * self.r * time ** (self.r - 1))

        return self.curvature_gap(integrand, z)

    def proposition_2_4(self, amended: bool) -> float:
        return max(abs(self.proposition_2_4_at(z, amended)) for z in self.points)

    def section_5_1_bracket(self, z: float, amended: bool) -> float:
        """What section 5.1 adds to c − p, for the quotient (H(z) − H(0)) / z.

        It is that of the first line if `amended`, and otherwise that of the second.
        """
        share = z / (2 * self.mean)  # z/d
        if amended:
            return (self.h + self.p) * (share / 2 * np.log(1 / share) + 3 * share / 4)
        return share * np.log(1 / share) - share / 4

    def quotient_at_zero(self, z: float) -> float:
        """(H(z) − H(0)) / z, less c − p."""
        return (self.cost(z) - self.cost(0)) / z - (self.c - self.p)

    def section_5_1(self) -> float:
        """How far the first line is from the cost's definition, and either limit from c − p."""
        if self.section != "5.1":
            return 0
        first = np.array([self.section_5_1_bracket(z, amended=True) for z in self.points])
        misses = first / [self.quotient_at_zero(z) for z in self.points] - 1
        limits = [self.section_5_1_bracket(1e-12, amended) for amended in (False, True)]
        return abs(np.append(misses, limits)).max()

    def section_6_2_at(self, z: float, amended: bool) -> float:
        return self.curvature_gap(lambda z, b: 2 * z / b**2 if amended else 1 / b, z)

    def section_6_2(self, amended: bool) -> float:
        if self.section != "6.2":
            return 0
        return max(abs(self.section_6_2_at(z, amended)) for z in self.points)

    def equation_2_8(self) -> float:
        slope = (self.cost(2 * self.end) - self.cost(self.end)) / self.end
        return abs(slope - self.c - self.h) / (self.h + self.p)

    def theorem_2_1(self) -> float:
        on_the_roots = np.allclose(self.grid.levels, self.levels, rtol=0, atol=self.mean / 1000)
        return float(not (self.grid.orders_up_to and on_the_roots))

    def theorem_2_5_1(self) -> float:
        return float(np.any(np.diff([0, *self.grid.levels, self.limit + self.mean / 1000]) <= 0))

    @cached_property
    def slopes_at_zero(self) -> Array:
        """The right derivatives at 0 of H = F_0, F_1, F_2 and F_3."""
        # H bends sharply at 0, so it needs a far shorter step than the grid has. F − H does not.
        tiny = 1e-6 * self.mean
        own = (self.cost(tiny) - self.cost(0)) / tiny
        zero = np.searchsorted(self.grid.stocks, 0)
        rises = np.diff(self.grid.totals)[:, zero] / np.diff(self.grid.stocks)[zero]
        return own + rises - rises[0]

    def theorem_2_5_2(self, amended: bool) -> float:
        claimed = self.slopes_at_zero[0] - (self.alpha * self.c if amended else 0)
        return abs(self.slopes_at_zero[1:] - claimed).max() / (self.h + self.p)

    def _each_period(self, claimed: Callable[[int, float], float], above: bool) -> float:
        gaps = []
        for n, level in enumerate(self.levels[:-1], 1):
            low, high = (level, 1.1 * self.limit) if above else (0, level)
            points = np.linspace(low, high, 6)[1:-1]
            gaps.append(self._slope_gap(n, lambda z, n=n: claimed(n, z), points))  # type: ignore[misc]
        return max(gaps)

    def theorem_2_5_3(self) -> float:
        return self._each_period(lambda n, z: self._slope(z) - self.alpha * self.c, above=False)

    def theorem_2_5_4(self) -> float:
        def claimed(n: int, z: float) -> float:
            reach = z - self.levels[n - 1]
            carried = _integral(lambda b: self.grid.slope(n - 1, z - b) * self.phi(b), 0, reach)
            return self._slope(z) + self.alpha * (carried - self.c)

        return self._each_period(claimed, above=True)

    def proposition_3_1(self) -> float:
        return self._each_period(lambda n, z: (self.h + self.p) * self.u[n](z), above=True)

    def proposition_3_2(self) -> float:
        ranges = [np.linspace(level, self.bound, 200) for level in self.levels[:-1]]
        return float(any(np.diff(u(z)).min() <= 0 for u, z in zip(self.u[1:], ranges, strict=True)))


@cache
def evidence(section: str) -> Evidence:
    return Evidence(section)


@dataclass(frozen=True)
class Claim:
    name: str
    asserts: str
    gap: Callable[[Evidence], float]  # relative; for a yes-or-no claim, 0 or 1
    if_it_holds: str = "holds"  # the verdict, which may name the reading that holds

    def failures(self) -> dict[str, float]:
        gaps = {section: self.gap(evidence(section)) for section in EXAMPLES}
        return {section: gap for section, gap in gaps.items() if not gap < AGREE}


def _below_example_2(first: Evidence) -> float:
    family = first.model.demand.dist.name
    even, early = (solve(e.model, 12) for e in EXAMPLES.values() if e.family == family)
    return float(np.any(even.levels >= early.levels))


@cache
def levels_at_mean(mean: float, exponent: float) -> tuple[Array, Array]:
    """Three levels and the limit, for uniform and for exponential demand with this mean."""

    def levels(demand: object) -> Array:
        policy = solve(replace(EXAMPLES["5.1"].model, demand=demand, pattern=power(exponent)), 3)
        return np.append(policy.levels, policy.limit)

    return levels(stats.uniform(0, 2 * mean)), levels(stats.expon(scale=mean))


def _shape_matters(example: Evidence) -> float:
    uniform, exponential = levels_at_mean(example.mean, example.r)
    return float(abs(exponential / uniform - 1).max() < _HEAVILY)


def _sensitive_but_not_passed_on(example: Evidence) -> float:
    is_sensitive = (multiples(example.section, "every step")[2:] >= LARGE).all()
    passed_on = multiples(example.section, "the first step alone")
    dies_out = passed_on.max() < LARGE and passed_on[-1] < AGREE
    return float(not (is_sensitive and dies_out))


CLAIMS = [
    Claim("Abstract", "The level depends heavily on the properties of demand", _shape_matters),
    Claim("Thm 2.1", "Ordering up to the root of F′ is optimal", Evidence.theorem_2_1),
    Claim("Prop. 2.2", "H has a closed form in φ and g", Evidence.proposition_2_2),
    Claim("Prop. 2.3", "H′ = c − p + (h + p) w", Evidence.proposition_2_3),
    Claim("Prop. 2.4", "H″ is an integral with g′(z/b)", lambda e: e.proposition_2_4(False)),
    Claim("Prop. 2.4, amended", "The same with g′(g⁻¹(z/b))", lambda e: e.proposition_2_4(True)),
    Claim("(2.8)", "H′ tends to c + h", Evidence.equation_2_8),
    Claim(
        "Thm 2.5(1)", "The levels are positive, rise, and never pass R_2", Evidence.theorem_2_5_1
    ),
    Claim("Thm 2.5(2)", "F_n′ = H′ just right of 0", lambda e: e.theorem_2_5_2(False)),
    Claim("Thm 2.5(2), amended", "F_n′ = H′ − αc there", lambda e: e.theorem_2_5_2(True)),
    Claim("Thm 2.5(3)", "F_n′ = H′ − αc below level n", Evidence.theorem_2_5_3),
    Claim("Thm 2.5(4)", "Above it, F_n′ adds an integral of the last F′", Evidence.theorem_2_5_4),
    Claim("Prop. 3.1", "F_n′ = (h + p)(w_n − θ) above level n", Evidence.proposition_3_1),
    Claim("Prop. 3.2", "w_n rises from level n to R_2", Evidence.proposition_3_2),
    Claim("Section 5.1", "κ = 20/41", lambda e: abs(e.model.kappa * 41 / 20 - 1)),
    Claim(
        "Section 5.1, H′ at 0",
        "Both lines are limits equal to c − p; only the expressions inside them differ",
        Evidence.section_5_1,
    ),
    Claim("Section 6.2, w′", "w′ is the integral of φ(b)/b", lambda e: e.section_6_2(False)),
    Claim("Section 6.2, amended", "The same with 2z φ(b)/b²", lambda e: e.section_6_2(True)),
    Claim("Section 6", "Even demand needs lower levels than the rush", _below_example_2),
    Claim(
        "Section 7",
        "A little error in level 1 transmits a large one to later levels",
        _sensitive_but_not_passed_on,
        "later levels are more sensitive to an error in w; what level 1 passes on dies out",
    ),
]


def verdicts() -> Table:
    """Raises if a verdict is not the one that the report discusses."""
    rows = []
    for claim in CLAIMS:
        failures = claim.failures()
        expected = _FAILING.get(claim.name, [])
        require(list(failures) == expected, f"{claim.name} fails in {expected or 'no example'}")
        where = "" if len(failures) == len(EXAMPLES) else f" in {', '.join(failures)}"
        verdict = f"fails{where}" if failures else claim.if_it_holds
        rows.append([claim.name, claim.asserts, verdict])
    return PaperTable(["claim", "what it asserts", "verdict"], rows)
