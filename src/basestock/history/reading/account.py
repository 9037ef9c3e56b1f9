"""What became of each row of a file, and of each unit in it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import amount, brief, counted

_DIGITS = 12  # so that the units are seen to add up
_MOST_VALUES = 4
_FEW_VALUES = 3  # such a column may tell sales from receipts
_MOST_COLUMNS = 30
_LONGEST_LIST = 100  # characters


class Fate(IntEnum):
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
    Fate.RETURN: "returns",
    Fate.OFF_THE_SHELF: "nothing on the shelf",
    Fate.SKIPPED: "days in --skip",
    Fate.INCOMPLETE: "an incomplete first or last period",
    Fate.BEFORE_LAUNCH: "empty cells outside a product's history",
    Fate.OUTSIDE: "days outside --start and --end",
    Fate.NOT_PLANNED: "products that were skipped",
    Fate.NO_NAME: "no product's name",
    Fate.NOT_PICKED: "not picked by --where",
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
            f"{value[:24] or '(blank)'} {_units(units)}" for value, units in self.units.items()
        ]
        return f"{self.column} ({brief(values, _MOST_VALUES)})"


@dataclass(frozen=True)
class Account:
    """What a run did with a file. The rows `used` and `left_out` are all but its header."""

    used: Tally
    left_out: list[Tally]
    passed_over: list[str]  # the headings of columns of numbers
    added_together: list[AddedTogether]
    filled_down: Tally  # the rows in which --fill-down filled a cell, used or not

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
        }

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
        if self.added_together:
            lines.append(f"Added together: {self._added_in_brief()}. --where keeps some of them.")
        return "\n".join(lines)

    def _added_in_brief(self) -> str:
        """The first columns and those like in and out with their values, the rest by name."""
        shown: list[str] = []
        rest: list[str] = []
        for added in self.added_together:
            fits = not rest and len("; ".join([*shown, added.text()])) <= _LONGEST_LIST
            if fits or not shown or len(added.units) <= _FEW_VALUES:
                shown.append(added.text())
            else:
                rest.append(added.column)
        if rest:
            shown.append(f"also {brief(rest)}")
        return "; ".join(shown)


def _units(units: float) -> str:
    return amount(round(units, 4), _DIGITS)


def tallies(entries: pd.DataFrame, set_aside: SetAside) -> tuple[Tally, list[Tally]]:
    """Count the rows and units that were used, and those left out for each reason.

    A row with several quantities is used if any of them is.
    """
    fates = entries["fate"].to_numpy()
    row_fates = pd.Series(fates).groupby(entries["row"].to_numpy()).min()
    rows = np.bincount(row_fates, minlength=len(Fate))
    units = np.bincount(fates, entries["quantity"].fillna(0), len(Fate)).round(9)
    left_out = [
        Tally(set_aside.note(kind), len(numbers), set_aside.units[kind])
        for kind, numbers in set_aside.rows.items()
    ]
    for fate, reason in _REASONS.items():
        if rows[fate] or units[fate]:
            left_out.append(Tally(reason, int(rows[fate]), float(units[fate])))
    return Tally("used", int(rows[Fate.USED]), float(units[Fate.USED])), left_out


def tally_of_rows(entries: pd.DataFrame, numbers: Array, reason: str) -> Tally:
    """Count the rows with these numbers, and their units."""
    if not len(numbers):
        return Tally(reason, 0, 0.0)
    is_counted = entries["row"].isin(numbers) & (entries["fate"] != Fate.OTHER_COLUMN)
    return Tally(reason, len(numbers), round(float(entries["quantity"][is_counted].sum()), 9))
