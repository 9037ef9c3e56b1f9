"""Tables that print in a terminal and render in a notebook."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .checks import Array

_NUMBER = re.compile(r"[-+]?[\d,]*\.?\d+(e[-+]?\d+|%| to \d+)?")


class Table:
    """Rows of text under a header, with a sentence below. Numbers align to the right."""

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[object]], caption: str = ""
    ) -> None:
        self.header, self.caption = list(header), caption
        self.rows = [[str(cell) for cell in row] for row in rows]

    def _numeric(self) -> list[bool]:
        return [any(map(_NUMBER.fullmatch, column)) for column in zip(*self.rows, strict=True)]

    def __repr__(self) -> str:
        lines = [self.header, *self.rows] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        specs = [f"{'<>'[right]}{w}" for right, w in zip(self._numeric(), widths, strict=True)]
        text = "\n".join("  ".join(map(format, line, specs)).rstrip() for line in lines)
        return f"{text}\n\n{self.caption}".strip("\n")

    def _repr_markdown_(self) -> str:
        rule = ["--:" if right else ":--" for right in self._numeric()]
        lines = [self.header, rule, *self.rows] if self.rows else []
        cells = [[re.sub(r"([|<$*])", r"\\\1", cell) for cell in line] for line in lines]
        text = "\n".join(f"| {' | '.join(line)} |" for line in cells)
        return f"{text}\n\n{self.caption}".strip("\n")


def levels_table(levels: Array) -> Table:
    """The levels by periods left; periods that share a printed level share a row."""
    distinct, starts = np.unique(levels, return_index=True)
    firsts: dict[str, int] = {}
    for level, start in zip(distinct.tolist(), starts.tolist(), strict=True):
        firsts.setdefault(f"{level:.7g}" if level % 1 else f"{level:.0f}", start + 1)
    lasts = [first - 1 for first in [*firsts.values(), len(levels) + 1][1:]]
    rows = [
        (first if first == last else f"{first} to {last}", level)
        for (level, first), last in zip(firsts.items(), lasts, strict=True)
    ]
    return Table(["periods left", "order up to"], rows)


def advice_table(answer: Any) -> str:
    """What `basestock solve` and `basestock plan` tell a person, from their common fields."""
    periods = len(answer.levels)
    return (
        f"Order now: {answer.order_quantity:.7g}, with {answer.stock:.7g} in stock and "
        f"{periods:,} period{'s' * (periods > 1)} left.\n"
        f"Expected cost: {answer.expected_cost:,.{2 if answer.expected_cost > 100 else 6}f}\n"
        f"In stock for {answer.time_in_stock:.1%} of this period, on average.\n\n"
        f"{levels_table(answer.levels)}\n\n"
        f"With the end far away, order up to {answer.limit:.7g}."
    )
