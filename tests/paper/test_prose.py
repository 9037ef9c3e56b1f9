"""Each figure in the prose is the computed one, and a changed one is noticed."""

import re
from dataclasses import replace
from functools import cache

import pytest

from basestock import expected_cost, power, solve
from basestock.paper import EXAMPLES, scorecard
from basestock.paper.published import published
from tools import pages
from tools.notebooks import SHIPPED

from ..helpers import ROOT
from .pages import prose_of
from .phrases import BRACED, NUMBER_WORDS, as_stated, figures_in, without, words_of
from .stated import STATED, printed

README = (ROOT / "README.md").read_text("utf-8")


@cache
def stated(name):
    return list(STATED[name]())


def check(prose, phrases):
    for phrase, *values in phrases:
        as_stated(phrase, *values)
        prose = without(phrase, prose)
    assert not figures_in(prose), f"stated.py has no phrase for {figures_in(prose)}"


def changed(phrase):
    """The phrase with each of its figures in turn one off in the last digit."""
    for match in BRACED.finditer(phrase):
        figure = match[1]
        if figure.isalpha():
            other = NUMBER_WORDS[NUMBER_WORDS.index(figure.lower()) - 1]
        else:
            other = re.sub(r"\d(?=e|%|$)", lambda last: str(int(last[0]) ^ 1), figure, count=1)
        yield phrase[: match.start(1)] + other + phrase[match.end(1) :]


@pytest.mark.parametrize("name", SHIPPED)
def test_each_figure_in_the_prose_is_the_computed_one(name):
    check(prose_of(name), stated(name))


@pytest.mark.parametrize("name", SHIPPED)
def test_each_figure_fails_if_it_is_changed_on_the_page_or_in_its_phrase_too(name):
    prose = prose_of(name)
    for phrase, *values in stated(name):
        assert words_of(phrase) in prose
        for wrong in changed(phrase):
            with pytest.raises(AssertionError, match="stands 0 times"):
                check(prose.replace(words_of(phrase), words_of(wrong)), stated(name))
            with pytest.raises(AssertionError, match="but it is"):
                as_stated(wrong, *values)


@pytest.mark.parametrize("figure", ["7", "3.2", "0.5", "12%", "1,000", "$d = 12$", "$10^{-3}$"])
def test_a_new_figure_needs_a_phrase(figure):
    with pytest.raises(AssertionError, match="no phrase"):
        check(f"In Example 5.1, $w_2$ of (3.7) rises to {figure} at level 3.", [])


@pytest.mark.parametrize(
    ("figure", "right", "wrong"),
    [
        ("{7.04}", 7.043, 7.046),
        ("{23%}", 0.234, 0.236),
        ("{Six}", 6, 5),
        ("{2.7e-5}", 2.67e-5, 2.7e-6),
    ],
)
def test_a_figure_is_compared_to_its_last_digit(figure, right, wrong):
    as_stated(figure, right)
    with pytest.raises(AssertionError, match="but it is"):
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
    textbook = solve(replace(policy.model, pattern=power(0)), 4)
    priced = expected_cost(policy.model, textbook, stock=2)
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
        "textbook, stock={2.0})  # {1916.15}": [2, priced],
    }
    rest = README.replace("policy.order", "order").replace("policy.expected", "expected")
    for phrase, values in stated.items():
        as_stated(phrase, *values)
        rest = without(phrase, rest)
    phrase = "why {5.41704} appears as {5.418}"
    as_stated(phrase, root, level)
    without(phrase, pages._index({}, scorecard()))
