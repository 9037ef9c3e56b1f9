"""From the bytes of an xlsx or xls workbook to the numbered rows of one of its sheets."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import islice, starmap
from pathlib import PurePosixPath
from typing import NamedTuple

import python_calamine as calamine

from basestock.tables import brief

from ..spelling.cells import FormulaResult, Row, is_number
from ..spelling.dates import EPOCH_1900, EPOCH_1904
from .text import SAMPLE_ROWS
from .xlsx_repair import (
    as_numbered,
    formula_columns,
    has_formulas,
    has_formulas_of_mostly_zeros,
    mended,
    was_never_calculated,
    without_saved_values,
)

MAX_UNPACKED_BYTES = 500_000_000

SheetTest = Callable[[list[Sequence[object]]], bool]  # of a sheet's first rows


class Merged(NamedTuple):
    """Cells of one column that are merged over several rows."""

    column: int
    first_row: int
    last_row: int


class Page(NamedTuple):
    """A sheet as it is being read."""

    name: str
    rows: Iterator[Row]
    height: int
    merged: list[Merged]
    epoch: int  # the day from which its day numbers count


class Sheet(NamedTuple):
    name: str
    visible: bool
    open: Callable[[], Page]


def read_workbook(content: bytes, name: str | None, wanted: SheetTest | None) -> Page:
    """Open the sheet with this `name`, or else the only one that has sales or is `wanted`."""
    sheets = _xlsx(content) if content.startswith(b"PK") else _xls(content)
    named = [sheet for sheet in sheets if name and sheet.name.casefold() == name.casefold()]
    visible = [sheet for sheet in sheets if sheet.visible]
    if wanted:  # the name may be meant for the sales, in this workbook or another
        fitting = _passing(named, wanted) or _passing(visible, wanted) or visible[:1]
    else:
        fitting = _passing(named if name else visible, bool)
        if len(fitting) > 1:  # pass over sheets of notes
            fitting = _passing(fitting, _has_numbers)
    if len(fitting) != 1:
        names = brief(sheet.name for sheet in sheets)
        what = "products" if wanted else "sales"
        raise ValueError(f"found {len(fitting)} sheets with {what}; choose --sheet from {names}")
    page = fitting[0].open()
    return page._replace(rows=_unmerged(_guarded(fitting[0]), page.merged))


def _passing(sheets: list[Sheet], test: SheetTest) -> list[Sheet]:
    def sample(sheet: Sheet) -> list[Sequence[object]]:
        return [row for _, row in islice(_guarded(sheet), SAMPLE_ROWS)]

    return [sheet for sheet in sheets if test(sample(sheet))]


def _has_numbers(rows: list[Sequence[object]]) -> bool:
    return sum(any(map(is_number, row)) for row in rows) > 1


def _guarded(sheet: Sheet) -> Iterator[Row]:
    number = 0
    try:
        for number, row in sheet.open().rows:
            yield number, row
    except (GeneratorExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        raise ValueError(
            f"sheet {sheet.name!r} cannot be read after row {number} ({error}); "
            "look for a number formatted as a date or a time, or save the sheet as CSV"
        ) from error


def _unmerged(rows: Iterable[Row], merged: list[Merged]) -> Iterator[Row]:
    """Copy each merged cell's value into all of its rows, except rows that are empty."""
    starting: dict[int, list[Merged]] = {}
    for merge in merged:
        starting.setdefault(merge.first_row, []).append(merge)
    going_on: dict[Merged, object] = {}
    for number, row in rows:
        going_on = {merge: value for merge, value in going_on.items() if merge.last_row >= number}
        cells = list(row)
        if any(cell != "" for cell in cells):
            for merge, value in going_on.items():
                cells += [""] * (merge.column + 1 - len(cells))
                cells[merge.column] = value
        for merge in starting.get(number, ()):
            if 0 <= merge.column < len(cells):
                going_on[merge] = cells[merge.column]
        yield number, cells


def _xlsx(content: bytes) -> list[Sheet]:
    try:
        repaired, epoch, with_zeros = _repaired(zipfile.ZipFile(io.BytesIO(content)))
        book = calamine.load_workbook(repaired)
    except (zipfile.BadZipFile, calamine.CalamineError, zlib.error) as error:
        raise ValueError(f"the file is not a readable xlsx workbook: {error}") from error
    load = cache(partial(book.get_sheet_by_name, load_merged_cells=True))

    @cache
    def formulas(position: int) -> dict[int, list[int]]:
        return formula_columns(with_zeros[position])

    def page(name: str, position: int) -> Page:
        table = load(name)
        if not table.start:
            return Page(name, iter(()), 0, [], epoch)
        _, margin = table.start  # the empty columns on the left, which calamine leaves out
        merged = [
            Merged(column - margin, first + 1, last + 1)
            for (first, column), (last, _) in table.merged_cell_ranges
            if last > first
        ]
        rows: Iterator[Row] = enumerate(table.iter_rows(), 1)
        if position in with_zeros:
            rows = _with_formula_results(rows, formulas(position), margin)
        return Page(name, starmap(as_numbered, rows), table.height, merged, epoch)

    visible = calamine.SheetVisibleEnum.Visible
    return [
        Sheet(sheet.name, sheet.visible == visible, partial(page, sheet.name, position))
        for position, sheet in enumerate(book.sheets_metadata)
    ]


def _with_formula_results(
    rows: Iterable[Row], formulas: dict[int, list[int]], margin: int
) -> Iterator[Row]:
    """Mark each number that a formula gave. `formulas` has their columns, by row."""
    for number, row in rows:
        cells = list(row)
        for column in formulas.get(number, ()):
            i = column - margin
            if 0 <= i < len(cells) and isinstance(result := cells[i], float):
                cells[i] = FormulaResult(result)
        yield number, cells


def _repaired(archive: zipfile.ZipFile) -> tuple[io.BytesIO, int, dict[int, bytes]]:
    """Return a copy of the workbook with its sheets `mended`, and the epoch of its dates.

    Also return the XML of each sheet whose formulas may not have been calculated, by its position.
    """
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise ValueError(f"the workbook unpacks past the limit of {MAX_UNPACKED_BYTES:,} bytes")
    parts = {name: archive.read(name) for name in archive.namelist()}
    workbook = b"".join(part for name, part in parts.items() if "workbook" in name)
    epoch = EPOCH_1904 if re.search(rb"date1904=.(1|true)", workbook) else EPOCH_1900
    sheets = {name: part for name, part in parts.items() if b"sheetData" in part}
    with_formulas = {name: xml for name, xml in sheets.items() if has_formulas(xml)}
    if was_never_calculated(workbook, with_formulas.values()):
        sheets |= {name: without_saved_values(xml) for name, xml in with_formulas.items()}
    sheets = {name: mended(xml) for name, xml in sheets.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, sheets.get(name, part))
    buffer.seek(0)
    with_zeros = {
        position: sheets[name]
        for position, file in enumerate(_sheet_files(workbook))
        for name in with_formulas
        if name.endswith(file) and has_formulas_of_mostly_zeros(sheets[name])
    }
    return buffer, epoch, with_zeros


def _sheet_files(workbook: bytes) -> list[str]:
    """The name of each sheet's file, in order. `workbook` has the list of sheets and its links."""
    files = {}
    for link in re.findall(rb"<(?:\w+:)?Relationship\s[^>]*>", workbook):
        attributes = dict(re.findall(rb"""(\w+)=["']([^"']*)""", link))
        target = attributes.get(b"Target", b"").decode(errors="replace")
        files[attributes.get(b"Id")] = "/" + PurePosixPath(target).name
    links = re.findall(rb"""<(?:\w+:)?sheet\s[^<]*?:id=["']([^"']*)""", workbook)
    return [files.get(link, "/") for link in links]


def _xls(content: bytes) -> list[Sheet]:
    import xlrd  # slow to load, and seldom needed

    try:
        book = xlrd.open_workbook(
            file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
        )
    except Exception as error:  # a damaged file fails in many ways
        raise ValueError(f"the workbook is locked or damaged ({error}); save it as CSV") from error
    epoch = EPOCH_1904 if book.datemode else EPOCH_1900

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= 1 else moment.time()
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return cell.value

    def page(sheet: xlrd.sheet.Sheet) -> Page:
        merged = [
            Merged(column, first + 1, after)
            for first, after, column, _ in sheet.merged_cells
            if after > first + 1
        ]
        rows = ((number, [*map(value, row)]) for number, row in enumerate(sheet.get_rows(), 1))
        return Page(sheet.name, rows, sheet.nrows, merged, epoch)

    return [
        Sheet(sheet.name, not sheet.visibility, partial(page, sheet)) for sheet in book.sheets()
    ]
