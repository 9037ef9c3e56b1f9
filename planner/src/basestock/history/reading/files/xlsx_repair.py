"""Rewriting a sheet's XML where calamine would misread it, and finding the formulas it hides."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from ..spelling.cells import UNSAVED_FORMULA, Row

MAX_CELLS = 30_000_000  # rows in use × columns in use
_SPARSE = 1_000_000  # empty cells inside a sheet's bounds, from which it pays to close them up
_POSITION = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\br=["'])([A-Z]+)(\d+)""")
_NO_VALUE = re.compile(
    rb"<((?:\w+:)?)c\b([^>]*)><\1f\b(?:[^>]*/>|[^>]*>[^<]*</\1f>)(?:<\1v ?/>|<\1v></\1v>)?</\1c>"
)
_SAVED_VALUE = re.compile(rb"(<(?:\w+:)?f\b[^>]*/>|</(?:\w+:)?f>)<((?:\w+:)?v)>([^<]+)</\2>")
_FORMULA_CELL = re.compile(rb"""r=["']([A-Z]+)(\d+)["'][^<>]*>\s*<(?:\w+:)?f[ >]""")
_COLUMN_AND_ZERO = re.compile(  # of a cell with a formula
    rb"""r=["']([A-Z]+)\d+["'][^<>]*>\s*<(?:\w+:)?f\b[^<]*(?:</[^>]*>\s*)?<(?:\w+:)?v>(0<)?"""
)
_CALCULATE_ON_LOAD = re.compile(rb"fullCalcOnLoad=.(1|true)")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_MERGES = re.compile(rb"<((?:\w+:)?)mergeCells\b.*?</\1mergeCells>", re.DOTALL)


def has_formulas(xml: bytes) -> bool:
    return bool(re.search(rb"[<:]f[ >]", xml))


def was_never_calculated(workbook: bytes, sheets: Iterable[bytes]) -> bool:
    """Whether the formulas' values are only the zeros that XlsxWriter puts in their place.

    It also asks for a calculation on loading. A zero among other results is a real one.
    """
    values = (found[3] for xml in sheets for found in _SAVED_VALUE.finditer(xml))
    return bool(_CALCULATE_ON_LOAD.search(workbook)) and all(value == b"0" for value in values)


def has_formulas_of_mostly_zeros(xml: bytes) -> bool:
    """Whether half of some column's formulas, or more, hold 0."""
    if b"v>0<" not in xml:
        return False
    counts = Counter(_COLUMN_AND_ZERO.findall(xml))
    return any(zero and count >= counts[column, b""] for (column, zero), count in counts.items())


def formula_columns(xml: bytes) -> dict[int, list[int]]:
    """By the number of each row, its columns that hold a formula, counted from 0."""
    found: dict[int, list[int]] = {}
    for letters, row in _FORMULA_CELL.findall(xml):
        found.setdefault(int(row), []).append(_column_number(letters) - 1)
    return found


def without_saved_values(xml: bytes) -> bytes:
    return _SAVED_VALUE.sub(rb"\1", xml)


def mended(xml: bytes) -> bytes:
    """Rewrite a sheet's XML so that calamine reads it rightly.

    Otherwise it would take errors and uncalculated formulas for empty cells, and set aside memory
    for every cell up to a stray one.
    """

    def as_text(cell: re.Match[bytes]) -> bytes:
        if b"str" in _TYPE.findall(cell[2]):  # the formula's value is an empty text
            return cell[0]
        prefix = cell[1]
        attributes = _TYPE.sub(b"", cell[2])
        value = b"<%bv>%b</%bv>" % (prefix, UNSAVED_FORMULA.encode(), prefix)
        return b'<%bc%b t="str">%b</%bc>' % (prefix, attributes, value, prefix)

    if has_formulas(xml):
        xml = _NO_VALUE.sub(as_text, xml)
    return _closed_up(xml.replace(b' t="e"', b' t="str"').replace(b" t='e'", b" t='str'"))


def _closed_up(xml: bytes) -> bytes:
    """A sparse sheet without its unused rows and columns. Each row starts with its old number."""
    columns = set()
    rows = set()
    cells = 0
    for cell in _POSITION.finditer(xml):
        columns.add(cell[2])
        rows.add(cell[3])
        cells += 1
    in_order = sorted(columns, key=lambda letters: (len(letters), letters))
    width = _column_number(in_order[-1]) if cells else 0
    if width * max(map(int, rows), default=0) <= 2 * cells + _SPARSE:
        return xml
    if len(rows) * len(columns) > MAX_CELLS:
        raise ValueError(
            f"a sheet's rows and columns span more than the limit of {MAX_CELLS:,} cells"
        )
    new_column = {old: _letters(i + 1) for i, old in enumerate(in_order)}
    new_row = {old: b"%d" % i for i, old in enumerate(sorted(rows, key=int), 1)}
    waiting = set(rows)

    def moved(cell: re.Match[bytes]) -> bytes:
        row = new_row[cell[3]]
        marker = b""
        if cell[3] in waiting:
            waiting.remove(cell[3])
            marker = b'<c r="A%b" t="str"><v>#ROW %b</v></c>' % (row, cell[3])
        return marker + cell[1] + new_column[cell[2]] + row

    return _POSITION.sub(moved, _MERGES.sub(b"", xml))  # merges name the old positions


def as_numbered(number: int, row: Sequence[object]) -> Row:
    """A row under the number that it had before its sheet was closed up."""
    if row and isinstance(row[0], str) and row[0].startswith("#ROW "):
        return int(row[0].removeprefix("#ROW ")), row[1:]
    return number, row


@cache
def _column_number(letters: bytes) -> int:
    """1 for A, 27 for AA."""
    return sum(26**i * (letter - 64) for i, letter in enumerate(letters[::-1]))


def _letters(column: int) -> bytes:
    """A for 0, AA for 26."""
    return (_letters(column // 26 - 1) if column > 25 else b"") + bytes([65 + column % 26])
