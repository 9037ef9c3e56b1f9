"""Where the pages lead, and what the index says of the run."""

import platform
import subprocess
from urllib.request import urlopen

import pytest
import scipy
from bs4 import BeautifulSoup

from basestock.paper import scorecard
from tools import commit, pages
from tools.notebooks import NOTEBOOKS, read

from ..checkouts import broken_links
from ..helpers import ROOT
from .browser import PAGES


def parsed(site, stem):
    return BeautifulSoup((site / f"{stem}.html").read_text("utf-8"), "html.parser")


@pytest.mark.parametrize(
    ("stem", "neighbours"),
    [("method", ["example_5_1"]), ("report", ["example_6_2", "wider"])],
)
def test_the_foot_leads_to_the_neighbours_the_index_and_the_notebook(site, stem, neighbours):
    links = [link["href"] for link in parsed(site, stem).select("footer a")]
    assert links[:-1] == [*(f"{name}.html" for name in neighbours), "index.html"]
    assert urlopen(links[-1]).read() == (site / f"{stem}.ipynb").read_bytes()


@pytest.mark.parametrize("stem", PAGES)
def test_each_page_names_its_commit(site, stem):
    assert commit.commit() in parsed(site, stem).select_one(".origin").text


def test_no_link_is_broken(site):
    assert not broken_links(site)


def test_the_index_names_versions_but_no_path(site):
    text = parsed(site, "index").text
    assert f"Python {platform.python_version()}" in text and f"SciPy {scipy.__version__}" in text
    assert str(ROOT) not in text and "left out" not in text


def test_the_index_names_a_notebook_that_failed():
    passed = {path.stem: read(path) for path in NOTEBOOKS.values() if path.stem != "wider"}
    assert "left out:** `wider.ipynb`\n" in pages._index(passed, scorecard())


def test_only_the_checkouts_own_commit_is_named(monkeypatch, tmp_path):
    def git(*arguments):
        author = ["-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false"]
        return subprocess.check_output(["git", *author, *arguments], cwd=tmp_path, text=True)

    monkeypatch.setattr(commit, "ROOT", tmp_path)
    git("init", "--quiet")
    assert commit.commit() == ""
    git("commit", "--quiet", "--allow-empty", "--message=Start")
    name = f"commit {git('rev-parse', 'HEAD')[:12]}"
    assert commit.commit() == name
    (tmp_path / "unpacked").mkdir()
    (tmp_path / "unpacked/Makefile").touch()
    assert commit.commit() == f"{name} plus uncommitted changes"
    monkeypatch.setattr(commit, "ROOT", tmp_path / "unpacked")
    assert commit.commit() == ""
