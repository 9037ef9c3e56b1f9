"""Reading until all of a file's questions are known, so that one message can list them."""

from collections.abc import Sequence

from ..flags import Flags
from ..questions import Question, together
from .files.sources import Content, Given, loaded
from .options import ReadingOptions
from .sales import Sales, read_once

_MOST_TRIES = 8


def read_sales(file: Given, options: ReadingOptions, others: Sequence[Question] = ()) -> Sales:
    """Read the sales, or raise one `Question` with all that they leave open, and the `others`."""
    content = loaded(file)  # a pipe can be read only once
    sales, found = _attempt(content, options)
    if sales and not others:
        return sales
    if sales:
        found = _of_products(sales)
    answered: list[ValueError] = []
    for _ in range(_MOST_TRIES):
        new = [each for each in found if _flags(each) not in ({}, *map(_flags, answered))]
        if not new:
            break
        answered += new
        for question in new:
            options = options.with_flags(_flags(question))
        sales, behind = _attempt(content, options)
        if not all(isinstance(each, Question) for each in behind):
            break  # the provisional answer may be the cause
        found = _of_products(sales) if sales else behind
    unanswered = [each for each in found if not _flags(each)]
    raise together([*answered, *unanswered, *others]) from None


def _attempt(
    content: Content | Given, options: ReadingOptions
) -> tuple[Sales | None, list[ValueError]]:
    """The sales if they can be planned, and otherwise the reasons."""
    questions: list[Question] = []
    try:
        sales = read_once(content, options, questions)
    except ValueError as error:
        return None, [*questions, error.with_traceback(None)]  # whose frames hold the whole file
    found = [*questions, *_of_products(sales)]
    if questions or (found and all(history.error for history in sales.histories)):
        return None, found
    return sales, []


def _of_products(sales: Sales) -> list[ValueError]:
    """The first of each kind of the products' questions, if a flag for the whole file answers it.

    Otherwise --all-rows, given for another question, would answer one that was never shown.
    """
    by_kind: dict[str, ValueError] = {}
    for error in (history.error for history in sales.histories):
        if error and (error.flags or "--all-rows" in error.summary):
            by_kind.setdefault(str(error.flags), error)
    return list(by_kind.values())


def _flags(error: ValueError) -> Flags:
    return error.flags if isinstance(error, Question) else {}
