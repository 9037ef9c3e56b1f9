"""The numbers that the paper prints, read from data/published.csv."""

import csv
from dataclasses import dataclass

from ..files import data_file

_COUNTS = {"5.1": 16, "5.2": 6, "6.1": 4, "6.2": 4}  # or a lost row would be a smaller full score


@dataclass(frozen=True)
class Printed:
    """One printed number. Fields stay text, because trailing zeros are part of what was printed."""

    section: str
    place: str
    quantity: str  # level, limit, u or residual
    n: str
    z: str
    printed: str

    @property
    def name(self) -> str:
        return {
            "level": f"level {self.n}",
            "limit": "R_2",
            "u": f"u_{self.n}({self.z})",
            "residual": f"w({self.z}) - theta",
        }[self.quantity]


def published(section: str | None = None) -> list[Printed]:
    """The numbers of one section, or all of them. Raises if the file lacks one or repeats one."""
    with data_file("published.csv").open(encoding="utf-8", newline="") as file:
        numbers = [Printed(**row) for row in csv.DictReader(file)]
    for name, count in _COUNTS.items():
        listed = [number.name for number in numbers if number.section == name]
        if not len(listed) == len(set(listed)) == count:
            raise ValueError(
                f"section {name} prints {count} numbers, but data/published.csv has "
                f"{len(listed)} rows for it, with {len(set(listed))} different ones"
            )
    return [number for number in numbers if section in (None, number.section)]


def printed(section: str, name: str) -> float:
    """One published number, by its name in the scorecard.

    >>> printed("5.1", "level 2")
    5.418
    """
    by_name = {number.name: number.printed for number in published(section)}
    if name not in by_name:
        raise KeyError(f"the paper prints no {name} in section {section}")
    return float(by_name[name])
