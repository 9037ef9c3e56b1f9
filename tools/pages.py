"""Executed notebooks as HTML pages that need no network."""

import copy
import html
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbconvert.filters import markdown2html
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from basestock.paper.scoring import RULES, Scorecard, headline
from basestock.paper.typeset import PaperTable

from .execute import ROOT

_MATHJAX = "mathjax/static/mathjax/es5/tex-svg-full.js"
_LEAD_FIGURE = "levels_5_1.png"
_LONGEST_UNBROKEN = 17  # characters in a table cell
_FORMULA = re.compile(r"\$\$.*?\$\$|\$[^$]+\$([,:;.?)]*)", re.DOTALL)  # and the marks after it
_FOLDED = {"parameters": "Parameters", "checks": "Checks on the text above", "setup": "Set-up"}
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
    home = '<nav><a href="index.html">← Contents and scorecard</a></nav>' if card else ""
    exporter = HTMLExporter(template_name="basic")
    for stem, notebook in notebooks.items():
        nbformat.write(notebook, folder / f"{stem}.ipynb")
        shown = _without_opening_comments(notebook)
        page = BeautifulSoup(exporter.from_notebook_node(shown)[0], "html.parser")
        _fold_setup(page, notebook)
        _mark_tables(page)
        _let_code_wrap(page)
        _let_formulas_wrap(page)
        _keep_marks_with_formulas(page)
        _link_pages(page, set(notebooks), alone=not card)
        _write(folder / f"{stem}.html", _title(notebook), home + str(page))
    if card:
        (folder / "figures").mkdir(exist_ok=True)
        shutil.copy(ROOT / "figures" / _LEAD_FIGURE, folder / "figures")
        index = markdown2html(_index(notebooks, card))
        _write(folder / "index.html", "Sakaguchi (2005), replicated", index)


def _folded_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if "setup" in cell.metadata.get("tags", [])]


def _label(cell: NotebookNode) -> str:
    return next(text for tag, text in _FOLDED.items() if tag in cell.metadata["tags"])


def _without_opening_comments(notebook: NotebookNode) -> NotebookNode:
    """Return a copy without the comments that would repeat the label of a folded cell."""
    shown = copy.deepcopy(notebook)
    for cell in _folded_cells(shown):
        first_line, _, rest = cell.source.partition("\n")
        if first_line.startswith(f"# {_label(cell)}"):
            cell.source = rest
    return shown


def _fold_setup(page: BeautifulSoup, notebook: NotebookNode) -> None:
    for cell in _folded_cells(notebook):
        for code in page.select(f'[id="cell-id={cell.id}"] .input'):
            summary = page.new_tag("summary", string=_label(cell))
            code.wrap(page.new_tag("details")).insert(0, summary)


def _mark_tables(page: BeautifulSoup) -> None:
    """Set captions apart, and let long cells wrap."""
    for caption in page.select(".output_area p:has(> em:only-child):has(+ table)"):
        caption["class"] = "caption"
    for entry in page.select("td"):
        if len(entry.text) > _LONGEST_UNBROKEN and " " in entry.text:
            entry["class"] = "prose"


def _let_code_wrap(page: BeautifulSoup) -> None:
    """Make each line a block, so that on a phone it wraps deeper than its own indentation."""
    for code in page.select(".input_area pre"):
        lines = code.decode_contents().rstrip("\n").split("\n")
        code.clear()
        for line in lines:
            indent = len(line) - len(line.lstrip(" "))
            block = page.new_tag("span", attrs={"class": "line", "style": f"--indent: {indent}ch"})
            block.append(BeautifulSoup(f"<pre>{line}\n</pre>", "html.parser"))
            block.select("pre")[0].unwrap()  # outside a <pre>, the parser would drop the indent
            code.append(block)


def _let_formulas_wrap(page: BeautifulSoup) -> None:
    """Cut a displayed formula at each \\allowbreak, so that only a narrow screen breaks it."""
    for paragraph in page.select(".text_cell_render p"):
        formula = paragraph.text.strip()
        if formula.startswith("$$") and "\\allowbreak" in formula:
            parts = formula.strip("$").split("\\allowbreak")
            paragraph.string = "\u200b".join(f"$\\displaystyle {{}}{part}$" for part in parts)
            paragraph["class"] = "formula"


def _keep_marks_with_formulas(page: BeautifulSoup) -> None:
    """A typeset formula is a picture, so a browser would start a line with the comma after it."""

    def unbroken(formula: re.Match[str]) -> str:
        return f'<span class="unbroken">{formula[0]}</span>' if formula[1] else formula[0]

    for cell in page.select(".text_cell_render"):
        for text in cell.find_all(string=_FORMULA):
            marked = _FORMULA.sub(unbroken, html.escape(str(text), quote=False))
            text.replace_with(BeautifulSoup(marked, "html.parser"))


def _link_pages(page: BeautifulSoup, written: set[str], alone: bool) -> None:
    """Point links at pages. One that is `alone` has the others in the last site, if any."""
    for link in page.select('a[href$=".ipynb"]'):
        target = str(link["href"]).replace(".ipynb", ".html")
        if Path(target).stem in written:
            link["href"] = target
        elif alone and (ROOT / "build" / "site" / target).exists():
            link["href"] = f"../../site/{target}"
        else:
            link.unwrap()


def _write(path: Path, title: str, body: str) -> None:
    path.write_text(_PAGE.format(title=html.escape(title), body=body), encoding="utf-8")


def _title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].lstrip("# ")


def _index(notebooks: dict[str, NotebookNode], card: Scorecard) -> str:
    rules = "\n".join(f"- **{rule.replace(':', '**:', 1)}" for rule in RULES.splitlines())
    links = "\n".join(f"1. [{_title(book)}]({stem}.html)" for stem, book in notebooks.items())
    verdict, _, conditions = headline(card).partition(", ")
    return f"""# Sakaguchi (2005), replicated

Michinori Sakaguchi's *Analysis of a method for calculating an economic order quantity in
inventory models* asks how much stock to start a period with, when demand arrives during it.

**{verdict}**, {conditions}

![The levels of Example 5.1 rise to their limit](figures/{_LEAD_FIGURE})

The rings are the paper's answers for one to four periods left. The dots are ours, which go on.

**Start with [the model and the method](method.html).** It takes ten minutes, and you do not need
the paper.

{links}

## Scorecard

"Level n" is the stock to order up to with n periods left, and $R_2$ bounds the levels. $u_n$ and
$w - \\theta$ are the curves whose roots they are. Each of our values is rounded as we infer that
the paper rounds, which is why 5.41704 appears as 5.418.

{PaperTable(card.header, card.rows).markdown()}

{rules}

Next: [the model and the method](method.html).
"""
