"""A path, standard input, an open file, a pandas object or a list, as numbered rows."""

import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ...checks import is_list
from .cells import Row
from .dates import EPOCH_1900
from .options import Reading
from .text import text_rows
from .workbooks import workbook_rows

MAX_MEGABYTES = 100


@dataclass(frozen=True)
class Source:
    name: str
    format: str  # in words
    rows: Iterator[Row]
    delimiter: str | None = None
    epoch: int = EPOCH_1900
    guess: str = ""  # the code page, if nothing told us which
    is_table: bool = False  # from Python: row 0 is the header, and every other row is data


def open_source(given: Any, options: Reading) -> Source:
    if isinstance(given, str | PathLike) and str(given) != "-":
        try:
            with Path(given).open("rb") as file:
                return _from_file(file, Path(given).name, options)
        except OSError as error:
            raise ValueError(f"cannot read {given}: {error.strerror}") from error
    if isinstance(given, str | PathLike):
        return _from_file(getattr(sys.stdin, "buffer", sys.stdin), "standard input", options)
    if isinstance(given, pd.DataFrame | pd.Series):
        return _from_pandas(given, f"a {type(given).__name__}")
    if hasattr(given, "read"):
        return _from_file(given, Path(str(getattr(given, "name", "an open file"))).name, options)
    if is_list(given) and not any(map(is_list, given)):
        return _from_pandas(pd.Series(list(given), dtype=object), "a list")
    raise TypeError(
        "sales must be a path, an open file, a DataFrame, a Series or a list of totals, "
        f"not a {type(given).__name__}"
    )


def _whole(file: Any, name: str) -> Any:
    # In pieces, since one large read would reserve the whole limit for a small file.
    empty = file.read(0)
    content = empty.join(islice(iter(lambda: file.read(10**6), empty), MAX_MEGABYTES + 1))
    if len(content) > MAX_MEGABYTES * 10**6:
        raise ValueError(f"{name} is larger than the limit of {MAX_MEGABYTES} MB")
    return content


def _from_file(file: Any, name: str, options: Reading) -> Source:
    content = _whole(file, name)
    encoding = options.encoding
    if isinstance(content, str):
        content = content.encode()
        encoding = "utf-8"
    if content.startswith(b"\x1f\x8b"):
        try:
            content = _whole(gzip.open(io.BytesIO(content)), f"{name}, unpacked,")  # noqa: SIM115
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"{name} is not a whole gzip file: {error}") from error
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        rows, sheet, epoch = workbook_rows(content, options.sheet)
        return Source(name, f"sheet {sheet!r}", rows, epoch=epoch)
    if options.sheet is not None:
        raise ValueError(f"--sheet is for workbooks, and {name} is text")
    texts = [*options.names, *(str(value) for _, value in options.where)]
    hint = next((text for text in texts if not text.isascii()), "")
    rows, encoding, delimiter = text_rows(content, name, hint, encoding, options.delimiter)
    guess = "" if options.encoding or encoding.startswith("utf") else encoding
    return Source(name, f"{encoding}, split at {delimiter!r}", rows, delimiter, guess=guess)


def _from_pandas(data: Any, name: str) -> Source:
    frame = data.to_frame("sales" if data.name is None else data.name) if data.ndim == 1 else data
    index = frame.index
    if any(index.names) or not pd.api.types.is_numeric_dtype(index):
        frame = frame.reset_index(allow_duplicates=True)
    for i, kind in enumerate(frame.dtypes):
        if isinstance(kind, pd.PeriodDtype) and kind.name.startswith("period[W"):
            frame = frame.copy()
            frame.isetitem(i, frame.iloc[:, i].dt.end_time.dt.strftime("%G-W%V"))
    cells = frame.astype(object).where(frame.notna(), "")
    rows = enumerate(cells.itertuples(index=False, name=None), 1)
    return Source(name, "from Python", chain([(0, list(frame.columns))], rows), is_table=True)
