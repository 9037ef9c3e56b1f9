"""What became of each row of a file, and of each unit in it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import pandas as pd

from ...tables import amount, brief, counted

_DIGITS = 12  # so that the units are seen to add up


class Fate(IntEnum):
    """What becomes of one quantity. The planner learns from the first alone."""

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
    """The rows that are no sales at all, such as titles and totals, by what they are."""

    rows: dict[str, list[int]] = field(default_factory=dict)
    units: dict[str, float] = field(default_factory=dict)

    def add(self, kind: str, numbers: Iterable[int], units: float = 0) -> None:
        self.rows.setdefault(kind, []).extend(numbers)
        self.units[kind] = self.units.get(kind, 0) + units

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
class Account:
    """What was used and what was left out add up to the file, but for its header."""

    used: Tally
    left_out: list[Tally]

    @property
    def rows(self) -> int:
        return self.used.rows + sum(tally.rows for tally in self.left_out)

    @property
    def units(self) -> float:
        return self.used.units + sum(tally.units for tally in self.left_out)

    def fields(self) -> dict[str, object]:
        return {
            "rows": self.rows,
            "units": self.units,
            "rows_used": self.used.rows,
            "units_used": self.used.units,
            "left_out": [vars(tally) for tally in self.left_out],
        }

    def text(self) -> str:
        lines = [
            f"Used {self.used.rows:,} of {counted(self.rows, 'row')}, with "
            f"{amount(self.used.units, _DIGITS)} of {amount(self.units, _DIGITS)} units."
        ]
        for tally in self.left_out:
            size = f"{counted(tally.rows, 'row')}, " if tally.rows else ""
            lines.append(f"  Left out {size}{amount(tally.units, _DIGITS)} units: {tally.reason}.")
        return "\n".join(lines)


def settle(entries: pd.DataFrame, set_aside: SetAside) -> Account:
    """A row is used if any quantity in it is."""
    fates = entries["fate"].to_numpy()
    row_fates = pd.Series(fates).groupby(entries["row"].to_numpy()).min()
    rows = np.bincount(row_fates, minlength=len(Fate))
    units = np.bincount(fates, entries["quantity"].fillna(0), len(Fate))
    left_out = [
        Tally(set_aside.note(kind), len(numbers), set_aside.units[kind])
        for kind, numbers in set_aside.rows.items()
    ]
    for fate, reason in _REASONS.items():
        if rows[fate] or units[fate]:
            left_out.append(Tally(reason, int(rows[fate]), float(units[fate])))
    return Account(Tally("used", int(rows[Fate.USED]), float(units[Fate.USED])), left_out)
