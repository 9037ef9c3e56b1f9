"""The paper's symbols are plain text in a terminal, and typeset on a page."""

import re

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
