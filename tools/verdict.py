"""What a run found about the published numbers, even if the package is too broken to import."""

import re
import signal
import textwrap
from typing import Any

from .errors import WIDTH, described
from .stopping import TIME_LIMIT


class _TooSlow(BaseException):
    """No `Exception`, or the scorecard would catch it and go on to its next number."""


def _give_up(*_: object) -> None:
    raise _TooSlow(f"it took over {TIME_LIMIT:,} seconds")


class Verdict:
    """The scorecard as `card`, or None if it cannot be computed, and its `faults` as sentences."""

    def __init__(self) -> None:
        self.card: Any = None
        self.caption = "The published numbers could not be scored."
        self.faults: list[str] = []
        signal.signal(signal.SIGALRM, _give_up)
        signal.alarm(TIME_LIMIT)
        try:
            self._score()
        except (Exception, SystemExit, _TooSlow) as error:  # any fault must reach the account
            self.faults = [described(error)]
        finally:
            signal.alarm(0)

    def _score(self) -> None:
        from basestock.paper import EXAMPLES, scorecard
        from basestock.paper.scoring import RULES, headline, in_full
        from basestock.paper.typeset import PaperTable, typeset
        from basestock.tables import Table

        card = scorecard()
        self._headline = headline(card)
        self._in_full = in_full(card)
        self._rows = str(Table(card.header, card.rows))
        rules = textwrap.indent(typeset(RULES), "- ")
        self._markdown = f"{PaperTable(card.header, card.rows).markdown()}\n\n{rules}"
        misses = {section: card.missed(section) for section in EXAMPLES}
        self.faults = [f"Section {section}: {text}" for section, text in misses.items() if text]
        if card.errors:
            self.faults.append(f"The first error: {described(card.errors[0])}")
        self.caption = card.caption
        self.card = card

    def table(self, passed: bool) -> str:
        """The scorecard for a terminal. Only a run that `passed` gets the headline."""
        if not self.card:
            return ""
        return f"\n{self._in_full if passed else self._rows}"

    def account(self, has_evidence: bool = False) -> str:
        """A few lines for the end of a failed run. A full score needs the notebooks' evidence."""
        if not self.faults and not has_evidence:
            return "The solver on its own gives the published numbers, but that is no pass."
        return "\n".join([self.caption, *map(indented, self.faults)])

    def markdown(self, errors: list[str]) -> str:
        """The scorecard under a heading that says how the run went, given the notebooks' errors."""
        if causes := self.faults + errors:
            listed = "\n".join(["```text", *map(indented, causes), "```"])
            summary = self.caption if self.faults else "Not every notebook passed."
            parts = ["## The replication failed", f"**{summary}**", listed]
        else:
            parts = ["## The replication passed", self._headline]
        if self.card:
            parts.append(self._markdown)
        return "\n\n".join(parts) + "\n"


def indented(sentence: str) -> str:
    """Wrapped for a terminal, but never inside one of the parts that semicolons divide."""
    unbroken = re.sub("(?<!;) ", "\0", sentence)
    lines = textwrap.wrap(unbroken, WIDTH - 4, break_long_words=False, break_on_hyphens=False)
    return "  " + "\n    ".join(lines).replace("\0", " ")
