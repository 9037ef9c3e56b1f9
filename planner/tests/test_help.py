"""`help` names every argument of each public function and method."""

import inspect
import re

import pytest

from basestock.history import Plan, Plans, backtest, plan
from basestock.history.replay.report import Backtest

METHODS = [
    method
    for kind in (Plan, Plans, Backtest)
    for name, method in inspect.getmembers(kind, inspect.isfunction)
    if not name.startswith("_")
]


@pytest.mark.parametrize("public", [plan, backtest, *METHODS], ids=lambda each: each.__qualname__)
def test_each_argument_is_explained(public):
    prose = (public.__doc__ or "").partition(">>>")[0]
    assert prose
    for name in inspect.signature(public).parameters.keys() - {"self"}:
        assert re.search(rf"`{name}`|^ *(\w+, )?{name}(, \w+)?  ", prose, re.MULTILINE), name
