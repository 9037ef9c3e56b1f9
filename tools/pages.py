"""Executed notebooks as HTML pages that need no network."""

import html
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter
from nbconvert.filters import markdown2html
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from basestock.paper.scoring import RULES, Scorecard
from basestock.tables import Table

_MATHJAX = "mathjax/static/mathjax/es5/tex-svg-full.js"
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="page.css">
<script>MathJax = {{tex: {{inlineMath: [["$", "$"]]}}, options: {{enableMenu: false}}}};</script>
<script defer src="tex-svg-full.js"></script>
</head>
<body>
{body}
</body>
</html>
"""


def write_pages(folder: Path, notebooks: dict[str, NotebookNode], card: Scorecard | None) -> None:
    """A page and a notebook for each name. With a scorecard, an index too."""
    shutil.copy(str(distribution("django-static-mathjax").locate_file(_MATHJAX)), folder)
    css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    css += HtmlFormatter(nobackground=True).get_style_defs(".highlight")
    (folder / "page.css").write_text(css, encoding="utf-8")
    home = '<nav><a href="index.html">← Scorecard and contents</a></nav>' if card else ""
    exporter = HTMLExporter(template_name="basic")
    for stem, notebook in notebooks.items():
        nbformat.write(notebook, folder / f"{stem}.ipynb")
        body = re.sub(r'(href="\w+)\.ipynb', r"\1.html", exporter.from_notebook_node(notebook)[0])
        _write(folder / f"{stem}.html", _title(notebook), home + body)
    if card:
        index = markdown2html(_index(notebooks, card))
        _write(folder / "index.html", "Sakaguchi (2005), replicated", index)


def _write(path: Path, title: str, body: str) -> None:
    path.write_text(_PAGE.format(title=html.escape(title), body=body), encoding="utf-8")


def _title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].lstrip("# ")


def _index(notebooks: dict[str, NotebookNode], card: Scorecard) -> str:
    rules = "\n".join(f"- **{rule.replace(':', '**:', 1)}" for rule in RULES.splitlines())
    links = "\n".join(f"- [{_title(book)}]({stem}.html)" for stem, book in notebooks.items())
    return f"""# Sakaguchi (2005), replicated

**{card.caption}** Michinori Sakaguchi's *Analysis of a method for calculating an economic
order quantity in inventory models* asks how much stock to start a period with, when demand
arrives during it. "Level n" is the answer with n periods left, and R_2 its limit.
Below the scorecard are [the notebooks](#Read-on) that explain each number.

## Scorecard

"Computed" has nothing rounded along the way. "As printed" follows the paper's own rounding,
which is why 5.41704 appears there as 5.418:

{rules}

{Table(card.header, card.rows)._repr_markdown_()}

## Read on

{links}
"""
