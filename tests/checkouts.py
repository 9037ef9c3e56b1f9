"""Copies of this checkout, which tests change and run make in."""

import os
import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup

from tools.notebooks import ADDED, code_cells, read

from .helpers import ROOT


def copy_checkout(folder):
    """Without the notebooks that a reader has added."""
    folder /= "br{x} y"  # papermill would take the braces for a parameter
    for name in ("src", "data", "tools", "notebooks", "figures"):
        shutil.copytree(ROOT / name, folder / name)
    for path in ADDED:
        (folder / "notebooks" / path.name).unlink()
    shutil.copy(ROOT / "Makefile", folder)
    if (ROOT / ".matplotlib_cache").exists():  # which takes a second to build
        shutil.copytree(ROOT / ".matplotlib_cache", folder / ".matplotlib_cache")
    return folder


def start_make(folder, *arguments, process_group=None, **variables):
    """The environment is this checkout's, so it is up to the Makefile to run the copy's code."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "PYTEST"))}
    for name in ("NOTEBOOK", "PARAMS", "COLLECT"):
        environment.pop(name, None)
    return subprocess.Popen(
        ["make", "ACTIVE=1", f"PYTHON={sys.executable}", *arguments],
        cwd=folder,
        env=environment | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=process_group,
    )


def make(folder, *arguments, **variables):
    with start_make(folder, *arguments, **variables) as process:
        output, _ = process.communicate()
    return process.returncode, output


def edit(path, old, new):
    content = path.read_text(encoding="utf-8")
    assert old in content
    path.write_text(content.replace(old, new), encoding="utf-8")


def write_notebook(path, *code, parameters="", tags=()):
    """A notebook that names no kernel. `tags` has a cell's number and a tag in each pair."""
    cells = [nbformat.v4.new_code_cell(source) for source in code]
    for number, tag in tags:
        cells[number].metadata["tags"] = [tag]
    if parameters:
        cells.insert(0, nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def make_quick(folder, but=()):
    """Leave each notebook its prose and one cell, which shows the evidence that it had stored.

    That is for tests that are about the other notebooks.
    """
    for path in (folder / "notebooks").glob("*.ipynb"):
        if path.stem not in but:
            notebook = read(path)
            outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
            shown = [out.metadata for out in outputs if "basestock" in out.get("metadata", {})]
            code = f"display(0, metadata={shown[0]})" if shown else "pass"
            notebook.cells[1:] = [nbformat.v4.new_code_cell(code), notebook.cells[-1]]
            nbformat.write(notebook, path)


def last_screen(output):
    return "\n".join(output.splitlines()[-40:])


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
