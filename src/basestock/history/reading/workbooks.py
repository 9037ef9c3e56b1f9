"""From the bytes of an xlsx or xls workbook to the numbered rows of its sheet of sales."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from ...tables import brief
from .cells import Row, is_number
from .dates import EPOCH_1900, EPOCH_1904
from .text import SAMPLE_ROWS

MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 30_000_000  # rows in use × columns in use
_SPARSE = 1_000_000  # empty cells inside a sheet's bounds, from which it pays to close them up
_POSITION = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\br=["'])([A-Z]+)(\d+)""")
_NO_VALUE = re.compile(
    rb"<((?:\w+:)?)c\b([^>]*)><\1f\b(?:[^>]*/>|[^>]*>[^<]*</\1f>)(?:<\1v ?/>|<\1v></\1v>)?</\1c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")


class Sheet(NamedTuple):
    name: str
    visible: bool
    rows: Any  # a function that starts on them


def workbook_rows(content: bytes, sheet: str | None) -> tuple[Iterator[Row], str, int]:
    """The rows, the sheet's name, and the day from which its day numbers count."""
    try:
        sheets, epoch = (_xlsx if content.startswith(b"PK") else _xls)(content)
    except ImportError as error:
        raise ValueError(f"reading workbooks needs {error.name}, from the 'plan' extra") from None
    wanted = [s for s in sheets if (s.name.casefold() == sheet.casefold() if sheet else s.visible)]
    samples = {s.name: [row for _, row in islice(_guarded(s), SAMPLE_ROWS)] for s in wanted}
    wanted = [s for s in wanted if samples[s.name]]
    if len(wanted) > 1:  # pass over sheets of notes
        wanted = [s for s in wanted if sum(any(map(is_number, row)) for row in samples[s.name]) > 1]
    if len(wanted) != 1:
        names = brief(s.name for s in sheets)
        raise ValueError(f"found {len(wanted)} sheets with sales; choose --sheet from {names}")
    return _guarded(wanted[0]), wanted[0].name, epoch


def _guarded(sheet: Sheet) -> Iterator[Row]:
    number = 0
    try:
        for number, row in sheet.rows():
            yield number, row
    except (GeneratorExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        raise ValueError(
            f"sheet {sheet.name!r} cannot be read after row {number} ({error}); "
            "look for a number formatted as a date or a time, or save the sheet as CSV"
        ) from error


def _xlsx(content: bytes) -> tuple[list[Sheet], int]:
    import python_calamine as calamine

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError(f"the workbook unpacks past the limit of {MAX_UNPACKED_BYTES:,} bytes")
        mended = io.BytesIO()
        from_1904 = False
        with zipfile.ZipFile(mended, "w") as copy:
            for name in archive.namelist():
                part = archive.read(name)
                from_1904 |= bool("workbook" in name and re.search(rb"date1904=.(1|true)", part))
                copy.writestr(name, _mended(part) if b"sheetData" in part else part)
        mended.seek(0)
        book = calamine.load_workbook(mended)
    except (zipfile.BadZipFile, calamine.CalamineError, zipfile.zlib.error) as error:  # type: ignore[attr-defined]
        raise ValueError(f"the file is not a readable xlsx workbook: {error}") from error
    tables: dict[str, Any] = {}

    def rows(name: str) -> Iterator[Row]:
        table = tables[name] = tables.get(name) or book.get_sheet_by_name(name)
        for number, row in enumerate(table.iter_rows() if table.height else (), 1):
            yield _as_numbered(number, row)

    visible = calamine.SheetVisibleEnum.Visible
    sheets = [
        Sheet(s.name, s.visible == visible, lambda s=s: rows(s.name)) for s in book.sheets_metadata
    ]
    return sheets, EPOCH_1904 if from_1904 else EPOCH_1900


def _mended(xml: bytes) -> bytes:
    """A sheet that calamine reads truly. It would take errors and uncalculated formulas for empty
    cells, and set aside memory for every cell up to a stray one."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        if b"str" in _TYPE.findall(cell[2]):  # the formula's value is an empty text
            return cell[0]
        prefix = cell[1]
        attributes = _TYPE.sub(b"", cell[2])
        value = b"<%bv>#FORMULA_WITHOUT_A_SAVED_VALUE!</%bv>" % (prefix, prefix)
        return b'<%bc%b t="str">%b</%bc>' % (prefix, attributes, value, prefix)

    if re.search(rb"[<:]f[ >]", xml):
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
    width = (
        sum(26**i * (letter - 64) for i, letter in enumerate(in_order[-1][::-1])) if cells else 0
    )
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

    return _POSITION.sub(moved, xml)


def _as_numbered(number: int, row: Sequence[Any]) -> Row:
    closed_up = row and isinstance(row[0], str) and row[0].startswith("#ROW ")
    return (int(row[0][5:]), row[1:]) if closed_up else (number, row)


def _letters(column: int) -> bytes:
    """A for 0, AA for 26."""
    return (_letters(column // 26 - 1) if column > 25 else b"") + bytes([65 + column % 26])


def _xls(content: bytes) -> tuple[list[Sheet], int]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # a damaged file fails in many ways
        raise ValueError(f"the workbook is locked or damaged ({error}); save it as CSV") from error

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= 1 else moment.time()
        return (
            xlrd.error_text_from_code[cell.value]
            if cell.ctype == xlrd.XL_CELL_ERROR
            else cell.value
        )

    def rows(sheet: Any) -> Iterator[Row]:
        return ((number, [*map(value, row)]) for number, row in enumerate(sheet.get_rows(), 1))

    sheets = [Sheet(s.name, not s.visibility, lambda s=s: rows(s)) for s in book.sheets()]
    return sheets, EPOCH_1904 if book.datemode else EPOCH_1900
