"""The site on A4 paper."""

import io
import re

import pytest
from pypdf import PdfReader

from tools.commit import commit

from .browser import PAGES

A4 = 680  # pixels between the margins
# The letters of each row and heading, without those of formulas, which print as drawings.
TEXTS = """parts => parts.filter(part => !part.querySelector("mjx-container"))
    .map(part => part.textContent.replace("¶", ""))"""


def letters(text):
    return re.sub(
        r"[^A-Za-z0-9]", "", text.replace("ﬁ", "fi").replace("ﬂ", "fl").replace("ﬀ", "ff")
    )


def printed(tab):
    """The text of each sheet. The margins are a print dialog's, which media queries go by."""
    pdf = tab.pdf(format="A4", margin=dict.fromkeys(["top", "right", "bottom", "left"], "0.4in"))
    return [sheet.extract_text() for sheet in PdfReader(io.BytesIO(pdf)).pages]


@pytest.mark.parametrize("name", PAGES)
def test_rows_are_whole_and_no_heading_ends_a_sheet(visit, name):
    tab = visit(name, A4)
    sheets = printed(tab)
    origin = tab.locator(".origin").text_content()
    assert commit() in origin and all(origin in sheet for sheet in sheets)
    sheets = [letters(re.sub(r"\d+ / \d+", "", sheet.replace(origin, ""))) for sheet in sheets]
    for row in tab.locator("tr").evaluate_all(TEXTS):
        assert any(letters(row) in sheet for sheet in sheets), row
    headings = tuple(
        map(letters, tab.locator("h1, h2, h3, .output_area p:has(+ table)").evaluate_all(TEXTS))
    )
    assert headings and not [sheet[-60:] for sheet in sheets[1:] if sheet.endswith(headings)]


def test_a_long_table_has_its_headings_on_each_sheet(visit):
    tab = visit("index", A4)
    tab.evaluate(
        "document.querySelector('tbody').innerHTML += document.querySelector('tbody').innerHTML"
    )
    sheets = [letters(sheet) for sheet in printed(tab) if "carried, 4 digits" in sheet]
    assert len(sheets) > 1
    assert all("sectionnumberpaperoursroundedverdictoursrounding" in sheet for sheet in sheets)


@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_wider_than_the_paper(visit, name):
    tab = visit(name, A4)
    tab.emulate_media(media="print")
    width = tab.evaluate("document.documentElement.scrollWidth")
    tab.emulate_media(media="null")
    assert width <= A4
