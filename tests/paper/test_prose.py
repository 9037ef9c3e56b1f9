"""The figures in the prose are the ones that are checked.

A page's `as_stated` compares a phrase's figures with computed values when the page runs. These
tests tie each phrase to the prose, and look for figures that no phrase has.
"""

import ast
import re

import pytest

from basestock import expected_cost, solve
from basestock.paper import EXAMPLES, as_stated, scorecard
from basestock.paper.published import printed, published
from tools import pages
from tools.folders import write_folder
from tools.notebooks import SHIPPED, read

from ..helpers import ROOT

README = (ROOT / "README.md").read_text("utf-8")
FIGURE = re.compile(r"\d+(?:\.\d+)?%|\d+\.\d+")
SECTION_OR_EQUATION = re.compile(r"[2-7]\.[1-9]|3\.1[01]")
# These are what a page puts in, and not what it finds.
INPUTS = {"history": ["0.97", "1.645", *3 * ["0.3", "0.995"]]}  # the costs, and two commands


def without(phrase, prose):
    """The prose with this phrase cut out. It must stand there exactly once."""
    assert "{" in phrase, f"{phrase!r} needs its words, with the figure in braces"
    words = re.escape(re.sub("[{}]", "", phrase)).replace(r"\ ", r"\s")
    rest, count = re.subn(rf"(?<![\w.-]){words}(?!\w|\.\d)", "", prose)
    assert count == 1, f"{phrase!r} stands {count} times in the prose"
    return rest


def phrases(code):
    calls = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call))
    return [call.args[0].value for call in calls if getattr(call.func, "id", "") == "as_stated"]


def unchecked_figures(cells):
    """Cut each checked phrase out of the nearest prose above it, and list the figures left."""
    prose = []
    for cell in cells:
        if cell.cell_type == "markdown":
            prose.append(cell.source)
            continue
        for phrase in phrases(cell.source):
            prose[-1] = without(phrase, prose[-1])
    figures = FIGURE.findall(" ".join(prose))
    return [figure for figure in figures if not SECTION_OR_EQUATION.fullmatch(figure)]


@pytest.mark.parametrize("name", SHIPPED)
def test_each_decimal_and_percentage_is_checked_in_its_own_phrase(name):
    assert sorted(unchecked_figures(read(SHIPPED[name]).cells)) == sorted(INPUTS.get(name, []))


@pytest.mark.parametrize("name", SHIPPED)
def test_a_cell_of_checks_says_what_it_is_and_its_page_says_so_once(name, tmp_path):
    notebook = read(SHIPPED[name])
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    tagged = [cell for cell in code if "checks" in cell.metadata.get("tags", [])]
    for cell in [*tagged, *(cell for cell in code if phrases(cell.source))]:
        assert re.match(r"# (Set-up, and c|C)hecks on the text above", cell.source)
    write_folder(tmp_path, {"page": notebook}, index=None)
    page = (tmp_path / "page.html").read_text("utf-8")
    assert page.lower().count("checks on the text above") == len(tagged) > 0


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("report", "8 of the 30", "3 of the 30"),
        ("report", "8 of the 30", "18 of the 30"),
        ("report", "Three formulas", "Nine formulas"),
        ("5.1", "Why 5.418", "Why 5.481"),
        ("5.2", "28.073", "28.730"),
        ("6.2", "less than 5%", "less than 1%"),
    ],
)
def test_a_changed_figure_is_noticed(name, old, new):
    cells = read(SHIPPED[name]).cells
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(old, new)
    with pytest.raises(AssertionError, match="stands 0 times"):
        unchecked_figures(cells)


@pytest.mark.parametrize(
    ("figure", "right", "wrong"),
    [("7.04", 7.043, 7.046), ("23%", 0.234, 0.236), ("{Six}", 6, 5), ("{2.7e-5}", 2.67e-5, 2.7e-6)],
)
def test_a_figure_is_compared_to_its_last_digit(figure, right, wrong):
    as_stated(figure, right)
    with pytest.raises(AssertionError, match="the page says"):
        as_stated(figure, wrong)


@pytest.mark.parametrize("section", EXAMPLES)
def test_the_readmes_table_has_the_published_levels(section):
    (row,) = [line for line in README.splitlines() if line.startswith(f"| [Example {section}]")]
    levels = [number.printed for number in published(section) if number.quantity == "level"]
    assert row.endswith(f"| {', '.join(levels)} |")


def test_the_figures_in_the_readme_and_on_the_first_page():
    policy = solve(EXAMPLES["5.1"].model, 4)
    level = printed("5.1", "level 2")
    root = policy.levels[1]
    flat = expected_cost(policy.model, [7] * 4, stock=2)
    kinds = [number.quantity for number in published()]
    stated = {
        "All {30} numerical results": [len(kinds)],
        "For the {16} that are levels or bounds": [kinds.count("level") + kinds.count("limit")],
        "| All {14} |": [kinds.count("level")],
        "prints {5.418}, the root is {5.41704}: {5.418} is the upper end": [level, root, level],
        "gets {5.41704}. Then `paper.compare` rounds that up to {5.418}": [root, level],
        "policy.levels  # {1.7950}, {5.4170}, {6.8115}, {7.0402}": policy.levels,
        "order_quantity({2.0})  # {5.0402}": [2, policy.order_quantity(2)],
        "expected_cost({2.0})  # {1743.62}": [2, policy.expected_cost(2)],
        "[7, 7, 7, 7], stock={2.0})  # {1975.56}": [2, flat],
    }
    rest = README.replace("policy.order", "order").replace("policy.expected", "expected")
    for phrase, values in stated.items():
        as_stated(phrase, *values)
        rest = without(phrase, rest)
    phrase = "why {5.41704} appears as {5.418}"
    as_stated(phrase, root, level)
    without(phrase, pages._index({}, scorecard()))
