"""What became of each row of a file, and of each unit in it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import amount, brief, counted

_DIGITS = 12  # so that the units are seen to add up
_MOST_ADDED = 12  # columns that get a line of their own
_MOST_COLUMNS = 30
_MOST_PARTS_OF_A_DATE = 3  # more columns are a table's periods
_LONGEST_VALUE = 40  # characters


class Disposition(IntEnum):
    """What becomes of one quantity in the file: it is USED, or left out for this reason."""

    USED = 0
    RETURN = 1
    OFF_THE_SHELF = 2
    SKIPPED = 3
    INCOMPLETE = 4
    BEFORE_LAUNCH = 5
    OUTSIDE = 6
    NOT_PLANNED = 7
    NO_NAME = 8
    NOT_PICKED = 9
    OTHER_COLUMN = 10


_REASONS = {
    Disposition.RETURN: "returns",
    Disposition.OFF_THE_SHELF: "nothing on the shelf",
    Disposition.SKIPPED: "days in --skip",
    Disposition.INCOMPLETE: "an incomplete first or last period",
    Disposition.BEFORE_LAUNCH: "empty cells outside a product's history",
    Disposition.OUTSIDE: "days outside --start and --end",
    Disposition.NOT_PLANNED: "products that were skipped",
    Disposition.NO_NAME: "no product's name",
    Disposition.NOT_PICKED: "not picked by --where",
}


@dataclass
class SetAside:
    """The numbers and units of the rows that are no sales, by kind, such as "totals"."""

    rows: dict[str, list[int]] = field(default_factory=dict)
    units: dict[str, float] = field(default_factory=dict)

    def add(self, kind: str, numbers: Iterable[int], units: float = 0) -> None:
        self.rows.setdefault(kind, []).extend(numbers)
        self.units[kind] = round(self.units.get(kind, 0) + units, 9)

    def notes(self) -> list[str]:
        return [self.note(kind) for kind in self.rows]

    def note(self, kind: str) -> str:
        rows = self.rows[kind]
        return f"{kind} ({'row' if len(rows) == 1 else 'rows'} {brief(rows, 3)})"


@dataclass(frozen=True)
class Tally:
    reason: str
    rows: int
    units: float


@dataclass(frozen=True)
class AddedTogether:
    """A column whose values differ within a product, with the units under each, most first."""

    column: str
    units: dict[str, float]

    def text(self) -> str:
        values = [
            f"{value[:_LONGEST_VALUE] or '(blank)'} {_units(units)}"
            for value, units in self.units.items()
        ]
        return f"{self.column} ({', '.join(values)})"


@dataclass(frozen=True)
class Account:
    """What a run did with a file. The rows `used` and `left_out` are all but its header."""

    used: Tally
    left_out: list[Tally]
    passed_over: list[str]  # the headings of columns of numbers
    added_together: list[AddedTogether]
    filled_down: Tally  # the rows in which --fill-down filled a cell, used or not
    dated_by: list[str]  # the headings of the columns that date the rows
    merged: list[tuple[str, ...]]  # the spellings of each name that has several

    @property
    def rows(self) -> int:
        return self.used.rows + sum(tally.rows for tally in self.left_out)

    @property
    def units(self) -> float:
        return round(self.used.units + sum(tally.units for tally in self.left_out), 9)

    def fields(self) -> dict[str, object]:
        return {
            "rows": self.rows,
            "units": self.units,
            "rows_used": self.used.rows,
            "units_used": self.used.units,
            "left_out": [vars(tally) for tally in self.left_out],
            "passed_over": self.passed_over,
            "added_together": [vars(added) for added in self.added_together],
            "filled_down": {"rows": self.filled_down.rows, "units": self.filled_down.units},
            "dated_by": self.dated_by,
            "merged_spellings": self.merged,
        }

    def dates_in_words(self) -> str:
        """Say what dated the rows, as in "dated by 'Year', 'Month'"."""
        names = [repr(heading) for heading in self.dated_by]
        if len(names) > _MOST_PARTS_OF_A_DATE:
            return f"dated by the headings {names[0]} to {names[-1]}"
        return f"dated by {', '.join(names)}" if names else "without dates"

    def text(self) -> str:
        units = _units(self.used.units)
        if self.units >= self.used.units:  # rows that are left out may be negative
            units += f" of {_units(self.units)}"
        lines = [f"Used {self.used.rows:,} of {counted(self.rows, 'row')}, with {units} units."]
        for tally in self.left_out:
            size = f"{counted(tally.rows, 'row')}, " if tally.rows else ""
            lines.append(f"  Left out {size}{_units(tally.units)} units: {tally.reason}.")
        if self.filled_down.rows:
            rows = counted(self.filled_down.rows, "row")
            lines.append(
                f"  --fill-down filled {rows}, with {_units(self.filled_down.units)} units."
            )
        if self.passed_over:
            lines.append(f"  Passed over columns: {brief(self.passed_over, _MOST_COLUMNS)}.")
        if self.merged:
            spellings = (" = ".join(map(repr, each)) for each in self.merged)
            lines.append(f"  Merged spellings: {brief(spellings)}.")
        return "\n".join([*lines, *self._added_lines()])

    def _added_lines(self) -> list[str]:
        lines = [f"Added together: {added.text()}." for added in self.added_together[:_MOST_ADDED]]
        if rest := [added.column for added in self.added_together[_MOST_ADDED:]]:
            lines.append(f"Added together: also {brief(rest, _MOST_COLUMNS)}.")
        if lines:
            lines[-1] += " --where keeps some of them."
        return lines


def _units(units: float) -> str:
    return amount(round(units, 4), _DIGITS)


def tallies(entries: pd.DataFrame, set_aside: SetAside) -> tuple[Tally, list[Tally]]:
    """Count the rows and units that were used, and those left out for each reason.

    A row with several quantities is used if any of them is.
    """
    dispositions = entries["disposition"].to_numpy()
    row_dispositions = pd.Series(dispositions).groupby(entries["row"].to_numpy()).min()
    rows = np.bincount(row_dispositions, minlength=len(Disposition))
    units = np.bincount(dispositions, entries["quantity"].fillna(0), len(Disposition)).round(9)
    left_out = [
        Tally(set_aside.note(kind), len(numbers), set_aside.units[kind])
        for kind, numbers in set_aside.rows.items()
    ]
    for disposition, reason in _REASONS.items():
        if rows[disposition] or units[disposition]:
            left_out.append(Tally(reason, int(rows[disposition]), float(units[disposition])))
    return Tally("used", int(rows[Disposition.USED]), float(units[Disposition.USED])), left_out


def tally_of_rows(entries: pd.DataFrame, numbers: Array, reason: str) -> Tally:
    """Count the rows with these numbers, and their units."""
    if not len(numbers):
        return Tally(reason, 0, 0.0)
    is_counted = entries["row"].isin(numbers) & (entries["disposition"] != Disposition.OTHER_COLUMN)
    return Tally(reason, len(numbers), round(float(entries["quantity"][is_counted].sum()), 9))
