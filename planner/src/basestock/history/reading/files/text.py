"""From the bytes of a CSV or TSV file to its numbered rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..spelling.cells import Row, is_number
from ..spelling.dates import read_date

MAX_ROWS = 2_000_000
SAMPLE_ROWS = 300
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_LINE_END = re.compile(r"\r\n?|\n")
_CODE_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1257 cp932 gbk cp949 big5 cp850 mac_roman"


class Text(NamedTuple):
    rows: Iterator[Row]
    height: int
    encoding: str
    delimiter: str


def read_text(
    content: bytes, name: str, hint: str, encoding: str | None, delimiter: str | None
) -> Text:
    """Decode and split a file. If its code page is in doubt, one that spells `hint` wins."""
    text, encoding = _decode(content, encoding, hint)
    if "\0" in text:
        raise ValueError(f"{name} is not CSV, TSV or a workbook; if it is text, give --encoding")
    height = max(text.count("\n"), text.count("\r"))
    if height > MAX_ROWS + SAMPLE_ROWS:
        raise ValueError(f"{name} has more than the limit of {MAX_ROWS:,} rows")
    delimiter = {"tab": "\t", r"\t": "\t"}.get(delimiter or "", delimiter) or _delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"--delimiter must be one character or 'tab', not {delimiter!r}")
    rows = _split_at_tabs(text) if _has_lone_quotes(text, delimiter) else _split(text, delimiter)
    return Text(rows, height, encoding, delimiter)


def _decode(content: bytes, encoding: str | None, hint: str) -> tuple[str, str]:
    head = content[:2000]
    names = [name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)][:1]
    if not names and head.count(0) > len(head) / 4:
        names = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    # Digits are the same in every code page, so the choice matters only for names.
    pages = sorted(
        _CODE_PAGES.split(),
        key=lambda page: (
            hint.casefold() not in content[:100_000].decode(page, "replace").casefold()
        ),
    )
    names = [encoding] if encoding else names or ["utf-8", *pages]
    for name in names:
        try:
            return content.decode(name).lstrip("\ufeff").rstrip("\x1a\0"), name
        except UnicodeError:
            continue
        except LookupError:
            raise ValueError(f"--encoding {name!r} is not a known encoding") from None
    raise ValueError(f"the file is not valid {names[0]}; give the right --encoding")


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
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            # A quote left open swallows the rows after it.
            if reader.line_num > line and _holds_rows(row, delimiter):
                raise csv.Error("a quotation mark is not closed")
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"row {line} is not valid CSV: {error}") from error


def _holds_rows(row: list[str], delimiter: str) -> bool:
    inner = (line.split(delimiter) for cell in row for line in cell.splitlines()[1:])
    return any(
        len(cells) >= len(row) and any(is_number(cell) or any(read_date(cell)) for cell in cells)
        for cells in inner
    )
