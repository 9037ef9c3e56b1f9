"""The site in a real browser, at a phone's width and a desktop's. CHROMIUM names the program."""

import os
import shutil

import pytest

from basestock.paper import scorecard
from tools.notebooks import NOTEBOOKS, SHIPPED, read
from tools.pages import write_site

NAMES = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
PAGES = ["index", *(path.stem for path in SHIPPED.values())]
PHONE = 390
DESKTOP = 1280

pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="no Chromium was found; install it, or name one with CHROMIUM=..."
)

# Each script lists what is wrong.
FAULTS = {
    "is wider than the window": """
        document.documentElement.scrollWidth > innerWidth ? ["the page"] : []""",
    "has text beyond its box": """
        [...document.querySelectorAll("pre, table, .formula, mjx-container[display]")]
            .filter(box => box.scrollWidth > box.clientWidth + 1
                        || box.scrollHeight > box.clientHeight + 1)
            .map(box => box.textContent.slice(0, 60))""",
    "scrolls up and down": """
        [...document.querySelectorAll("body *")]
            .filter(box => ["auto", "scroll"].includes(getComputedStyle(box).overflowY))
            .filter(box => box.scrollHeight > box.clientHeight)
            .map(box => box.textContent.slice(0, 60))""",
    "has lines that collide": """
        [...document.querySelectorAll(".formula")].filter(formula => {
            const parts = [...formula.querySelectorAll("mjx-container > svg")]
                .map(part => part.getBoundingClientRect());
            return parts.slice(1).some(
                (part, i) => part.left < parts[i].right - 2 && part.top < parts[i].bottom + 4);
        }).map(formula => formula.textContent.slice(0, 60))""",
    "is not typeset": """
        [...document.querySelectorAll(".text_cell_render p")]
            .filter(text => text.innerText.includes("$") || text.querySelector("[data-mjx-error]"))
            .map(text => text.innerText.slice(0, 60))""",
    "is not shown": """
        [...document.images].filter(image => !image.naturalWidth).map(image => image.alt)""",
}


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    from playwright.sync_api import sync_playwright

    site = tmp_path_factory.mktemp("site")
    write_site(site, {path.stem: read(path) for path in NOTEBOOKS.values()}, scorecard())
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=CHROMIUM).new_page()

        def visit(name, width):
            tab.set_viewport_size({"width": width, "height": 800})
            tab.goto((site / f"{name}.html").as_uri())
            tab.evaluate("MathJax.startup.promise")
            tab.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
            return tab

        yield visit


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_off_or_hidden(visit, name, width):
    tab = visit(name, width)
    found = {fault: tab.evaluate(script) for fault, script in FAULTS.items()}
    assert {fault: where for fault, where in found.items() if where} == {}


def test_a_phone_shows_a_whole_row_of_the_scorecard(visit):
    cells = visit("index", PHONE).locator("tbody tr").nth(1).locator("td").all()
    assert {"level 2", "5.418", "match", "5.417035804"} <= {cell.inner_text() for cell in cells}
    for box in (cell.bounding_box() for cell in cells):
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE


def test_a_table_that_must_scroll_keeps_the_names_of_its_rows(visit):
    table = visit("sales_history", 240).locator("table").first
    name = table.locator("td").first
    before = name.bounding_box()["x"]
    assert table.evaluate("table => { table.scrollLeft = 999; return table.scrollLeft }") > 0
    assert name.bounding_box()["x"] == pytest.approx(before, abs=1)


def test_the_reports_contents_lead_to_its_headings(visit):
    tab = visit("report", PHONE)
    links = tab.locator(".contents a").all()
    assert len(links) == tab.locator("h2, h3").count() > 5
    for link in links:
        link.click()
        assert tab.locator(":target").inner_text() == link.inner_text()
