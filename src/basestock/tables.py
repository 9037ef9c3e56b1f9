"""Tables that print in a terminal and render in a notebook."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

import numpy as np

from .checks import Array

_NUMBER = re.compile(r"[-+×]?[\d,]*\.?\d+(e[-+]?\d+|%| to \d+)?")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Table:
    """`rows` of text under a `header`, with a `caption`. Numbers align to the right."""

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[object]], caption: str = ""
    ) -> None:
        self.header = list(map(printable, header))
        self.caption = caption
        self.rows = [[printable(str(cell)) for cell in row] for row in rows]

    def _numeric(self) -> list[bool]:
        return [any(map(_NUMBER.fullmatch, column)) for column in zip(*self.rows, strict=True)]

    def __repr__(self) -> str:
        lines = [self.header, *self.rows] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        sides = [">" if right else "<" for right in self._numeric()]
        specs = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
        text = "\n".join("  ".join(map(format, line, specs)).rstrip() for line in lines)
        return f"{text}\n\n{self.caption}".strip("\n")

    def markdown(self) -> str:
        rule = ["--:" if right else ":--" for right in self._numeric()]
        lines = [self.header, rule, *self.rows] if self.rows else []
        cells = [[re.sub(r"([|<$*])", r"\\\1", cell) for cell in line] for line in lines]
        text = "\n".join(f"| {' | '.join(line)} |" for line in cells)
        if text and self.caption:  # a page explains a table before it shows it
            return f"*{self.caption}*\n\n{text}"
        return text or self.caption

    def _repr_markdown_(self) -> str:
        return self.markdown()


def amount(value: float, digits: int = 7) -> str:
    """A quantity for people: no exponent, and no whole digit lost.

    >>> amount(41410300.0), amount(5.4170358), amount(-3)
    ('41,410,300', '5.417036', '-3')
    """
    if value == -math.inf:
        return "never"  # as a level
    if not 1e-4 <= abs(value) < 1e18:
        return f"{value + 0:.{digits}g}"
    text = f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def brief(names: Iterable[object], most: int = 8) -> str:
    """A list short enough for a message.

    >>> brief(range(1000), 3)
    '0, 1, 2 and 997 more'
    """
    texts = [str(name)[:40] for name in names]
    shown = ", ".join(texts[:most])
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown


def printable(text: str) -> str:
    """Text for a terminal, with any control character but the newline spelt out.

    >>> print(printable("\\x1b[2Jtea"))
    \\x1b[2Jtea
    """
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "day"), counted(1200, "day")
    ('1 day', '1,200 days')
    """
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def _runs(*columns: Array) -> Iterator[tuple[int, int, list[str]]]:
    """The first and last position, from 1, of each run of rows that print alike, and their text."""
    changes = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    starts = [0, *(np.flatnonzero(changes) + 1).tolist()]
    texts = ([amount(column[i]) for column in columns] for i in starts)
    firsts = [
        (next(run)[1], text)
        for text, run in groupby(zip(texts, starts, strict=True), itemgetter(0))
    ]
    ends = [first for first, _ in firsts[1:]] + [len(columns[0])]
    return ((first + 1, end, text) for (first, text), end in zip(firsts, ends, strict=True))


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"


def levels_table(levels: Array) -> Table:
    """Return a table of `levels` by periods left, with one row for a run of equal ones."""
    rows = [[_span(first, last), *text] for first, last, text in _runs(np.asarray(levels))]
    return Table(["periods left", "order up to"], rows)


def policy_table(levels: Array, reorder_points: Array, endless: bool) -> Table:
    """A policy in calendar order, with the periods left beside it."""
    header = ["order up to"]
    columns = [levels[::-1]]
    if not np.array_equal(levels, reorder_points):
        header = ["at or below", *header]
        columns = [reorder_points[::-1], *columns]
    if endless:
        return Table(["period", *header], [["every", *text] for *_, text in _runs(*columns)])
    after = len(levels) + 1
    rows = [[_span(a, b), _span(after - a, after - b), *text] for a, b, text in _runs(*columns)]
    caption = "Period 1 is now."
    if levels.min() == -math.inf:
        caption += " Never: no order pays."
    return Table(["period", "periods left", *header], rows, caption)
