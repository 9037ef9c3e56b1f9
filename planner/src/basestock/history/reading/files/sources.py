"""A path, standard input, an open file, a pandas object or a list, as numbered rows."""

import gzip
import io
import sys
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import IO, Any, AnyStr, NamedTuple, TypeAlias, TypeGuard, cast

import numpy as np
import pandas as pd

from basestock.checks import Array, is_list

from ..options import ReadingOptions
from ..spelling.cells import Row
from ..spelling.dates import EPOCH_1900
from .text import SAMPLE_ROWS, read_text
from .workbooks import Merged, SheetTest, read_workbook

MAX_MEGABYTES = 100

Given: TypeAlias = (
    str | PathLike[str] | IO[str] | IO[bytes] | pd.DataFrame | pd.Series | Sequence[float] | Array
)


@dataclass(frozen=True)
class Source:
    name: str
    format: str  # in words
    rows: Iterator[Row]
    height: int  # at least the number of rows
    delimiter: str | None = None
    epoch: int = EPOCH_1900
    merged: Sequence[Merged] = ()
    table: pd.DataFrame | None = None  # from Python: the rows under the header, which is row 0
    # From Python, by column: the timestamps that `table` has as plain days, which are quicker.
    timestamps: Mapping[int, pd.Series] = field(default_factory=dict)
    # From Python, by column: the weekday on which its weekly periods start.
    week_starts: Mapping[int, int] = field(default_factory=dict)
    is_series: bool = False  # or a list, whose values are the quantities whatever their name


class Content(NamedTuple):
    """A file that has been read into memory."""

    name: str
    data: bytes | str


def loaded(given: Given | Content) -> Given | Content:
    """The content of a path, of standard input or of an open file. Anything else is unchanged."""
    if isinstance(given, str | PathLike) and str(given) != "-":
        name = Path(given).name
        try:
            with Path(given).open("rb") as file:
                return Content(name, _whole(file, name))
        except OSError as error:
            raise ValueError(f"cannot read {given}: {error.strerror}") from error
    if isinstance(given, str | PathLike):
        stream = getattr(sys.stdin, "buffer", sys.stdin)
        return Content("standard input", _whole(stream, "standard input"))
    if hasattr(given, "read") and not isinstance(given, pd.DataFrame | pd.Series):
        name = Path(str(getattr(given, "name", "an open file"))).name
        return Content(name, _whole(cast(IO[Any], given), name))
    return given


def open_source(
    given: Given | Content, options: ReadingOptions, wanted: SheetTest | None = None
) -> Source:
    """Open sales as rows. For another table, `wanted` picks a sheet by its first rows."""
    content = loaded(given)
    if isinstance(content, Content):
        return _from_file(content, options, wanted)
    if isinstance(given, pd.DataFrame | pd.Series):
        return _from_pandas(given, f"a {type(given).__name__}")
    totals: Any = given
    if is_list(totals) and not any(map(is_list, totals)):
        return _from_pandas(pd.Series(list(totals), dtype=object), "a list")
    raise TypeError(
        "sales must be a path, an open file, a DataFrame, a Series or a list of totals, "
        f"not a {type(given).__name__}"
    )


def _whole(file: IO[AnyStr], name: str) -> AnyStr:
    # In pieces, since one large read would reserve the whole limit for a small file.
    empty = file.read(0)
    content = empty.join(islice(iter(lambda: file.read(10**6), empty), MAX_MEGABYTES + 1))
    if len(content) > MAX_MEGABYTES * 10**6:
        raise ValueError(f"{name} is larger than the limit of {MAX_MEGABYTES} MB")
    return content


def _unzipped(content: bytes, name: str) -> bytes:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            return _whole(cast(IO[bytes], file), f"{name}, unpacked,")
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"{name} is not a whole gzip file: {error}") from error


def _from_file(file: Content, options: ReadingOptions, wanted: SheetTest | None) -> Source:
    name, content = file
    encoding = options.encoding
    if isinstance(content, str):
        content = content.encode()
        encoding = "utf-8"
    if content.startswith(b"\x1f\x8b"):
        content = _unzipped(content, name)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        page = read_workbook(content, options.sheet, wanted)
        format_ = f"sheet {page.name!r}"
        return Source(name, format_, page.rows, page.height, epoch=page.epoch, merged=page.merged)
    if options.sheet is not None and not (wanted or options.has_products):
        raise ValueError(f"--sheet is for workbooks, and {name} is text")
    text = read_text(content, name, encoding, options.delimiter)
    format_ = f"{text.encoding}, split at {text.delimiter!r}"
    return Source(name, format_, text.rows, text.height, text.delimiter)


def _from_pandas(data: pd.DataFrame | pd.Series, name: str) -> Source:
    frame = data.to_frame("sales" if data.name is None else data.name) if data.ndim == 1 else data
    if any(frame.index.names) or not pd.api.types.is_numeric_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_with_pandas_types(frame.iloc[:, i]) for i in range(frame.shape[1])]
    cells = np.empty(frame.shape, object, order="F")
    for i, column in enumerate(columns):
        cells[:, i] = _as_cells(column)
    table = pd.DataFrame(cells, 1 + np.arange(len(frame)), dtype=object)
    rows = chain([(0, list(frame.columns))], enumerate(map(list, cells), 1))
    timestamps = {
        i: column.set_axis(table.index)
        for i, column in enumerate(columns)
        if pd.api.types.is_datetime64_any_dtype(column)
    }
    return Source(
        name,
        "from Python",
        rows,
        len(table),
        table=table,
        timestamps=timestamps,
        week_starts=_week_starts(columns),
        is_series=data.ndim == 1,
    )


def _with_pandas_types(column: pd.Series) -> pd.Series:
    """Convert Arrow's types other than numbers and text, which lack most of pandas' methods."""
    if not isinstance(column.dtype, pd.ArrowDtype) or column.dtype.kind in "biufU":
        return column
    # Older versions of pandas lose the time zone in their own conversions.
    converted = column.array.__arrow_array__().to_pandas(date_as_object=False)
    return converted.set_axis(column.index).rename(column.name)


def _is_weekly(cell: object) -> TypeGuard[pd.Period]:
    return isinstance(cell, pd.Period) and cell.freqstr.startswith("W")


def _weekly_periods(column: pd.Series) -> list[pd.Period]:
    """Those in its first rows, be it a column of periods, of categories or of objects."""
    if isinstance(column.dtype, pd.PeriodDtype | pd.CategoricalDtype):
        column = column.dropna()
    elif column.dtype != object:
        return []
    return list(filter(_is_weekly, column.iloc[:SAMPLE_ROWS].tolist()))


def _week_starts(columns: list[pd.Series]) -> dict[int, int]:
    """The first weekday of each column of weekly periods, or headed by one. 'W-WED' gives 3."""
    return {
        i: (period.freq.weekday + 1) % 7
        for i, column in enumerate(columns)
        for period in filter(_is_weekly, [*_weekly_periods(column)[:1], column.name])
    }


def _with_week_label(cell: object) -> object:
    """Spell a weekly period as the ISO week whose Monday is within it."""
    return cell.end_time.strftime("%G-W%V") if _is_weekly(cell) else cell


def _as_cells(column: pd.Series) -> Array:
    """Convert a pandas column to cells as a file would give them, with "" for a missing one."""
    if pd.api.types.is_datetime64_any_dtype(column):
        column = column.dt.tz_localize(None).dt.normalize()
    elif column.dtype == np.float32:
        column = column.astype(str).astype(float)  # 0.1, and not 0.10000000149
    elif column.dtype == object and not _weekly_periods(column):
        if pd.api.types.infer_dtype(column).startswith(("mixed", "unknown")):
            # A list or a dict becomes its text, as in a CSV file.
            column = column.mask(column.map(pd.api.types.is_list_like), column.map(str))
        return column.where(column.notna(), "").to_numpy()
    codes, values = pd.factorize(column)
    cells = values.tolist()
    if _weekly_periods(column):
        cells = list(map(_with_week_label, cells))
    return np.array([*cells, ""], object)[codes]
