"""Markdown as HTML in which MathJax finds the formulas, and takes no price for one."""

from typing import Any

from jinja2 import pass_context
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

_DOLLAR = "<span>$</span>"  # MathJax pairs no delimiters across elements


class _Renderer(IPythonRenderer):
    def text(self, text: str) -> str:
        """The parser has taken out the formulas, so a dollar sign that is left is only that."""
        return super().text(text).replace("$", _DOLLAR)


def as_html(source: str, attachments: dict[str, Any] | None = None) -> str:
    renderer = _Renderer(escape=False, attachments=attachments)
    html = MarkdownWithMath(renderer=renderer).render(source)
    return html.replace(f"\\{_DOLLAR}", _DOLLAR)  # Jupyter also takes \\$ for a dollar sign


class Exporter(HTMLExporter):
    """nbconvert's, with `as_html` for its Markdown."""

    @pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        return as_html(source, context.get("cell", {}).get("attachments"))
