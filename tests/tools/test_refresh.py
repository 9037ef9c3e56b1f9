"""A refresh loses nothing: no edit, and no other notebook's figure."""

import shutil

import nbformat
import numpy as np
import pytest
from matplotlib.image import imread, imsave

from tools import figures
from tools.notebooks import read
from tools.storing import write_all

from ..checkouts import contents, edit, make, make_quick, write_notebook

DRAW = """from matplotlib.figure import Figure
from basestock.plots import show
show(Figure(figsize=(1, 1), facecolor="red"), "pic")"""


def committed(checkout):
    return contents(checkout / "figures") | contents(checkout / "notebooks")


def test_an_edit_that_is_saved_during_a_refresh_is_kept(copy):
    saves = "import shutil\n_ = shutil.copy('../edited.ipynb', 'mine.ipynb')"
    write_notebook(copy / "notebooks/mine.ipynb", saves, DRAW)
    write_notebook(copy / "edited.ipynb", "'an hour of work'")
    status, output = make(copy, "refresh", "NOTEBOOK=mine")
    assert status and "mine.ipynb was edited during the run, so it was not refreshed" in output
    assert read(copy / "notebooks/mine.ipynb") == read(copy / "edited.ipynb")
    assert not (copy / "figures/pic.png").exists()


def test_nothing_is_stored_or_passes_while_the_scorecard_fails(copy):
    write_notebook(copy / "notebooks/mine.ipynb", "pass")
    edit(copy / "notebooks/mine.ipynb", '"execution_count": null', '"execution_count": 1')
    edit(copy / "src/basestock/algorithm.py", "model.discount * integral", "integral")
    before = committed(copy)
    for target in ("refresh", "check"):
        status, output = make(copy, target, "NOTEBOOK=mine")
        assert status and "level 2 is 5.377, not 5.418" in output
    assert committed(copy) == before


def test_a_replication_that_cannot_write_a_figure_fails_and_changes_none(copy):
    make_quick(copy)
    write_notebook(copy / "notebooks/mine.ipynb", DRAW, DRAW.replace('"pic"', '"z"'))
    (copy / "figures/pic.png").write_bytes(b"old")
    (copy / "figures/z.png").mkdir()
    before = committed(copy)
    status, output = make(copy, "replicate")
    assert status and "z.png" in output and committed(copy) == before
    assert "replication failed" in make(copy, "summary")[1] and not (copy / "build/site").exists()


def test_files_are_written_together_or_not_at_all(tmp_path):
    old, new, link, folder = (tmp_path / name for name in ("old", "new", "link", "folder"))
    old.write_bytes(b"before")
    link.symlink_to(old)
    folder.mkdir()
    before = contents(tmp_path)
    with pytest.raises(OSError, match="folder"):
        write_all({link: b"after", new: b"after", folder: b"after"})
    assert contents(tmp_path) == before
    write_all({link: b"after", new: b"after"})
    assert contents(tmp_path) == dict.fromkeys([old, new, link], b"after") and link.is_symlink()


class Study:
    """A reader's notebooks, whose pictures are each one shade of grey. No kernel runs."""

    def __init__(self, root, monkeypatch):
        self.root = root
        self.monkeypatch = monkeypatch
        monkeypatch.setattr(figures, "FIGURES", root / "figures")

    def path(self, stem):
        return self.root / f"{stem}.ipynb"

    def run(self, refresh=True, name="pic", **shades):
        scratch = self.root / "scratch"
        shutil.rmtree(scratch, ignore_errors=True)
        for stem, shade in shades.items():
            if not self.path(stem).exists():
                write_notebook(self.path(stem), DRAW)
            (scratch / stem).mkdir(parents=True)
            imsave(scratch / stem / f"{name}.png", np.full((5, 5, 3), shade, np.uint8))
        self.monkeypatch.setattr(figures, "ADDED", sorted(self.root.glob("*.ipynb")))
        named = figures.name_figures(scratch, list(shades))
        for stem, drawn in named.items():
            write_all(figures.changed_figures(drawn))
            if refresh:
                notebook = read(self.path(stem))
                figures.note_figures(self.path(stem), notebook, drawn)
                nbformat.write(notebook, self.path(stem))
        figures.report_undrawn(named)
        kept = (self.root / "figures").iterdir()
        return {file.stem: round(imread(file)[0, 0, 0] * 255) for file in kept}


@pytest.fixture
def study(tmp_path, monkeypatch):
    return Study(tmp_path, monkeypatch)


@pytest.mark.parametrize("other", ["mine-Copy1", "a", "zebra"])
@pytest.mark.parametrize("is_duplicate", [True, False])
@pytest.mark.parametrize("was_refreshed", [True, False])
def test_a_figure_stays_with_its_notebook(study, capsys, other, is_duplicate, was_refreshed):
    study.run(mine=10, refresh=was_refreshed)
    if is_duplicate:
        shutil.copy(study.path("mine"), study.path(other))
    assert study.run(**{other: 50}) == {"pic": 10, f"{other}_pic": 50}
    assert study.run(mine=10, **{other: 90}) == {"pic": 10, f"{other}_pic": 90}
    assert study.run(mine=130) == {"pic": 130, f"{other}_pic": 90}
    assert not capsys.readouterr().out


def test_an_unchanged_duplicate_does_not_take_the_name(study):
    study.run(mine=10)
    shutil.copy(study.path("mine"), study.path("a"))
    assert study.run(a=10) == {"pic": 10, "a_pic": 10}


def test_a_damaged_notebook_keeps_its_figure(study):
    study.run(mine=10)
    edit(study.path("mine"), '"cells"', '\n<<<<<<< HEAD\n"cells"')
    assert study.run(other=50) == {"pic": 10, "other_pic": 50}


def test_a_renamed_notebook_keeps_its_figure(study):
    study.run(mine=10)
    study.path("mine").rename(study.path("thesis"))
    assert study.run(thesis=50) == {"pic": 50}


def test_a_figure_that_is_drawn_no_more_is_named_and_kept(study, capsys):
    study.run(mine=10, other=50)
    assert study.run(mine=90, name="new") == {"pic": 10, "other_pic": 50, "new": 90}
    assert capsys.readouterr().out == "note: no notebook draws figures/pic.png any more\n"
    assert study.run(other=130) == {"pic": 10, "other_pic": 130, "new": 90}


def test_a_picture_that_a_notebook_only_shows_is_neither_replaced_nor_named(study, capsys):
    study.run(gone=10)
    study.path("gone").unlink()
    write_notebook(study.path("album"), "Image('../figures/pic.png')")
    assert study.run(mine=50) == {"pic": 10, "mine_pic": 50} and not capsys.readouterr().out


@pytest.mark.parametrize("length", [0, 7, 20, 45, 120, 150])
def test_a_damaged_picture_is_drawn_again(study, length):
    study.run(mine=10)
    picture = study.root / "figures/pic.png"
    picture.write_bytes(picture.read_bytes()[:length])
    assert study.run(mine=10) == {"pic": 10}


@pytest.mark.parametrize(("shade", "kept"), [(11, 10), (50, 50)])
def test_a_figure_is_not_replaced_for_a_faint_change(study, shade, kept):
    study.run(mine=10)
    assert study.run(mine=shade) == {"pic": kept}
