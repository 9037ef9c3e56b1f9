"""A warning about one product, and how the like warnings of many are summed up."""

from typing import Self

from ..tables import brief


class Caution(str):
    """A warning about one product, which can be merged with the same warning about others.

    `gist` is its wording without this product's numbers and dates. `detail` has those, and is shown
    for the first product of a merged line. One that `is_shared` has a cause that is the whole
    file's, and so marks no row in the table of orders.
    """

    gist: str
    detail: str
    is_shared: bool

    def __new__(cls, text: str, gist: str = "", detail: str = "", is_shared: bool = False) -> Self:
        caution = super().__new__(cls, text)
        caution.gist = gist or text
        caution.detail = detail
        caution.is_shared = is_shared
        return caution


def summed_up(warnings: list[tuple[str, list[str]]]) -> list[str]:
    """Merge the products' warnings into one line for each kind. Takes (name, warnings) pairs."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for name, texts in warnings:
        for text in texts:
            kinds.setdefault(getattr(text, "gist", text), []).append((name, text))

    def line(gist: str, cases: list[tuple[str, str]]) -> str:
        name, text = cases[0]
        if not isinstance(text, Caution) or len(warnings) == 1:
            return text
        if len(cases) == 1:
            return f"{name}: {text}"
        names = brief((name for name, _ in cases), 3)
        summary = f"{len(cases):,} of {len(warnings):,} products ({names}): {gist}"
        return f"{summary}. For {name}: {text.detail}" if text.detail else summary

    return [line(gist, cases) for gist, cases in kinds.items()]
