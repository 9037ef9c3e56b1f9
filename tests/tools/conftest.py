import tempfile
from pathlib import Path

import pytest

from basestock.paper import scorecard
from tools.notebooks import BUILD, NOTEBOOKS, read
from tools.pages import write_site

from ..checkouts import copy_checkout
from .browser import CHROMIUM


@pytest.fixture
def copy(tmp_path):
    return copy_checkout(tmp_path)


@pytest.fixture(scope="session")
def readable():
    """A folder that any Chromium can use. One from snap has a /tmp of its own."""
    BUILD.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        yield Path(folder)


@pytest.fixture(scope="session")
def site(readable):
    (folder := readable / "site").mkdir()
    write_site(folder, {path.stem: read(path) for path in NOTEBOOKS.values()}, scorecard(), {})
    return folder


@pytest.fixture(scope="module")
def visit(readable, site):
    """Open a page in a real browser, with its folds open."""
    if not CHROMIUM:
        pytest.skip("no Chromium was found; install it, or name one with CHROMIUM=...")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, downloads_path=readable)
        tab = browser.new_page()

        def visit(name, width, folder=site):
            tab.set_viewport_size({"width": width, "height": 800})
            tab.goto((folder / f"{name}.html").as_uri())
            tab.evaluate("MathJax.startup.promise")
            tab.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
            return tab

        yield visit
