"""What a run asks in place of guessing."""

from collections.abc import Sequence

from .flags import Flags


class Question(ValueError):
    """Why a run stops, or why one product is skipped, with a flag for each answer.

    `flags` are a provisional answer, by the names of `plan`'s arguments. They are never shown:
    reading/asking.py tries them to find the questions behind this one. `summary` is the text
    without this product's rows and numbers, under which products skipped alike share a line.
    """

    def __init__(self, text: str, flags: Flags | None = None, summary: str = "") -> None:
        super().__init__(text)
        self.summary = summary or text
        self.flags = flags or {}


def together(questions: Sequence[ValueError]) -> Question:
    """List these questions in one message, each once."""
    texts = list(dict.fromkeys(map(str, questions)))
    if len(texts) == 1:
        return Question(texts[0])
    points = [f"{n}. {text}".replace("\n", "\n   ") for n, text in enumerate(texts, 1)]
    return Question("\n".join([f"the file leaves {len(texts)} questions:", *points]))
