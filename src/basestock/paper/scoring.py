"""Recompute each printed number, print it as the paper would, and compare digit for digit."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from ..checks import Function
from ..model import Model
from ..policy import Policy
from ..solver import solve
from ..tables import Table
from .examples import EXAMPLES, is_example, to_thousandths
from .marginals import marginals
from .published import Printed, published
from .typeset import CheckedTable, PaperTable


@dataclass(frozen=True)
class Score:
    number: Printed
    computed: float  # with nothing rounded along the way
    as_printed: str
    rule: str
    carried: float | None = None  # of a u_n, with rounded levels as the lower limits in (3.7)
    error: Exception | None = None  # why it could not be computed

    @property
    def matches(self) -> bool:
        if self.error:
            return False
        return Decimal(self.as_printed).as_tuple() == Decimal(self.number.printed).as_tuple()

    @property
    def unrounded(self) -> str:
        """The value that `as_printed` rounds, with more digits."""
        if self.error:
            return ""
        value = self.computed if self.carried is None else self.carried
        return _scientific(value, 6) if self.number.z else f"{value:.9f}"

    @property
    def miss(self) -> str:
        if self.error:
            return f"{self.number.name} ({self.number.printed}) cannot be computed"
        return f"{self.number.name} is {self.as_printed}, not {self.number.printed}"


class Scorecard(PaperTable):
    def __init__(self, scores: list[Score]) -> None:
        self.scores = scores
        self.matched = sum(score.matches for score in scores)
        self.passed = 0 < self.matched == len(scores)
        # What decides the verdict comes first, since a phone shows only the first few columns.
        header = ["section", "number", "paper", "ours, rounded", "verdict", "ours", "rounding"]
        rows = [
            [
                s.number.section,
                s.number.name,
                s.number.printed,
                s.as_printed,
                "match" if s.matches else "MISSED",
                s.unrounded,
                s.rule,
            ]
            for s in scores
        ]
        verdict = f"{self.matched} of {len(scores)} published numbers match to the last digit."
        super().__init__(header, rows, verdict)

    def missed(self, section: str) -> str:
        """The numbers of a section that differ from the paper's, as a phrase. It may be empty."""
        return "; ".join(
            s.miss for s in self.scores if s.number.section == section and not s.matches
        )

    @property
    def errors(self) -> list[Exception]:
        """What kept numbers from being computed."""
        return [score.error for score in self.scores if score.error]


RULES = (
    "up: to the next 0.001, the upper end of the paper's bisection bracket.\n"
    "to nearest: to the nearest 0.001.\n"
    "4 digits: four significant digits.\n"
    "carried: with our own levels, rounded up, as the lower limits in (3.7). We infer that the "
    "paper did this, since Table 2's u_2(6.812) and u_2(6.813) match only then."
)


def _scientific(value: float, digits: int) -> str:
    return f"{Decimal(value):.{digits - 1}e}"


def _scores(section: str, model: Model) -> list[Score]:
    """The scores of a section. A number that cannot be computed is a miss."""
    numbers = published(section)
    rule = EXAMPLES[section].rounding
    periods = max(int(number.n or 0) + (number.quantity == "u") for number in numbers)

    @cache
    def policy() -> Policy:
        return solve(model, periods)

    @cache
    def steps(carried: bool) -> tuple[list[float], list[Function]]:
        if carried:
            return marginals(model, periods, lambda level: float(to_thousandths(level, rule)))
        return marginals(model, periods)

    def step(n: int, carried: bool) -> tuple[float, Function]:
        """Level n, and the curve whose root it is."""
        levels, curves = steps(carried)
        if len(levels) < n:
            raise ValueError(f"Algorithm 3.2 found no root for level {len(levels)}")
        return levels[n - 1], curves[n - 1]

    def score(number: Printed) -> Score:
        n = int(number.n or 0)
        z = float(number.z or 0)
        if number.quantity == "level":
            level = float(policy().levels[n - 1])
            # Score the level from `solve`, moved by what rounding the earlier levels does to it.
            shift = step(n, carried=True)[0] - step(n, carried=False)[0]
            return Score(number, level, str(to_thousandths(level + shift, rule)), rule)
        if number.quantity == "limit":
            limit = policy().limit
            return Score(number, limit, str(to_thousandths(limit, rule)), rule)
        if number.quantity == "u":
            exact = step(n + 1, carried=False)[1](z)
            carried = step(n + 1, carried=True)[1](z)
            return Score(number, exact, _scientific(carried, 4), "carried, 4 digits", carried)
        residual = policy().time_in_stock(z) - model.theta
        return Score(number, residual, _scientific(residual, 4), "4 digits")

    scores = []
    for number in numbers:
        try:
            scores.append(score(number))
        except Exception as error:  # whatever is broken, the other numbers are still scored
            scores.append(Score(number, math.nan, "none", "", error=error))
    return scores


def missed_by_ordinary_rounding(card: Scorecard) -> int:
    """How many numbers differ from the paper's if each exact value is just rounded to nearest."""

    def rounded(score: Score) -> Decimal:
        if score.number.z:
            return Decimal(_scientific(score.computed, 4))
        return to_thousandths(score.computed, "to nearest")

    return sum(rounded(score) != Decimal(score.number.printed) for score in card.scores)


def headline(card: Scorecard) -> str:
    """The verdict in one sentence, with what it rests on."""
    return (
        f"{card.caption.removesuffix('.')}, given two things that the paper leaves out and we "
        "infer: that uniform demand runs up to d = 10, and how it rounds (with ordinary rounding, "
        f"{missed_by_ordinary_rounding(card)} of the {len(card.scores)} miss)."
    )


def in_full(card: Scorecard) -> str:
    """The scorecard for a terminal: the rounding rules, the table and the headline."""
    return f"{RULES}\n\n{Table(card.header, card.rows, headline(card))}"


def scorecard() -> Scorecard:
    """Return a table of every number that the paper prints, beside ours."""
    return Scorecard([s for name, e in EXAMPLES.items() for s in _scores(name, e.model)])


def compare(section: str, model: Model) -> Table:
    """Return the scorecard of a `section`, such as "5.1". Raises if a number is missed.

    If `model` is not that section's, or the paper has no such example, the table only says that
    no published values apply.
    """
    if not is_example(section, model):
        reason = "These are not the paper's parameters"
        if section not in EXAMPLES:
            reason = f"The paper has no Example {section}"
        caption = f"{reason}: no published values apply."
        return CheckedTable([], [], caption, check=f"section {section}")
    card = Scorecard(_scores(section, model))
    if not card.passed:
        cause = card.errors[0] if card.errors else None
        message = f"section {section} is not reproduced: {card.missed(section)}"
        raise AssertionError(message) from cause
    rows = [row[1:] for row in card.rows]
    return CheckedTable(card.header[1:], rows, card.caption, check=f"section {section}")


def check_levels(levels: dict[str, list[float]], tolerance: float) -> Table:
    """Levels found some other way, by section. Raises if one misses the paper's or `solve`'s."""
    rows = []
    for number in (number for number in published() if number.quantity == "level"):
        example = EXAMPLES[number.section]
        n = int(number.n)
        level = levels[number.section][n - 1]
        solved = solve(example.model, n).levels[-1]
        rounded = str(to_thousandths(level, example.rounding))
        if rounded != number.printed or not abs(level - solved) <= tolerance:
            raise AssertionError(
                f"{number.name} of {number.section} is {level}, but the paper has "
                f"{number.printed} and solve gives {solved}"
            )
        rows.append([number.section, n, number.printed, rounded, f"{level:.6f}", f"{solved:.6f}"])
    header = ["section", "level", "paper", "ours, rounded", "ours", "solve"]
    caption = f"All {len(rows)} levels match the paper's, and agree with solve."
    return CheckedTable(header, rows, caption, check="levels")
