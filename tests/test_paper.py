from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import power, solve
from basestock.cli import main
from basestock.paper import EXAMPLES, compare, figures, scorecard, scoring
from basestock.paper.published import published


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
    lines = figures.marginal_curves(policy).axes[0].lines
    for level, curve, dot in zip(policy.levels, lines[::2], lines[1::2], strict=False):
        assert dot.get_xdata()[0] == pytest.approx(level)
        assert np.interp(level, *curve.get_data()) == pytest.approx(0, abs=1e-4)


def test_the_plotted_stock_follows_the_pattern():
    t, stock = figures.stock_through_period(EXAMPLES["6.1"].model, 5).axes[1].lines[0].get_data()
    assert_allclose(stock, 5 - 8 * np.sqrt(t), atol=1e-12)
