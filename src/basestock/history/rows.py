"""From a file's bytes to its numbered rows: CSV, TSV or xlsx."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from .cells import is_number, read_date

Row = tuple[int, Sequence[Any]]

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 2_000_000
SAMPLE_ROWS = 300
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_CODE_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1257 cp932 gbk cp949 big5 cp850 mac_roman"


def read_rows(
    path: Path, column: str | None, sheet: str | None, encoding: str | None, delimiter: str | None
) -> tuple[Iterator[Row], str, str | None]:
    """The rows, the format in words, and any delimiter. `column` is a hint to the code page."""
    try:
        with path.open("rb") as file:
            # In pieces, since one large read would reserve the whole limit for a small file.
            content = b"".join(islice(iter(partial(file.read, 10**6), b""), MAX_BYTES // 10**6 + 1))
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from error
    if len(content) > MAX_BYTES:
        raise ValueError(f"{path.name} is larger than the limit of {MAX_BYTES // 10**6} MB")
    if content.startswith(b"PK\x03\x04"):
        return *_workbook_rows(content, sheet), None
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{path.name} is an old or locked workbook; save it as xlsx or CSV")
    if sheet is not None:
        raise ValueError(f"--sheet is for workbooks, and {path.name} is text")
    text, encoding = _decode(content, encoding, column or "")
    if "\0" in text:
        raise ValueError(f"{path.name} is not CSV, TSV or xlsx; if it is text, give --encoding")
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + SAMPLE_ROWS:
        raise ValueError(f"{path.name} has more than the limit of {MAX_ROWS:,} rows")
    delimiter = {"tab": "\t", r"\t": "\t"}.get(delimiter or "", delimiter) or _delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"--delimiter must be one character or 'tab', not {delimiter!r}")
    return _text_rows(text, delimiter), f"{encoding}, split at {delimiter!r}", delimiter


def _decode(content: bytes, encoding: str | None, column: str) -> tuple[str, str]:
    head = content[:2000]
    names = [name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)][:1]
    if not names and head.count(0) > len(head) / 4:
        names = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    # Digits are the same in every code page, so the choice matters only for the column's name.
    pages = sorted(
        _CODE_PAGES.split(),
        key=lambda page: column.casefold() not in head.decode(page, "replace").casefold(),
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


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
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


def _rows_with_numbers(rows: Iterator[Sequence[Any]]) -> int:
    return sum(any(map(is_number, row)) for row in islice(rows, SAMPLE_ROWS))


def _workbook_rows(content: bytes, sheet: str | None) -> tuple[Iterator[Row], str]:
    try:
        import python_calamine as calamine
    except ImportError:
        raise ValueError("reading xlsx needs python-calamine, from the 'plan' extra") from None
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise ValueError(f"the workbook unpacks past the limit of {MAX_UNPACKED_BYTES:,} bytes")
        book = calamine.load_workbook(io.BytesIO(content))
        if sheet is None:
            visible = calamine.SheetVisibleEnum.Visible
            names = [meta.name for meta in book.sheets_metadata if meta.visible == visible]
        else:
            names = [name for name in book.sheet_names if name.casefold() == sheet.casefold()]
        tables = [book.get_sheet_by_name(name) for name in names]
    except (zipfile.BadZipFile, calamine.CalamineError) as error:
        raise ValueError(f"the file is not a readable xlsx workbook: {error}") from error
    tables = [table for table in tables if table.height]
    if len(tables) > 1:  # pass over sheets of notes
        tables = [table for table in tables if _rows_with_numbers(table.iter_rows()) > 1]
    if len(tables) != 1:
        raise ValueError(
            f"found {len(tables)} sheets with sales; choose one with --sheet from "
            f"{', '.join(book.sheet_names)}"
        )
    return enumerate(tables[0].iter_rows(), 1), f"sheet {tables[0].name!r}"
