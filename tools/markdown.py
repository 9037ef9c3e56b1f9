"""Markdown as HTML in which MathJax finds the formulas, and takes no price for one."""

import re

from mistune import HTMLRenderer
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

_DOLLAR = "<span>$</span>"  # MathJax pairs no delimiters across elements
_MAY_BREAK = "\u200b"
_BAR = "\ue000"  # stands in for a bar that does not end a table's cell
_TABLE = re.compile(r"^.*\|.*\n(?P<rule>[ :|-]*\|[ :|-]*)(?:\n.*\|.*)*$", re.MULTILINE)
# Beside prices, a formula has no space inside its dollar signs, and no word or digit outside them.
TIGHT_FORMULA = re.compile(r"(?<![\w$\\])(\$\$?)[^\s$](?:[^$]*[^\s$])?\1(?![\w$])")
_ANY_FORMULA = re.compile(r"(?<!\\)(\$\$?)[^$]+\1")


class _Renderer(IPythonRenderer):
    def text(self, text: str) -> str:
        """The parser has taken out the formulas, so a dollar sign that is left is only that."""
        return super().text(text).replace("$", _DOLLAR)

    def inline_math(self, body: str) -> str:
        return f'<span class="unbroken">{super().inline_math(body)}</span>'

    def block_math(self, body: str) -> str:
        """Cut it at each \\allowbreak, so that only a narrow screen breaks it."""
        if "\\allowbreak" not in body:
            return super().block_math(body)
        parts = [f"$\\displaystyle {{}}{part}$" for part in body.split("\\allowbreak")]
        return f'<span class="formula">{self.escape_html(_MAY_BREAK.join(parts))}</span>'

    def image(self, text: str, url: str, title: str | None = None) -> str:
        """Leave an attachment to the page. nbconvert raises if its name needs quoting."""
        return HTMLRenderer.image(self, text, url, title)


def as_html(source: str) -> str:
    source = _TABLE.sub(_hide_bars, source)
    html = MarkdownWithMath(renderer=_Renderer(escape=False)).render(source).replace(_BAR, "|")
    # A typeset formula is a picture, so a browser would start a line with the comma after it.
    html = re.sub(r"(?<=[^>]\$)</span>([,:;.?)]+)", r"\1</span>", html)
    return html.replace(f"\\{_DOLLAR}", _DOLLAR)  # Jupyter also takes \\$ for a dollar sign


def _hide_bars(table: re.Match[str]) -> str:
    """In a row with too many cells, hide the bars of formulas from the parser."""
    rows = []
    for row in table[0].split("\n"):
        readings = [row]
        for formula in (TIGHT_FORMULA, _ANY_FORMULA):
            readings.append(formula.sub(lambda found: found[0].replace("|", _BAR), row))
        fitting = (each for each in readings if _columns(each) == _columns(table["rule"]))
        rows.append(next(fitting, row))
    return "\n".join(rows)


def _columns(row: str) -> int:
    return len(re.split(r"(?<!\\)\|", row.strip().removeprefix("|").removesuffix("|")))
