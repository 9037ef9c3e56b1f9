"""Copies of this checkout, which tests change and run make in."""

import os
import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup

from tools.notebooks import ADDED, read

from .helpers import ROOT


def copy_checkout(folder):
    """Without the notebooks that a reader has added."""
    folder /= "br{x} y"  # papermill would take the braces for a parameter
    for name in ("src", "data", "tools", "notebooks", "figures"):
        shutil.copytree(ROOT / name, folder / name)
    for path in ADDED:
        (folder / "notebooks" / path.name).unlink()
    shutil.copy(ROOT / "Makefile", folder)
    return folder


def make(folder, *arguments, **variables):
    """The environment is this checkout's, so it is up to the Makefile to run the copy's code."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "PYTEST"))}
    result = subprocess.run(
        ["make", "ACTIVE=1", f"PYTHON={sys.executable}", *arguments],
        cwd=folder,
        env=environment | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    return result.returncode, result.stdout


def edit(path, old, new):
    content = path.read_text(encoding="utf-8")
    assert old in content
    path.write_text(content.replace(old, new), encoding="utf-8")


def write_notebook(path, *code):
    cells = [nbformat.v4.new_code_cell(source) for source in code]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def make_quick(folder, but=()):
    """Leave each notebook its prose and one cell of code, for tests that are about the others."""
    for path in (folder / "notebooks").glob("*.ipynb"):
        if path.stem not in but:
            notebook = read(path)
            notebook.cells[1:] = [nbformat.v4.new_code_cell("pass"), notebook.cells[-1]]
            nbformat.write(notebook, path)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def broken_links(folder):
    """The links of the folder's pages and notebooks that do not lead to a file inside it."""
    links = []
    for path in folder.glob("*.html"):
        page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
        links += [tag.get("href") or tag["src"] for tag in page.select("[href], [src]")]
    assert links
    for path in folder.glob("*.ipynb"):
        prose = " ".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
        links += re.findall(r"\]\((\S+?)\)", prose)
    files = {unquote(link) for link in links if not link.startswith(("#", "data:"))}
    return {file for file in files if ".." in file or not (folder / file).is_file()}
