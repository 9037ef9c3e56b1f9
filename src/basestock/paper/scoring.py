"""Recompute each printed number, print it as the paper would, and compare digit for digit."""

from dataclasses import dataclass
from decimal import Decimal

from ..model import Model
from ..solver import solve
from ..tables import Table
from .examples import EXAMPLES, is_example, to_thousandths
from .marginals import marginals
from .published import Printed, published
from .typeset import PaperTable


@dataclass(frozen=True)
class Score:
    number: Printed
    computed: float  # with nothing rounded along the way
    as_printed: str
    rule: str

    @property
    def matches(self) -> bool:
        return Decimal(self.as_printed).as_tuple() == Decimal(self.number.printed).as_tuple()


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
                _scientific(s.computed, 6) if s.number.z else f"{s.computed:.9f}",
                s.rule,
            ]
            for s in scores
        ]
        verdict = f"{self.matched} of {len(scores)} published numbers match to the last digit."
        super().__init__(header, rows, verdict)

    def missed(self, section: str) -> str:
        """The numbers of a section that differ from the paper's, as a phrase. It may be empty."""
        return "; ".join(
            f"{s.number.name} is {s.as_printed}, not {s.number.printed}"
            for s in self.scores
            if s.number.section == section and not s.matches
        )


RULES = (
    "up: to the next 0.001, the upper end of the paper's bisection bracket.\n"
    "to nearest: to the nearest 0.001.\n"
    "4 digits: four significant digits.\n"
    "carried: our own levels, rounded up, are the lower limits in (3.7); only Table 2 shows it."
)


def _scientific(value: float, digits: int) -> str:
    return f"{Decimal(value):.{digits - 1}e}"


def _scores(section: str, model: Model) -> list[Score]:
    numbers = published(section)
    rule = EXAMPLES[section].rounding
    periods = max(int(number.n or 0) + (number.quantity == "u") for number in numbers)
    policy = solve(model, periods)
    exact_levels, exact_u = marginals(model, periods)
    levels, u = marginals(model, periods, lambda level: float(to_thousandths(level, rule)))

    def score(number: Printed) -> Score:
        n = int(number.n or 0)
        z = float(number.z or 0)
        if number.quantity == "level":
            level = float(policy.levels[n - 1])
            # Score the level from `solve`, moved by what rounding the earlier levels does to it.
            shift = levels[n - 1] - exact_levels[n - 1]
            return Score(number, level, str(to_thousandths(level + shift, rule)), rule)
        if number.quantity == "limit":
            return Score(number, policy.limit, str(to_thousandths(policy.limit, rule)), rule)
        if number.quantity == "u":
            return Score(number, exact_u[n](z), _scientific(u[n](z), 4), "carried, 4 digits")
        residual = policy.time_in_stock(z) - model.theta
        return Score(number, residual, _scientific(residual, 4), "4 digits")

    return [score(number) for number in numbers]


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
        return Table([], [], f"{reason}: no published values apply.")
    card = Scorecard(_scores(section, model))
    if not card.passed:
        raise AssertionError(f"section {section} is not reproduced: {card.missed(section)}")
    return PaperTable(card.header[1:], [row[1:] for row in card.rows], card.caption)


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
    return Table(header, rows, f"All {len(rows)} levels match the paper's, and agree with solve.")
