"""`help` names every argument of each public function and class."""

import inspect
import re

import pytest

import basestock
from basestock.lost_sales import LostSales

FUNCTIONS = [
    *(getattr(basestock, name) for name in ("solve", "simulate", "power", "from_shares", "Model")),
    basestock.expected_cost,
    LostSales,
]
METHODS = [
    method
    for kind in (basestock.Policy, LostSales)
    for name, method in inspect.getmembers(kind, inspect.isfunction)
    if not name.startswith("_")
]


@pytest.mark.parametrize("public", FUNCTIONS + METHODS, ids=lambda each: each.__qualname__)
def test_each_argument_is_explained(public):
    prose = (public.__doc__ or "").partition(">>>")[0]
    assert prose
    for name in inspect.signature(public).parameters.keys() - {"self"}:
        assert re.search(rf"`{name}`|^ *(\w+, )?{name}(, \w+)?  ", prose, re.MULTILINE), name


def test_the_package_lists_its_names_before_they_are_loaded():
    assert set(basestock.__all__) <= set(dir(basestock))
    assert not hasattr(basestock, "solved")
