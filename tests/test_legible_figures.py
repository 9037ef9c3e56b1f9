"""Every figure can be read in grey, and says in words what it shows."""

import re
from functools import cache

import numpy as np
import pytest
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from scipy import stats

from basestock import plots, solve
from basestock.paper import EXAMPLES, figures, report_figures
from tools.notebooks import SHIPPED, read

from .helpers import model

SWEEP = {f"{n}, 0.95, 1000{n % 10}": [n, n + 1] for n in range(10, 46)}


def curves_to_theta():
    z = np.linspace(0, 1, 11)
    return figures.curves_to_theta(z, z, [z + 0.3, z + 0.2, z + 0.1], [0.6, 0.7, 0.8], 0.9)


def levels_to_limit():
    rush, even = (solve(EXAMPLES[section].model, 5) for section in ("6.1", "5.1"))
    return figures.levels_to_limit("6.1", rush, other=even)


# How to draw each figure, and words that its description must have for these arguments.
FIGURES = {
    "stock": (lambda: figures.stock_through_period(model(), 7), "A stock of 7"),
    "share": (lambda: figures.share_in_stock(solve(model(), 1)), "the limit, 36.011"),
    "theta": (curves_to_theta, "w₂ meets θ at level 3, 0.8000"),
    "curves": (lambda: figures.marginal_costs(solve(model(), 2)), "the limit, 36.0107"),
    "marks": (lambda: figures.marginal_costs(solve(model(stats.poisson(6)), 2)), "the limit, 7"),
    "levels": (levels_to_limit, "from 2.8432 with 1 left to 7.7914 with 5"),
    "sweep": (lambda: figures.levels_of_sweep(SWEEP, "h, α, p"), "between 10 and 46"),
    "lines": (lambda: plots.lines([1], {str(n): [n] for n in range(5)}, "", "n"), "between 4"),
    "simulation": (lambda: report_figures.simulated_costs("5.1", 2, 400), "level is 5.417"),
    "errors": (report_figures.error_propagation, "at most 16 times"),
    "examples": (report_figures.four_examples, "6.2 from 8.06 towards 43.4"),
    "sensitivity": (lambda: report_figures.sensitivity("6.1"), "falls with the holding cost"),
}


@cache
def drawn(name):
    draw, _ = FIGURES[name]
    return draw()


def without_colour(handle):
    """What tells an entry of a legend from the others, apart from its colour."""
    if isinstance(handle, Line2D):
        return handle.get_marker(), handle.get_fillstyle(), handle.get_linestyle()
    return handle.get_hatch()


@pytest.mark.parametrize("name", FIGURES)
def test_no_two_entries_of_a_legend_differ_by_colour_alone(name):
    legends = drawn(name).findobj(Legend)
    assert legends
    for legend in legends:
        looks = [without_colour(handle) for handle in legend.legend_handles]
        assert len(set(looks)) == len(looks) > 0


@pytest.mark.parametrize("name", FIGURES)
def test_each_figure_says_what_it_shows(name):
    _, words = FIGURES[name]
    assert words in plots.alt_text(drawn(name))


def test_a_sweep_of_one_period_has_no_dashes_and_still_tells_36_apart():
    lines = drawn("sweep").axes[0].lines
    assert len({(line.get_marker(), line.get_fillstyle()) for line in lines}) == 36


@pytest.mark.parametrize(
    "title", ["Example 5.1", "A shop that pays $5 to hold and $200 to owe, " * 4, "W" * 90]
)
def test_a_sweeps_title_wraps_and_nothing_is_clipped(title):
    figure = figures.levels_of_sweep(SWEEP, "h, α, p", title=title)
    (axes,) = figure.axes
    assert "".join(axes.get_title("left").split()) == "".join(title.split())
    with plots.styled():
        figure.draw_without_rendering()
        boxes = [part.get_tightbbox() for part in (axes, *figure.legends)]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not boxes[0].overlaps(boxes[1])


@pytest.mark.parametrize("name", SHIPPED)
def test_no_page_points_to_a_part_of_a_figure_by_its_colour(name):
    cells = read(SHIPPED[name]).cells
    prose = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.findall(r"\b(?:blue|red|green|orange|pink|grey)\b", prose)
