"""What a run found about the published numbers, even if the package is too broken to import."""

import textwrap
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from basestock.paper.scoring import Scorecard

WIDTH = 100  # of a line in the terminal


class Verdict:
    """The scorecard as `card`, or None if it cannot be computed, and its `faults` as sentences."""

    def __init__(self) -> None:
        self.card: Scorecard | None = None
        try:
            from basestock.paper import EXAMPLES, scorecard

            self.card = card = scorecard()
        except Exception as error:  # any fault in the package must reach the account
            self.caption = "The published numbers could not be scored."
            self.faults = [f"{type(error).__name__}: {error}"]
            return
        self.caption = card.caption
        self.faults = [
            f"Section {section}: {missed}"
            for section in EXAMPLES
            if (missed := card.missed(section))
        ]

    def table(self) -> str:
        """The whole scorecard for a terminal, after an empty line."""
        if not self.card:
            return ""
        from basestock.paper.scoring import in_full

        return f"\n{in_full(self.card)}"

    def account(self) -> str:
        """A few lines for the end of a failed run."""
        return "\n".join([self.caption, *map(indented, self.faults)])

    def markdown(self, errors: list[str]) -> str:
        """The scorecard under a heading that says how the run went, given the notebooks' errors."""
        outcome = "failed" if self.faults or errors else "passed"
        parts = [f"## The replication {outcome}", f"**{self.caption}**"]
        if self.faults or errors:
            parts.append("\n".join(["```text", *map(indented, self.faults + errors), "```"]))
        if self.card:
            from basestock.paper.scoring import RULES, headline
            from basestock.paper.typeset import PaperTable

            if self.card.passed:
                parts[1] = headline(self.card)
            parts.append(PaperTable(self.card.header, self.card.rows).markdown())
            parts.append(textwrap.indent(RULES, "- "))
        return "\n\n".join(parts) + "\n"


def indented(sentence: str) -> str:
    """Wrapped for a terminal, but never inside one of the parts that semicolons divide."""
    first, *rest = sentence.split("; ")
    lines = [f"  {first}"]
    for part in rest:
        if len(f"{lines[-1]}; {part};") <= WIDTH:
            lines[-1] += f"; {part}"
        else:
            lines[-1] += ";"
            lines.append(f"    {part}")
    return "\n".join(lines)


def shortened(error: str) -> str:
    """An error in one or two lines. That of a missed section repeats what the verdict lists."""
    return textwrap.shorten(error, 2 * WIDTH - 20, placeholder=" ...")
