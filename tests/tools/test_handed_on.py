"""A folder that is handed on stands alone, whatever a reader's notebook holds."""

import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from basestock.tables import Table
from tools.folders import write_folder
from tools.notebooks import read, write_values

from ..checkouts import broken_links

PICTURE = "../figures/levels_5_1.png"


def showing(form, content):
    return new_code_cell("x", outputs=[new_output("display_data", {form: content})])


@pytest.fixture
def folder(readable):
    (folder := readable / "handed on").mkdir()
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def page_of(visit, folder):
    def page_of(*cells):
        write_folder(folder, {"mine": new_notebook(cells=list(cells))}, index=None)
        return visit("mine", 1280, folder)

    return page_of


@pytest.mark.parametrize(
    "prose",
    [
        f"![x]({PICTURE})",
        f'![x](<{PICTURE}> "a title")',
        f"![x][levels]\n\n[levels]: {PICTURE}",
        f'<img width="200" src="{PICTURE}">',
    ],
)
def test_a_picture_is_in_the_page_and_in_its_notebook(page_of, folder, prose):
    tab = page_of(new_markdown_cell(prose), showing("text/html", f"<img src='{PICTURE}'>"))
    widths = tab.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 2 and all(widths) and not broken_links(folder)
    source = read(folder / "mine.ipynb").cells[0].source
    assert "data:image/png" in source and PICTURE not in source


def test_a_missing_picture_says_so_and_quoted_code_stays(page_of):
    tab = page_of(new_markdown_cell(f"![x](gone.png) Write `![x]({PICTURE})` or `[a](b.md)`."))
    text = tab.locator(".text_cell_render").inner_text()
    assert f"[The picture gone.png is missing.] Write ![x]({PICTURE}) or [a](b.md)." in text


def test_prices_are_not_typeset_and_formulas_are(page_of):
    prices = ["$5 to $10", "$5-$10", "US$ 5 or US$ 6", "5$/6$", "$$$"]
    entries = [r"$\alpha$", *prices]
    tab = page_of(
        new_markdown_cell(r"It costs \$5 to hold and \$200 to owe, or \\$1 and \\$2, if $h < p$."),
        showing("text/html", f"<table><tr><td>{'</td><td>'.join(entries)}</td></tr></table>"),
        showing("text/markdown", Table(["cost"], [["$3 or $4"]]).markdown()),
    )
    text = tab.locator("body").inner_text()
    for price in ["costs $5 to hold and $200 to owe, or $1 and $2,", "$3 or $4", *prices]:
        assert price in text
    assert tab.locator("mjx-container").count() == 2


def test_a_cited_method_page_comes_along(tmp_path):
    prose = "See [the method](method.ipynb).\n\nNext: [another](example_5_2.ipynb), with more."
    write_folder(tmp_path, {"mine": new_notebook(cells=[new_markdown_cell(prose)])}, index=None)
    page = (tmp_path / "mine.html").read_text("utf-8")
    assert 'href="method.html"' in page and "another" not in page and not broken_links(tmp_path)
    assert "has the paper's values" in (tmp_path / "method.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("before", "values", "after"),
    [
        ("α: float = 0.95  # é\nb = 1", {"α": 0.5}, "α: float = 0.5  # é\nb = 1"),
        ("a = [\n    1,\n]  # list\nb = 'é'", {"a": [2], "b": "x"}, "a = [2]  # list\nb = 'x'"),
        ("%time pass\na = 1", {"a": 2}, None),
    ],
)
def test_values_take_the_place_of_their_defaults(before, values, after):
    cell = nbformat.v4.new_code_cell(before, metadata={"tags": ["parameters"]})
    assert write_values(new_notebook(cells=[cell]), values) == bool(after)
    assert cell.source == (after or before)
