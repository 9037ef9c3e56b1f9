"""Every relative link in the Markdown files leads to a file, and to a heading if it names one."""

import re
from urllib.parse import unquote, urlsplit

import mistune
import pytest
from bs4 import BeautifulSoup

from .helpers import ROOT

PLANNER = ROOT / "planner"
PAGES = [
    page
    for project in (ROOT, PLANNER)
    for pattern in ("*.md", "docs/*.md", "data/*.md")
    for page in sorted(project.glob(pattern))
]


def parsed(page):
    return BeautifulSoup(mistune.html(page.read_text("utf-8")), "html.parser")


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = parsed(page).find_all(re.compile(r"^h\d$"))
    return {re.sub(r"[^\w -]", "", each.text.lower()).replace(" ", "-") for each in headings}


def resolves(page, link):
    url = urlsplit(link)
    target = (page.parent / unquote(url.path)).resolve() if url.path else page
    is_in_deleted_planner = target.is_relative_to(PLANNER) and not (PLANNER / "README.md").exists()
    if url.scheme or is_in_deleted_planner:
        return True
    return target.exists() and (not url.fragment or unquote(url.fragment) in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_resolves(page):
    links = [tag.get("href") or tag["src"] for tag in parsed(page).select("[href], [src]")]
    assert [link for link in links if not resolves(page, link)] == []
