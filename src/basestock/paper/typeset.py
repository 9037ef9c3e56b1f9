"""The paper's symbols are plain text in a terminal, and typeset on a page."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..tables import Table

_SUBSCRIPTS = str.maketrans("0123456789n", "₀₁₂₃₄₅₆₇₈₉ₙ")


def typeset(text: str) -> str:
    """
    >>> typeset("u_1, R_2 and w - theta")
    'u₁, R₂ and w − θ'
    """
    text = re.sub(r"_(\d+|n)\b", lambda index: index[1].translate(_SUBSCRIPTS), text)
    return text.replace("- theta", "− θ")


class PaperTable(Table):
    def markdown(self) -> str:
        return typeset(super().markdown())


class CheckedTable(PaperTable):
    """A row for each published number that has passed a `check`.

    In a notebook, the output's metadata records that. `make` passes no notebook without it.
    """

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[object]], caption: str, *, check: str
    ) -> None:
        super().__init__(header, rows, caption)
        self.check = check

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        return {}, {"basestock": {"check": self.check, "matched": len(self.rows)}}
