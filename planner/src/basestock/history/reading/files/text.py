"""From the bytes of a CSV or TSV file to its numbered rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...questions import Question
from ..spelling.cells import Row, is_number
from ..spelling.dates import read_date

MAX_ROWS = 2_000_000
SAMPLE_ROWS = 300
_LINE_END = re.compile(r"\r\n?|\n")


_NAME_IT = "give its --encoding. Excel usually writes cp1252, or utf-16 for 'Unicode Text'"


class EncodingError(Question):
    """A file's bytes are not text in the encoding that was tried."""


class Text(NamedTuple):
    rows: Iterator[Row]
    height: int
    encoding: str
    delimiter: str


def read_text(content: bytes, name: str, encoding: str | None, delimiter: str | None) -> Text:
    """Decode a file, and split it into rows."""
    try:
        text = content.decode(encoding or "utf-8-sig").lstrip("\ufeff").rstrip("\x1a\0")
    except LookupError:
        raise ValueError(f"--encoding {encoding!r} is not a known encoding") from None
    except UnicodeError:
        raise EncodingError(f"{name} is not {encoding or 'UTF-8'} text; {_NAME_IT}") from None
    if "\0" in text:
        raise EncodingError(f"{name} is not CSV, TSV or a workbook; if it is text, {_NAME_IT}")
    height = max(text.count("\n"), text.count("\r"))
    if height > MAX_ROWS + SAMPLE_ROWS:
        raise ValueError(f"{name} has more than the limit of {MAX_ROWS:,} rows")
    delimiter = {"tab": "\t", r"\t": "\t"}.get(delimiter or "", delimiter) or _delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"--delimiter must be one character or 'tab', not {delimiter!r}")
    rows = _split_at_tabs(text) if _has_lone_quotes(text, delimiter) else _split(text, delimiter)
    return Text(rows, height, encoding or "utf-8", delimiter)


def _delimiter(text: str) -> str:
    if declared := re.match(r'"?sep=(.)"?[\r\n]', text):
        return declared[1]
    lines = [line for line in text[:200_000].splitlines() if line.strip()][:SAMPLE_ROWS]

    def rows_alike(delimiter: str) -> int:
        rows = csv.reader((line[:100_000] for line in lines), delimiter=delimiter)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0)

    try:
        best = max("\t;|,", key=rows_alike)
    except csv.Error:
        return ","  # reading the rows will name the fault
    # In a file of one column, commas belong to the numbers.
    first = next((i for i, line in enumerate(lines) if is_number(line) or any(read_date(line))), 0)
    lone = first and best not in lines[first - 1] and is_number(lines[first])
    return best if rows_alike(best) and not lone else ";"


def _has_lone_quotes(text: str, delimiter: str) -> bool:
    """Whether a TSV's quotation marks are plain characters, as in 12" pizza."""
    if delimiter != "\t" or '"' not in text:
        return False
    lines = [line for line in _LINE_END.split(text) if "\t" in line or '"' in line]
    tabs = Counter(line.count("\t") for line in lines).most_common(1)[0][0]
    unpaired = [line for line in lines if line.count('"') % 2]
    return bool(unpaired) and all(line.count("\t") == tabs for line in unpaired)


def _split_at_tabs(text: str) -> Iterator[Row]:
    for number, line in enumerate(_LINE_END.split(text), 1):
        yield number, [_unquoted(cell) for cell in line.split("\t")]


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"') if is_quoted else cell


def _split(text: str, delimiter: str) -> Iterator[Row]:
    lines = cache(lambda: io.StringIO(text, newline="").readlines())  # most files never need them
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line:
                _check_line_breaks(lines()[line - 1 : reader.line_num], delimiter)
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"row {line} is not valid CSV: {error}") from error


def _check_line_breaks(lines: list[str], delimiter: str) -> None:
    """Raise if a row runs over these lines because a stray quotation mark has swallowed them.

    It has if the mark is not closed as RFC 4180 asks, or if each line is a dated row of its own.
    """
    try:
        next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise csv.Error("a quotation mark is not closed") from None
    rows = [line.split(delimiter) for line in lines]
    is_dated = (all(any(read_date(cell)) for cell in column) for column in zip(*rows, strict=False))
    if len(set(map(len, rows))) == 1 and any(is_dated):
        raise csv.Error("a quotation mark is not closed")
