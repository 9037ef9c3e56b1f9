"""The site on a screen, opened from the disk: at the widths of two phones and a desktop."""

import io

import numpy as np
import pytest
from matplotlib.image import imread

from .browser import PAGES

SMALL_PHONE = 360
PHONE = 390
DESKTOP = 1280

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


@pytest.mark.parametrize("width", [SMALL_PHONE, PHONE, DESKTOP])
@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_off_or_hidden(visit, name, width):
    tab = visit(name, width)
    found = {fault: tab.evaluate(script) for fault, script in FAULTS.items()}
    assert {fault: where for fault, where in found.items() if where} == {}


def test_the_first_screen_of_the_index_says_where_to_start(visit):
    box = visit("index", DESKTOP).locator("a[href='method.html']").first.bounding_box()
    assert box["y"] + box["height"] < 800


def test_a_phone_shows_a_whole_row_of_the_scorecard(visit):
    cells = visit("index", PHONE).locator("tbody tr").nth(1).locator("td").all()
    assert {"level 2", "5.418", "match", "5.417035804"} <= {cell.inner_text() for cell in cells}
    for box in (cell.bounding_box() for cell in cells):
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE


def test_a_table_that_must_scroll_keeps_the_names_of_its_rows(visit):
    table = visit("report", 240).locator("table").first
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


@pytest.mark.parametrize("name", ["method", "report"])
def test_the_notebook_is_downloaded_and_not_shown(visit, site, name):
    tab = visit(name, DESKTOP)
    with tab.expect_download() as download:
        tab.get_by_text("Download this notebook").click()
    assert download.value.suggested_filename == f"{name}.ipynb"
    assert download.value.path().read_bytes() == (site / f"{name}.ipynb").read_bytes()


@pytest.mark.parametrize("preference", ["dark", "light"])
def test_a_formula_can_be_read_under_forced_dark_mode(visit, preference):
    """Chromium leaves the page light only if the reader also prefers dark pages."""
    tab = visit("method", DESKTOP)
    tab.emulate_media(color_scheme=preference)
    browser = tab.context.new_cdp_session(tab)
    browser.send("Emulation.setAutoDarkModeOverride", {"enabled": True})
    picture = tab.locator("mjx-container[display]").first.screenshot()
    browser.send("Emulation.setAutoDarkModeOverride", {"enabled": False})
    brightness = imread(io.BytesIO(picture))[..., :3].mean(axis=2)
    assert np.ptp(brightness) > 0.7
    assert preference == "light" or np.median(brightness) > 0.95
