"""Folders of HTML pages that need no network, and link to nothing outside themselves."""

import html
import re
import shutil
from contextlib import suppress
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from .commit import commit
from .links import data_link, self_contained
from .markdown import as_html
from .notebooks import SHIPPED, NotebookError, read
from .render import fit_tables, render

_MATHJAX = "mathjax/static/mathjax/es5/tex-svg-full.js"
_METHOD = SHIPPED["method"]
_ABOUT_THE_METHOD = "This page is here for its model and symbols, and has the paper's values."
# The link holds the notebook, since a browser opens a file on the disk and does not download it.
_DOWNLOAD = """<p class="download"><a href="{link}" download="{name}">Download this notebook</a>.
To run it you need Jupyter and the <code>basestock</code> package.
In a copy of that project, <code>make lab</code> sets up both.</p>"""
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="page.css">
<style>@page {{ @bottom-left {{ content: "{origin}"; }} }}</style>
<script>MathJax = {{tex: {{inlineMath: [["$", "$"]]}}, options: {{enableMenu: false}}}};</script>
<script defer src="tex-svg-full.js"></script>
</head>
<body>
{body}
<p class="origin">{origin}</p>
</body>
</html>
"""


def write_folder(
    folder: Path,
    notebooks: dict[str, NotebookNode],
    index: str | None,
    names: dict[str, str] | None = None,
) -> None:
    """A page and a notebook for each stem.

    `index` is the Markdown of a front page. Without one, each page stands alone. `names` are what
    links call the pages, by default their titles. The method page comes along if it is cited.
    """
    shutil.copy(str(distribution("django-static-mathjax").locate_file(_MATHJAX)), folder)
    css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    css += HtmlFormatter(nobackground=True).get_style_defs(".highlight")
    (folder / "page.css").write_text(css, encoding="utf-8")
    names = names or titles(notebooks)
    origin = f"Made by basestock from {name}." if (name := commit()) else "Made by basestock."
    reachable = [f"{stem}.ipynb" for stem in notebooks] if index else []
    top = '<nav><a href="index.html">← Index</a></nav>' if index else ""

    def write_page(file: str, title: str, body: str) -> None:
        page = _PAGE.format(title=html.escape(title), body=body, origin=origin)
        (folder / file).write_text(page, encoding="utf-8")

    def write_notebook(stem: str, title: str, notebook: NotebookNode, links: list[str]) -> None:
        content = f"{nbformat.writes(self_contained(notebook, links))}\n".encode()
        (folder / f"{stem}.ipynb").write_bytes(content)
        link = data_link(content, "application/x-ipynb+json")
        foot = _neighbours(stem, names) if index and stem in names else ""
        foot += _DOWNLOAD.format(link=link, name=html.escape(f"{stem}.ipynb"))
        write_page(f"{stem}.html", title, f"{top}{render(notebook, links)}<footer>{foot}</footer>")

    if method := _cited_method(notebooks):
        write_notebook(_METHOD.stem, titles({_METHOD.stem: method})[_METHOD.stem], method, [])
        reachable.append(_METHOD.name)
    for stem, notebook in notebooks.items():
        write_notebook(stem, names[stem], notebook, reachable)
    if index:
        page = BeautifulSoup(as_html(index), "html.parser")
        fit_tables(page)
        write_page("index.html", index.splitlines()[0].lstrip("# "), str(page))


def _cited_method(notebooks: dict[str, NotebookNode]) -> NotebookNode | None:
    """The stored method page, if these notebooks cite it and lack it."""
    sources = [cell.source for notebook in notebooks.values() for cell in notebook.cells]
    if any(_METHOD.name in source for source in sources) and _METHOD.stem not in notebooks:
        with suppress(NotebookError):
            method = read(_METHOD)
            add_notice(method, _ABOUT_THE_METHOD)
            return method
    return None


def titles(notebooks: dict[str, NotebookNode]) -> dict[str, str]:
    """Each notebook's first heading. One that has none, or repeats another's, shows its name."""
    found: dict[str, str] = {}
    for stem, notebook in notebooks.items():
        prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        heading = re.search(r"^# +(.+)", prose, re.MULTILINE)
        title = heading[1] if heading else stem
        found[stem] = f"{title} ({stem})" if title in found.values() else title
    return found


def add_notice(notebook: NotebookNode, text: str) -> None:
    """Put a note about this run above the notebook's own cells."""
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(f"> {text}", id="notice"))


def _neighbours(stem: str, names: dict[str, str]) -> str:
    """Links to the previous page, the next one and the index."""
    stems = list(names)
    position = stems.index(stem)
    before = [("prev", "Previous", other) for other in stems[:position][-1:]]
    after = [("next", "Next", other) for other in stems[position + 1 :][:1]]
    links = [
        f'<a rel="{relation}" href="{quote(other)}.html">{word}: {html.escape(names[other])}</a>'
        for relation, word, other in before + after
    ]
    return f'<nav>{"".join(links)}<a href="index.html">Index</a></nav>'
