import json
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import power, solve
from basestock.cli import main
from basestock.files import data_file
from basestock.paper import EXAMPLES, compare, figures, paper_model, scorecard, scoring
from basestock.paper.examples import to_thousandths
from basestock.paper.published import published
from basestock.plots import styled

from ..helpers import ROOT


def test_the_data_holds_the_thirty_numbers():
    kinds = Counter(number.quantity for number in set(published()))
    assert kinds == {"level": 14, "limit": 2, "u": 12, "residual": 2}


def test_changing_any_last_digit_misses_that_number_and_moves_none_of_ours(monkeypatch):
    ours = [score.as_printed for score in scorecard().scores]

    def changed(number):
        digits, e, exponent = number.printed.partition("e")
        return replace(number, printed=f"{digits[:-1]}{(int(digits[-1]) + 1) % 10}{e}{exponent}")

    monkeypatch.setattr(scoring, "published", lambda section: [*map(changed, published(section))])
    card = scorecard()
    assert card.matched == 0
    assert [score.as_printed for score in card.scores] == ours
    assert main(["replicate"]) == 1


@pytest.mark.parametrize(
    "change", [{"holding_cost": 10}, {"demand": stats.expon(scale=5)}, {"pattern": power(0.5)}]
)
def test_published_values_apply_to_the_papers_model_alone(change):
    assert "no published values" in str(compare("5.1", replace(EXAMPLES["5.1"].model, **change)))


def test_the_figure_of_levels_plots_ours_and_the_papers():
    policy = solve(EXAMPLES["6.2"].model, 6)
    levels, limit, marks = figures.levels_to_limit("6.2", policy).axes[0].lines
    assert_allclose(levels.get_ydata(), policy.levels)
    assert limit.get_ydata()[0] == policy.limit
    assert_allclose(marks.get_ydata(), policy.levels[:3], atol=1e-3)
    other = solve(replace(policy.model, holding_cost=6), 6)
    assert len(figures.levels_to_limit("6.2", other).axes[0].lines) == 2


def test_the_plotted_curves_cross_zero_at_the_marked_levels():
    policy = solve(EXAMPLES["5.2"].model, 4)
    for level, axes in zip(policy.levels, figures.marginal_costs(policy).axes, strict=True):
        curve, dot = axes.lines[:2]
        assert dot.get_xdata()[0] == pytest.approx(level)
        assert np.interp(level, *curve.get_data()) == pytest.approx(0, abs=1e-4)


def test_no_marked_level_passes_the_limit_where_the_curve_rests_at_zero():
    policy = solve(replace(EXAMPLES["5.1"].model, holding_cost=0, purchase_cost=0), 4)
    marked = {axes.lines[1].get_xdata()[0] for axes in figures.marginal_costs(policy).axes}
    assert marked == {10}


@pytest.mark.parametrize(
    ("change", "periods", "title"),
    [
        ({}, 2, "rise towards"),
        ({}, 365, "rise to their"),
        ({}, 1, "still to come"),
        ({"purchase_cost": 0}, 8, "start at their limit"),
        ({"shortage_cost": 101, "holding_cost": 500, "discount": 0.1}, 8, "rise to their"),
    ],
)
def test_labels_are_true_and_neither_clip_nor_collide(change, periods, title):
    policy = solve(replace(EXAMPLES["6.2"].model, **change), periods)
    levels = figures.levels_to_limit("6.2", policy, other=policy)
    assert title in levels.axes[0].get_title("left")
    for figure in (levels, figures.marginal_costs(policy), figures.share_in_stock(policy)):
        with styled():
            figure.draw_without_rendering()
            boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends)]
        assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_levels_found_another_way_are_checked_against_both():
    levels = {name: solve(example.model, 4).levels for name, example in EXAMPLES.items()}
    assert "All 14" in str(scoring.check_levels(levels, 1e-5))
    with pytest.raises(AssertionError, match=r"level 1 of 6\.2"):
        scoring.check_levels(levels | {"6.2": levels["6.2"] + 2e-5}, 1e-5)


def test_the_examples_refuse_what_the_paper_excludes():
    with pytest.raises(ValueError, match="the paper assumes c < p"):
        paper_model(100, 5, 100, 0.95, demand=stats.expon(), pattern=power(1))
    with pytest.raises(ValueError, match="holding_cost"):
        paper_model(100, 0, 200, 1, demand=stats.expon(), pattern=power(1))


def test_the_plotted_stock_follows_the_pattern():
    t, stock = figures.stock_through_period(EXAMPLES["6.1"].model, 5).axes[1].lines[0].get_data()
    assert_allclose(stock, 5 - 8 * np.sqrt(t), atol=1e-12)


@pytest.mark.parametrize("replacement", [[], ["5.1,text,level,1,,1.795"]], ids=["lost", "repeated"])
def test_a_lost_row_of_the_published_numbers_is_no_full_score(monkeypatch, tmp_path, replacement):
    lines = data_file("published.csv").read_text().splitlines()
    lines[2:3] = replacement
    (tmp_path / "published.csv").write_text("\n".join(lines))
    monkeypatch.setattr("basestock.paper.published.data_file", tmp_path.joinpath)
    with pytest.raises(ValueError, match=r"section 5\.1 prints 16 numbers"):
        scorecard()
    assert main(["replicate"]) == 2


@pytest.fixture
def rewrite(monkeypatch, tmp_path):
    """Replace some text of the published numbers."""

    def rewrite(old, new):
        text = data_file("published.csv").read_text()
        assert old in text
        (tmp_path / "published.csv").write_text(text.replace(old, new), encoding="utf-8")
        monkeypatch.setattr("basestock.paper.published.data_file", tmp_path.joinpath)

    return rewrite


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("6.811,-2.360e-5", "6.81,-7.388e-5", r"line 11: .* u_2\(6.810\) is on line 10 too"),
        ("level,4,,7.041", "level,5,,7.044", "line 5: section '5.1' of the paper prints no"),
        ("6.2,text,limit", "6.3,text,limit", "line 31: section '6.3'"),
        (",,34.045", ",,", "line 30: level 3 must be a number, not ''"),
        (",,34.045", ",,nan", "line 30: level 3 must be a number"),
        (",,34.045", ",,34,045", "line 30: it has 7 cells, not 6"),
        (",", ";", "line 1: the headings must be"),
    ],
)
def test_a_bad_row_is_named_by_its_line(rewrite, old, new, cause):
    rewrite(old, new)
    with pytest.raises(ValueError, match=f"data/published.csv, {cause}"):
        published()


@pytest.mark.parametrize(
    ("old", "new"),
    [("section,", "\ufeffsection,"), (",36.010,", ",36.01,"), ("43.412\n", "43.412\n,,,,,\n")],
)
def test_a_spreadsheets_way_of_saving_changes_nothing(rewrite, old, new):
    before = published()
    rewrite(old, new)
    assert published() == before


def test_a_number_that_cannot_be_computed_is_missed(monkeypatch, capsys):
    monkeypatch.setattr(scoring, "marginals", lambda *arguments: 1 / 0)
    card = scorecard()
    assert card.matched == 4 and len(card.errors) == 26  # the limits and residuals need no curve
    assert main(["replicate", "--json"]) == 1
    output = capsys.readouterr()
    assert json.loads(output.out)["numbers"][0]["computed"] is None
    assert "ZeroDivisionError" in output.err


def test_each_row_shows_the_value_that_was_rounded():
    for _, _, paper, rounded, _, ours, rule in scorecard().rows:
        if "digits" in rule:
            assert float(f"{float(ours):.3e}") == float(rounded) == float(paper)
        else:
            assert str(to_thousandths(float(ours), rule)) == rounded


def test_the_readme_has_the_headlines_conditions():
    _, _, conditions = scoring.headline(scorecard()).partition(", ")
    assert "d = 10" in conditions and "8 of the 30 miss" in conditions
    assert conditions in " ".join((ROOT / "README.md").read_text("utf-8").split())


@pytest.mark.parametrize(
    ("section", "change", "title"),
    [
        ("5.2", {}, "Example 5.2: the levels"),
        ("5.2", {"demand": stats.gamma(2, scale=10), "pattern": power(2)}, "The levels"),
        ("5.2", {"holding_cost": 9}, "The levels"),
        ("7.1", {"demand": stats.gamma(2, scale=10)}, "Example 7.1: the levels"),
    ],
)
def test_no_other_model_is_titled_as_one_of_the_papers(section, change, title):
    policy = solve(replace(EXAMPLES["5.2"].model, **change), 6)
    assert figures.levels_to_limit(section, policy).axes[0].get_title("left").startswith(title)


def test_a_section_that_the_paper_lacks_is_compared_with_nothing():
    model = EXAMPLES["5.1"].model
    assert "no Example 7.1: no published values" in str(compare("7.1", model))
    with pytest.raises(TypeError, match="must be text"):
        compare(5.1, model)
