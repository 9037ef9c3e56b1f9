"""The numbers that the paper prints, read from data/published.csv."""

import csv
from dataclasses import dataclass

from ..files import data_file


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
    with data_file("published.csv").open(encoding="utf-8", newline="") as file:
        numbers = [Printed(**row) for row in csv.DictReader(file)]
    return [number for number in numbers if section in (None, number.section)]
