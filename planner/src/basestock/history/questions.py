"""The error for sales that cannot be read or planned as they stand."""

from .flags import Flags


class Question(ValueError):
    """Why a run stops, or why one product is skipped.

    `flags` are those that the text suggests first, by the names of `plan`'s arguments.
    reading/advice.py tries them, to find the errors behind this one. `summary` is the text without
    this product's rows and numbers, under which the products that were skipped alike share a line.
    `alternative` names a flag that may be right in place of `flags`; then neither is safe to paste.
    """

    def __init__(
        self, text: str, flags: Flags | None = None, summary: str = "", alternative: str = ""
    ) -> None:
        super().__init__(text)
        self.summary = summary or text
        self.flags = flags or {}
        self.alternative = alternative
