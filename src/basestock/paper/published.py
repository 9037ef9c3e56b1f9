"""The numbers that the paper prints, read from data/published.csv."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from decimal import Decimal, InvalidOperation

from ..files import data_file

_FILE = "data/published.csv"
# What the paper prints: a section, a quantity, and each n and z at which it is given.
_PRINTED = [
    ("5.1", "level", ["1", "2", "3", "4"], [""]),
    ("5.1", "u", ["1"], ["5.416", "5.417", "5.418", "5.419"]),
    ("5.1", "u", ["2"], ["6.810", "6.811", "6.812", "6.813"]),
    ("5.1", "u", ["3"], ["7.039", "7.040", "7.041", "7.042"]),
    ("5.2", "level", ["1", "2", "3"], [""]),
    ("5.2", "limit", [""], [""]),
    ("5.2", "residual", [""], ["36.010", "36.011"]),
    ("6.1", "level", ["1", "2", "3", "4"], [""]),
    ("6.2", "level", ["1", "2", "3"], [""]),
    ("6.2", "limit", [""], [""]),
]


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


_COLUMNS = [field.name for field in fields(Printed)]
_EXPECTED = [
    Printed(section, "", quantity, n, z, "")
    for section, quantity, indices, arguments in _PRINTED
    for n in indices
    for z in arguments
]


def published(section: str | None = None) -> list[Printed]:
    """The numbers of one section, or all of them. Raises unless the file has the paper's 30."""
    expected = {_identity(number): number for number in _EXPECTED}
    lines: dict[Printed, int] = {}
    numbers = []
    for line, row in _rows():
        number = expected.get(_identity(row))
        if number is None:
            what = f"{row.quantity!r} with n = {row.n!r} and z = {row.z!r}"
            raise _bad_line(line, f"section {row.section!r} of the paper prints no {what}")
        if number in lines:
            repeated = f"{number.name} is on line {lines[number]} too"
            raise _bad_line(line, f"{_count_in(number.section)}, each once, but {repeated}")
        if not isinstance(_as_number(row.printed), Decimal):
            raise _bad_line(line, f"{number.name} must be a number, not {row.printed!r}")
        lines[number] = line
        numbers.append(replace(number, place=row.place, printed=row.printed))
    for number in _EXPECTED:
        if number not in lines:
            raise ValueError(f"{_FILE} lacks {number.name}: {_count_in(number.section)}")
    return [number for number in numbers if section in (None, number.section)]


def _rows() -> Iterator[tuple[int, Printed]]:
    """Each row of the file that is not blank, with the number of its line."""
    text = data_file("published.csv").read_text(encoding="utf-8-sig", errors="replace")
    reader = csv.reader(io.StringIO(text))
    header = [cell.strip() for cell in next(reader, [])]
    if sorted(header) != sorted(_COLUMNS):
        raise _bad_line(1, f"the headings must be {','.join(_COLUMNS)}")
    for row in reader:
        cells = [cell.strip() for cell in row]
        if not any(cells):
            continue
        if len(cells) != len(header):
            raise _bad_line(reader.line_num, f"it has {len(cells)} cells, not {len(header)}")
        yield reader.line_num, Printed(**dict(zip(header, cells, strict=True)))


def _identity(number: Printed) -> tuple[Decimal | str, ...]:
    """What a row is about. 6.81 and 6.810 are the same argument."""
    return number.quantity, *map(_as_number, (number.section, number.n, number.z))


def _as_number(text: str) -> Decimal | str:
    """The finite number that a text spells, or else the text."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return text
    return number if number.is_finite() else text


def _count_in(section: str) -> str:
    count = sum(number.section == section for number in _EXPECTED)
    return f"section {section} prints {count} numbers"


def _bad_line(line: int, cause: str) -> ValueError:
    return ValueError(f"{_FILE}, line {line}: {cause}")
