"""Naming every flag that a file needs in one message, by trying the flags that errors suggest."""

from ..flags import Fault, flag
from .files.sources import Content, Given, loaded
from .options import ReadingOptions
from .sales import Sales, read_sales

_MOST_TRIES = 8
# A wrong guess at one of these would give a wrong order in silence. They are tried, to find the
# faults behind them, but never pasted.
_LEFT_TO_THE_USER = ("column", "count", "negative_sales", "decimal", "date_order", "date_column")


def read_or_advise(file: Given, options: ReadingOptions) -> Sales:
    """Read the sales. If none can be used, raise an error with all the faults that can be found."""
    content = loaded(file)  # a pipe can be read only once
    try:
        sales = read_sales(content, options)
    except ValueError as error:
        _refuse_several(content, options, _with_flags(list(error.args)))
        raise
    if all(history.fault for history in sales.histories):
        _refuse_several(content, options, _faults_of_products(sales))
    return sales


def _refuse_several(content: Content | Given, options: ReadingOptions, first: list[Fault]) -> None:
    """Follow these faults' flags, and those of the faults behind them. Raise if there are more."""
    faults: list[Fault] = []
    found = first
    while found and len(faults) < _MOST_TRIES:
        faults += found
        for fault in found:
            options = options.with_flags(fault.flags)
        tried = [fault.flags for fault in faults]
        found = [fault for fault in _faults(content, options) if fault.flags not in tried]
    if len(faults) < 2:
        return
    lines = [f"{len(faults)} things need settling:", *(f"  - {fault}" for fault in faults)]
    raise ValueError("\n".join([*lines, _line_to_paste(faults)])) from None


def _line_to_paste(faults: list[Fault]) -> str:
    """The flags that are safe to paste, and which points are the user's to decide."""
    words = {}
    choices = []
    left_open = set(_LEFT_TO_THE_USER)
    if any("negative_sales" in fault.flags for fault in faults):
        left_open.add("returns")
    for fault in faults:
        open_flags = [name for name in fault.flags if name in left_open]
        if open_flags:
            choices += [flag(name, True) for name in open_flags]
            continue
        for name, value in fault.flags.items():
            # A later flag replaces an earlier one, but each --where counts.
            words[name, name == "where" and value] = flag(name, value)
    pasted = " ".join(words.values())
    if not choices:
        return f"If the first choice fits in each case, add: {pasted}"
    decide = f"Decide on {' and '.join(dict.fromkeys(choices))} yourself."
    return f"{decide} If the first choice fits in the rest, add: {pasted}" if pasted else decide


def _faults(content: Content | Given, options: ReadingOptions) -> list[Fault]:
    try:
        return _faults_of_products(read_sales(content, options))
    except ValueError as error:
        return _with_flags(list(error.args))


def _faults_of_products(sales: Sales) -> list[Fault]:
    return _with_flags([history.fault for history in sales.histories])


def _with_flags(messages: list[object]) -> list[Fault]:
    """Those that suggest flags: the first for each suggestion."""
    faults: dict[str, Fault] = {}
    for message in messages:
        if isinstance(message, Fault) and message.flags:
            faults.setdefault(str(message.flags), message)
    return list(faults.values())
