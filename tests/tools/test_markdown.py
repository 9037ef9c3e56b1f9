"""A page, and the notebook beside it, show what was written."""

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.links import self_contained
from tools.render import render


def page_of(prose, **fields):
    notebook = new_notebook(cells=[new_markdown_cell(prose, **fields)])
    return BeautifulSoup(render(notebook, []), "html.parser")


def handed_on(prose):
    notebook = new_notebook(cells=[new_markdown_cell(prose)])
    return self_contained(notebook, ["here.ipynb"]).cells[0].source


@pytest.mark.parametrize(
    "prose",
    [
        "The area is $$[a+b](c+d)$$ in all.",
        "$[a](b.md)$ and $n![k](x.png)$",
        "\\begin{align}\n[a](b.md)\n\\end{align}",
        "    [a](b.md)",
        "~~~\n[a](b.md)\n~~~",
        "`` [a](b.md) ` ``",
        r"\[a](b.md)",
        "[a](here.ipynb#top), [b](#top) and [c](http://[broken)",
    ],
)
def test_what_is_no_dead_link_stays(prose):
    assert handed_on(prose) == prose
    assert handed_on(f"[gone](b.md)\n\n{prose}\n\n[gone](b.md)") == f"gone\n\n{prose}\n\ngone"


@pytest.mark.parametrize(
    ("prose", "kept"),
    [
        ('see [$[0, 1]$](a(1).md "title").', "see $[0, 1]$."),
        ("[data.csv](data.csv) [b](<my é.csv>) [c](my%20é.csv)", "data.csv b c"),
        ("Next: read [the data](data.csv) twice.", "Next: read the data twice."),
        ("[a][b]\n\n[b]: gone.md", "[a][b]\n\n[b]: #"),
        ("as [it](report.ipynb) shows", "as it (`report.ipynb` in the `basestock` project) shows"),
    ],
)
def test_a_dead_link_leaves_its_words(prose, kept):
    assert handed_on(prose) == kept and not page_of(prose).select("a")


@pytest.mark.parametrize(
    "cells",
    [
        ["error", "$|d - f|$"],
        ["$P(a | b)$", "$$|x|$$"],
        ["$ |x| $", r"$\|y\|$"],
        ["Cost ($)", "Price ($)"],
        ["$5", "$|x|$"],
    ],
)
@pytest.mark.parametrize("edge", ["|", ""])
def test_a_bar_in_a_formula_does_not_end_a_cell(cells, edge):
    row = f"{edge} {' | '.join(cells)} {edge}".strip()
    page = page_of(f"{row}\n{edge}---|---{edge}\n{row}")
    assert [entry.text for entry in page.select("th, td")] == cells * 2


@pytest.mark.parametrize(
    ("name", "prose"),
    [
        ("shelf photo.png", "![x](attachment:shelf%20photo.png)"),
        ("étagère.png", "![x](attachment:étagère.png)"),
        ("50%.png", "![x](attachment:50%25.png)"),
        ("a b.png", '<img alt="x" src="attachment:a b.png" width="9">'),
    ],
)
def test_an_attachment_may_have_any_name(name, prose):
    page = page_of(prose, attachments={name: {"image/png": "AAAA"}})
    assert page.img["src"] == "data:image/png;base64,AAAA"
    assert f"[The picture attachment:{name} is missing.]" in page_of(prose).text


def test_a_mark_stays_on_the_line_of_its_formula():
    page = page_of("If $a < b$, then $c$ is $d$: so $$e = f$$, and \\$1.")
    assert [part.text for part in page.select(".unbroken")] == ["$a < b$,", "$c$", "$d$:"]
