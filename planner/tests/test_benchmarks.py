"""The VN2 sales are not in the project, so the benchmarks take them from a folder."""

import runpy
import sys

import pytest

from benchmarks import vn2


def test_without_a_folder_a_benchmark_says_what_it_skipped(monkeypatch, capsys):
    monkeypatch.delenv("VN2", raising=False)
    monkeypatch.delitem(sys.modules, "benchmarks.long_tail", raising=False)
    runpy.run_module("benchmarks.long_tail", run_name="__main__")
    (line,) = capsys.readouterr().out.strip().splitlines()
    assert line.startswith("Skipped the long tail") and "VN2=FOLDER" in line


def test_a_folder_must_have_both_files(monkeypatch, tmp_path):
    monkeypatch.setenv("VN2", str(tmp_path))
    (tmp_path / vn2.SALES).touch()
    with pytest.raises(SystemExit, match=vn2.IN_STOCK):
        vn2.given_folder()
    (tmp_path / vn2.IN_STOCK).touch()
    assert vn2.given_folder() == tmp_path
