"""One executed notebook as HTML, fit for a phone and a desktop."""

import json
import re
from collections.abc import Iterable
from functools import cache
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup, Tag
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from .links import embedded, local_file, self_contained
from .markdown import TIGHT_FORMULA, as_html
from .notebooks import tags

_LONGEST_UNBROKEN = 17  # characters in a table cell
_PHONE_WIDTH = 54  # characters in a table's row, with two between cells
_CODE = re.compile(r'(<div class="input_area">.*?<pre>)(.*?)(?=</pre>)', re.DOTALL)
_EXPORTER = HTMLExporter(template_name="basic", filters={"markdown2html": as_html})


def render(notebook: NotebookNode, reachable: Iterable[str]) -> str:
    """The body of a notebook's page, which may link to the pages of the `reachable` notebooks.

    It is remembered, so it can be made while other notebooks still run.
    """
    return _render(json.dumps(notebook), frozenset(reachable))


@cache
def _render(stored: str, reachable: frozenset[str]) -> str:
    notebook = self_contained(nbformat.from_dict(json.loads(stored)), reachable)
    exported, _ = _EXPORTER.from_notebook_node(notebook)
    page = BeautifulSoup(_CODE.sub(_let_code_wrap, exported), "html.parser")
    _link_pages(page, reachable)
    _embed_pictures(page, notebook)
    _keep_prices(page)
    _fold_setup(page, notebook)
    _list_contents(page, notebook)
    fit_tables(page)
    return str(page)


def _link_pages(page: BeautifulSoup, reachable: frozenset[str]) -> None:
    """Point links to notebooks at their pages, and keep only the words of links to other files."""
    for link in page.find_all("a", href=True):
        file = local_file(str(link["href"]))
        if file in reachable:
            link["href"] = str(link["href"]).replace(".ipynb", ".html")
        elif file or link["href"] == "#":
            link.unwrap()


def _embed_pictures(page: BeautifulSoup, notebook: NotebookNode) -> None:
    """Embed attachments, and the files that outputs show. Say so where one is missing."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and cell.get("attachments"):
            attached = {unquote(name): forms for name, forms in cell.attachments.items()}
            for image in _shown(page, cell).find_all("img", src=True):
                name = unquote(str(image["src"])).removeprefix("attachment:")
                for kind, content in attached.get(name, {}).items():
                    image["src"] = f"data:{kind};base64,{content}"
    for image in page.find_all("img", src=True):
        source = str(image["src"])
        if not local_file(source) and not source.startswith("attachment:"):
            continue
        if picture := embedded(source):
            image["src"] = picture
        else:
            image.replace_with(f"[The picture {unquote(source)} is missing.]")


def _keep_prices(page: BeautifulSoup) -> None:
    """Hide from MathJax the cells of a DataFrame whose dollar signs are not those of formulas."""
    for entry in page.select(".output_html :is(td, th, caption)"):
        if "$" in TIGHT_FORMULA.sub("", entry.text):
            contents = entry.contents[:]
            entry.append(hidden := page.new_tag("span", attrs={"class": "mathjax_ignore"}))
            hidden.extend(contents)


def _fold_setup(page: BeautifulSoup, notebook: NotebookNode) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "code" and "setup" in tags(cell):
            label = "Parameters" if "parameters" in tags(cell) else "Set-up"
            for code in _shown(page, cell).select(".input"):
                code.wrap(page.new_tag("details")).insert(0, page.new_tag("summary", string=label))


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


def _let_code_wrap(code: re.Match[str]) -> str:
    """Make each line a block, so that on a phone it wraps deeper than its own indentation."""
    opening, highlighted = code.groups()
    blocks = []
    for line in highlighted.rstrip("\n").split("\n"):
        indent = len(line) - len(line.lstrip(" "))
        blocks.append(f'<span class="line" style="--indent: {indent}ch">{line}\n</span>')
    return opening + "".join(blocks)
