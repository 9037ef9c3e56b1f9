"""Folders of HTML pages that need no network, and link to nothing outside themselves."""

import copy
import html
import re
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from nbconvert.filters import markdown2html
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from .render import fit_tables, local_file, render

_MATHJAX = "mathjax/static/mathjax/es5/tex-svg-full.js"
_MARKDOWN_LINK = re.compile(r"(?<![!\w\])])\[([^\[\]]+)\]\(([^()\s]+)\)")
_DOWNLOAD = """<p class="download"><a href="{file}" download>Download this notebook</a>.
To run it you need Jupyter and the <code>basestock</code> package.
In a copy of that project, <code>make lab</code> sets up both.</p>"""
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


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder that takes the place of `folder` once all has gone well."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staging = Path(scratch) / folder.name
        staging.mkdir()
        yield staging
        shutil.rmtree(folder, ignore_errors=True)
        staging.rename(folder)


def write_folder(
    folder: Path,
    notebooks: dict[str, NotebookNode],
    index: str | None,
    names: dict[str, str] | None = None,
) -> None:
    """A page and a notebook for each stem.

    `index` is the Markdown of a front page. Without one, each page stands alone. `names` are what
    links call the pages, by default their titles.
    """
    shutil.copy(str(distribution("django-static-mathjax").locate_file(_MATHJAX)), folder)
    css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    css += HtmlFormatter(nobackground=True).get_style_defs(".highlight")
    (folder / "page.css").write_text(css, encoding="utf-8")
    names = names or titles(notebooks)
    reachable = [f"{stem}.ipynb" for stem in notebooks] if index else []
    for stem, notebook in notebooks.items():
        nbformat.write(_without_dead_links(notebook, reachable), folder / f"{stem}.ipynb")
        body = render(notebook, reachable)
        top = '<nav><a href="index.html">← Index</a></nav>' if index else ""
        foot = _neighbours(stem, names) if index else ""
        foot += _DOWNLOAD.format(file=quote(f"{stem}.ipynb"))
        _write(folder / f"{stem}.html", names[stem], f"{top}{body}<footer>{foot}</footer>")
    if index:
        page = BeautifulSoup(markdown2html(index), "html.parser")
        fit_tables(page)
        _write(folder / "index.html", index.splitlines()[0].lstrip("# "), str(page))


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
    links = []
    for word, relation, other in [
        ("Previous", "prev", position - 1),
        ("Next", "next", position + 1),
    ]:
        if 0 <= other < len(stems):
            title = html.escape(names[stems[other]])
            links.append(
                f'<a rel="{relation}" href="{quote(stems[other])}.html">{word}: {title}</a>'
            )
    return f'<nav>{"".join(links)}<a href="index.html">Index</a></nav>'


def _without_dead_links(notebook: NotebookNode, reachable: Collection[str]) -> NotebookNode:
    def kept(link: re.Match[str]) -> str:
        file = local_file(link[2])
        return link[1] if file and file not in reachable else link[0]

    cleaned = copy.deepcopy(notebook)
    for cell in cleaned.cells:
        if cell.cell_type == "markdown":
            cell.source = _MARKDOWN_LINK.sub(kept, cell.source)
    return cleaned


def _write(path: Path, title: str, body: str) -> None:
    path.write_text(_PAGE.format(title=html.escape(title), body=body), encoding="utf-8")
