"""A quick part of `make bench`: random exports whose true sales are known."""

import pytest

from benchmarks.exports.judging import LAYOUTS, verdict_on, written


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_export_is_misread(layout, tmp_path):
    verdicts = [verdict_on(*written(layout, 1, number, tmp_path)) for number in range(6)]
    assert verdicts == ["right"] * 6


def test_a_lost_unit_is_noticed(tmp_path):
    path, export = written("pivot", 1, 0, tmp_path)
    export.truth[next(iter(export.truth))] += 1
    assert verdict_on(path, export) == "wrong"
