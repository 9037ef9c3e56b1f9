"""A warning and its scope, and how the like warnings of many products are merged."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from basestock.tables import brief


class Scope(Enum):
    """What a warning is about, which decides how it is shown in a run with several products."""

    FILE = auto()  # all products alike: it is said once, and names none
    SHARED = auto()  # some products, for a cause that most share: it names them, but marks no row
    PRODUCT = auto()  # this product alone: it names it, and marks its row with a "!"


@dataclass(frozen=True)
class PlanWarning:
    """One warning. Callers of `plan` and `backtest` see only its `text`.

    Products whose warnings have the same `summary` share a line. That is the text without this
    product's numbers and dates, and may be left out if there are none. `detail` has those, and is
    shown for the first product of the line.
    """

    scope: Scope
    text: str
    summary: str = ""
    detail: str = ""


ByProduct = dict[int, list[PlanWarning]]  # by row of the demand table, for those that have any


def about_the_file(texts: Iterable[str]) -> list[PlanWarning]:
    return [PlanWarning(Scope.FILE, text) for text in texts]


def merged_warnings(products: list[tuple[str, list[PlanWarning]]]) -> list[str]:
    """Merge the products' warnings into one line for each summary. Takes (name, warnings) pairs."""
    by_summary: dict[str, list[tuple[str, PlanWarning]]] = {}
    for name, warnings in products:
        for warning in warnings:
            by_summary.setdefault(warning.summary or warning.text, []).append((name, warning))

    def line(summary: str, cases: list[tuple[str, PlanWarning]]) -> str:
        name, first = cases[0]
        if first.scope is Scope.FILE or len(products) == 1:
            return first.text
        if len(cases) == 1:
            return f"{name}: {first.text}"
        names = brief((name for name, _ in cases), 3)
        text = f"{len(cases):,} of {len(products):,} products ({names}): {summary}"
        return f"{text}. For {name}: {first.detail}" if first.detail else text

    return [line(summary, cases) for summary, cases in by_summary.items()]
