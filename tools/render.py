"""One executed notebook as HTML, fit for a phone and a desktop."""

import html
import json
import re
from collections.abc import Iterable
from functools import cache

import nbformat
from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from .links import embedded, local_file, self_contained
from .markdown import Exporter
from .notebooks import tags

_LONGEST_UNBROKEN = 17  # characters in a table cell
_PHONE_WIDTH = 54  # characters in a table's row, with two between cells
_FORMULA = re.compile(r"\$\$.*?\$\$|\$[^$]+\$([,:;.?)]*)", re.DOTALL)  # and the marks after it
_CODE = re.compile(r'(<div class="input_area">.*?<pre>)(.*?)(?=</pre>)', re.DOTALL)
_FLAG = re.compile(r"--[\w-]+")
_FOLDED = {"parameters": "Parameters", "checks": "Checks on the text above", "setup": "Set-up"}
# In a table, a formula has no space inside its dollar signs, and no word or digit outside them.
_FORMULA_IN_TABLE = re.compile(r"(?<![\w$])(\$\$?)[^\s$](?:[^$]*[^\s$])?\1(?![\w$])")
_EXPORTER = Exporter(template_name="basic")


def render(notebook: NotebookNode, reachable: Iterable[str]) -> str:
    """The body of a notebook's page, which may link to the pages of the `reachable` notebooks.

    It is remembered, so it can be made while other notebooks still run.
    """
    return _render(json.dumps(notebook), frozenset(reachable))


@cache
def _render(stored: str, reachable: frozenset[str]) -> str:
    notebook = self_contained(nbformat.from_dict(json.loads(stored)), reachable)
    _drop_opening_comments(notebook)
    exported, _ = _EXPORTER.from_notebook_node(notebook)
    page = BeautifulSoup(_CODE.sub(_let_code_wrap, exported), "html.parser")
    _link_pages(page, reachable)
    _embed_pictures(page)
    _keep_prices(page)
    _fold_setup(page, notebook)
    _list_contents(page, notebook)
    _mark_captions(page)
    fit_tables(page)
    _keep_flags_whole(page)
    _let_formulas_wrap(page)
    _keep_marks_with_formulas(page)
    return str(page)


def _link_pages(page: BeautifulSoup, reachable: frozenset[str]) -> None:
    """Point links to notebooks at their pages, and keep only the words of links to other files."""
    for link in page.find_all("a", href=True):
        file = local_file(str(link["href"]))
        if file in reachable:
            link["href"] = str(link["href"]).replace(".ipynb", ".html")
        elif file:
            link.unwrap()


def _embed_pictures(page: BeautifulSoup) -> None:
    """Embed the files that outputs show. Say so where one is missing."""
    for image in page.find_all("img", src=True):
        source = str(image["src"])
        if not local_file(source):
            continue
        if picture := embedded(source):
            image["src"] = picture
        else:
            image.replace_with(f"[The picture {source} is missing.]")


def _keep_prices(page: BeautifulSoup) -> None:
    """Hide from MathJax the cells of a DataFrame whose dollar signs are not those of formulas."""
    for entry in page.select(".output_html :is(td, th, caption)"):
        if "$" in _FORMULA_IN_TABLE.sub("", entry.text):
            contents = entry.contents[:]
            entry.append(hidden := page.new_tag("span", attrs={"class": "mathjax_ignore"}))
            hidden.extend(contents)


def _folded_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if "setup" in tags(cell)]


def _label(cell: NotebookNode) -> str:
    return next(text for tag, text in _FOLDED.items() if tag in tags(cell))


def _drop_opening_comments(notebook: NotebookNode) -> None:
    """Drop the comments that would repeat the label of a folded cell."""
    for cell in _folded_cells(notebook):
        first_line, _, rest = cell.source.partition("\n")
        if first_line.startswith(f"# {_label(cell)}"):
            cell.source = rest


def _fold_setup(page: BeautifulSoup, notebook: NotebookNode) -> None:
    for cell in _folded_cells(notebook):
        for code in _shown(page, cell).select(".input"):
            summary = page.new_tag("summary", string=_label(cell))
            code.wrap(page.new_tag("details")).insert(0, summary)


def _shown(page: BeautifulSoup, cell: NotebookNode) -> Tag:
    return page.find_all(id=f"cell-id={cell.id}", limit=1)[0]


def _list_contents(page: BeautifulSoup, notebook: NotebookNode) -> None:
    """List the page's headings below a cell that is tagged "contents"."""
    for cell in notebook.cells:
        if "contents" not in tags(cell):
            continue
        contents = page.new_tag("nav", attrs={"class": "contents", "aria-label": "Contents"})
        contents.append(page.new_tag("strong", string="Contents"))
        for heading in page.select("h2[id], h3[id]"):
            attributes = {"href": f"#{heading['id']}", "class": heading.name}
            contents.append(page.new_tag("a", attrs=attributes, string=heading.text.rstrip("¶")))
        _shown(page, cell).insert_after(contents)


def _mark_captions(page: BeautifulSoup) -> None:
    for caption in page.select(".output_area p:has(> em:only-child):has(+ table)"):
        caption["class"] = "caption"


def fit_tables(page: BeautifulSoup) -> None:
    """Let long cells wrap. On a phone, give a wide table's last two columns a line of their own."""
    for entry in page.find_all("td"):
        if len(entry.text) > _LONGEST_UNBROKEN and " " in entry.text:
            entry["class"] = "prose"
    for table in page.select("table:has(thead):not(:has([colspan], [rowspan]))"):
        rows = [row.find_all(["th", "td"]) for row in table.find_all("tr")]
        widths = [max(map(_least_width, column)) + 2 for column in zip(*rows, strict=False)]
        if len(widths) < 5 or sum(widths) <= _PHONE_WIDTH:
            continue
        table["class"] = "wide"
        table["style"] = f"--kept: {len(widths) - 2}"
        for row in rows[1:]:
            for heading, entry in zip(rows[0][-2:], row[-2:], strict=False):
                entry["data-heading"] = heading.text


def _least_width(entry: Tag) -> int:
    """In characters. Headings and prose wrap between words."""
    if entry.name == "th" or entry.get("class") == "prose":
        return max(map(len, entry.text.split()), default=0)
    return len(entry.text)


def _keep_flags_whole(page: BeautifulSoup) -> None:
    """A command in the prose wraps, but not at the hyphens of a flag."""
    for code in page.select(".text_cell_render pre > code, .text_cell_render p > code"):
        marked = _FLAG.sub(r'<span class="unbroken">\g<0></span>', html.escape(code.text))
        code.clear()
        code.append(BeautifulSoup(marked, "html.parser"))


def _let_code_wrap(code: re.Match[str]) -> str:
    """Make each line a block, so that on a phone it wraps deeper than its own indentation."""
    opening, highlighted = code.groups()
    blocks = []
    for line in highlighted.rstrip("\n").split("\n"):
        indent = len(line) - len(line.lstrip(" "))
        blocks.append(f'<span class="line" style="--indent: {indent}ch">{line}\n</span>')
    return opening + "".join(blocks)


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
