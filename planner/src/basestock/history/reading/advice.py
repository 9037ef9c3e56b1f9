"""Naming every flag that a file needs in one message, by trying the flags that errors suggest."""

from ..flags import flag
from ..questions import Question
from .files.sources import Content, Given, loaded
from .options import ReadingOptions
from .sales import Sales, read_sales

_MOST_TRIES = 8
# A wrong guess at one of these would give a wrong order in silence. They are tried, to find the
# errors behind them, but never pasted.
_LEFT_TO_THE_USER = ("column", "count", "negative_sales", "decimal", "date_order", "date_column")


def read_or_advise(file: Given, options: ReadingOptions) -> Sales:
    """Read the sales. If none can be used, raise one error with every cause that is found."""
    content = loaded(file)  # a pipe can be read only once
    try:
        sales = read_sales(content, options)
    except Question as error:
        _refuse_several(content, options, _with_flags([error]))
        raise
    if all(history.error for history in sales.histories):
        _refuse_several(content, options, _errors_of_products(sales))
    return sales


def _refuse_several(
    content: Content | Given, options: ReadingOptions, first: list[Question]
) -> None:
    """Follow these errors' flags, and those of the errors behind them. Raise if there are more."""
    errors: list[Question] = []
    found = first
    while found and len(errors) < _MOST_TRIES:
        errors += found
        for error in found:
            options = options.with_flags(error.flags)
        tried = [error.flags for error in errors]
        found = [error for error in _errors(content, options) if error.flags not in tried]
    if len(errors) < 2:
        return
    lines = [f"{len(errors)} things need settling:", *(f"  - {error}" for error in errors)]
    raise ValueError("\n".join([*lines, _line_to_paste(errors)])) from None


def _line_to_paste(errors: list[Question]) -> str:
    """The flags that are safe to paste, and which points are the user's to decide."""
    words = {}
    choices = []
    left_open = set(_LEFT_TO_THE_USER)
    if any("negative_sales" in error.flags for error in errors):
        left_open.add("returns")
    for error in errors:
        if error.alternative:
            choices.append(
                " or ".join(flag(name, True) for name in (*error.flags, error.alternative))
            )
            continue
        open_flags = [name for name in error.flags if name in left_open]
        if open_flags:
            choices += [flag(name, True) for name in open_flags]
            continue
        for name, value in error.flags.items():
            # A later flag replaces an earlier one, but each --where counts.
            words[name, name == "where" and value] = flag(name, value)
    pasted = " ".join(words.values())
    if not choices:
        return f"If the first choice fits in each case, add: {pasted}"
    decide = f"Decide on {' and '.join(dict.fromkeys(choices))} yourself."
    return f"{decide} If the first choice fits in the rest, add: {pasted}" if pasted else decide


def _errors(content: Content | Given, options: ReadingOptions) -> list[Question]:
    try:
        return _errors_of_products(read_sales(content, options))
    except Question as error:
        return _with_flags([error.with_traceback(None)])  # whose frames hold the whole file
    except ValueError:
        return []


def _errors_of_products(sales: Sales) -> list[Question]:
    return _with_flags([history.error for history in sales.histories if history.error])


def _with_flags(errors: list[Question]) -> list[Question]:
    """Those that suggest flags: the first for each suggestion."""
    by_flags: dict[str, Question] = {}
    for error in errors:
        if error.flags:
            by_flags.setdefault(str(error.flags), error)
    return list(by_flags.values())
