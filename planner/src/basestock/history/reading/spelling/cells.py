"""Text and numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from numbers import Real

import numpy as np

Row = tuple[int, Sequence[object]]  # its number in the file, and its cells

DECIMAL_MARKS = ("point", "comma")
UNSAVED_FORMULA = "#FORMULA_WITHOUT_A_SAVED_VALUE!"  # stands in such a cell of a workbook
RECALCULATE = (
    "force a full recalculation (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save the "
    "workbook"
)
NEVER_CALCULATED = f"a formula that was never calculated; {RECALCULATE}"
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


class FormulaResult(float):
    """A number that a workbook has saved as the result of a formula."""


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?"
    )


_POINT = _number_pattern(".", ",")
_COMMA = _number_pattern(",", ".")
_PLAIN_NUMBER = re.compile(r"\d+(?:([.,])(?:\d\d?|\d{4,}))?")  # three decimals may be thousands


def tidy(cell: object) -> str:
    """A cell as text, without stray spaces, invisible marks or a spreadsheet's guards."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = str(cell)
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(text.split()).removeprefix('="').strip("\"' ")


@lru_cache(maxsize=2**16, typed=True)
def read_number(cell: object) -> tuple[float, float]:
    """Read a cell with a decimal point, and with a decimal comma. NaN if that does not fit."""
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        value = float(str(cell) if isinstance(cell, np.floating) else cell)
        return value, value
    if isinstance(cell, str) and (plain := _PLAIN_NUMBER.fullmatch(cell)):  # most large files
        value = float(cell.replace(",", "."))
        return (value if plain[1] != "," else math.nan), (value if plain[1] != "." else math.nan)
    text = re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", tidy(cell).lower())  # accountants' minus
    point = re.sub("[, '’]", "", text) if _POINT.fullmatch(text) else "nan"
    comma = re.sub("[. '’]", "", text).replace(",", ".") if _COMMA.fullmatch(text) else "nan"
    return float(point), float(comma)


def is_number(cell: object) -> bool:
    return not all(map(math.isnan, read_number(cell)))


def may_be_a_number(cell: object) -> bool:
    """Whether a cell is a number, or a formula that was never calculated."""
    return is_number(cell) or (isinstance(cell, str) and cell == UNSAVED_FORMULA)


def has_value(cell: object) -> bool:
    """Whether a cell holds more than dashes, which reports print in place of a zero."""
    return bool(tidy(cell).strip("-–—"))


def key(cell: object) -> str:
    """A cell in the form in which headings are compared: tidied, and in lower case."""
    return tidy(cell).casefold()


def product_name(cell: object) -> str:
    """Tidy a name, but keep its quotation marks, as in 'Pizza 12"'."""
    text = " ".join(_INVISIBLE.sub("", cell).split()) if isinstance(cell, str) else tidy(cell)
    return unicodedata.normalize("NFC", re.sub(r"""^="(.*)"$|^'(?=[-=+@\d])""", r"\1", text))


def folded(name: str) -> str:
    """A name in the form in which names are compared: one letter case and character width."""
    return unicodedata.normalize("NFKC", name).casefold()


def filled(row: Iterable[object]) -> int:
    return sum(bool(tidy(cell)) for cell in row)
