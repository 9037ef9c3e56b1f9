"""How a warning's scope decides its line, and that callers get plain strings."""

import pickle

import pytest

from basestock.history import backtest
from basestock.history.warnings.warning import PlanWarning, Scope, merged_warnings

from ..helpers import DAYS, TEA_AND_RICE, csv_text, plan_csv, tea_csv


@pytest.mark.parametrize(
    ("scope", "lines"),
    [
        (Scope.FILE, ["high by 1"]),
        (Scope.SHARED, ["2 of 3 products (tea, rice): high. For tea: by 1"]),
        (Scope.PRODUCT, ["2 of 3 products (tea, rice): high. For tea: by 1"]),
    ],
)
def test_like_warnings_share_a_line(scope, lines):
    one, other = (PlanWarning(scope, f"high by {n}", "high", f"by {n}") for n in (1, 2))
    assert merged_warnings([("tea", [one]), ("rice", [other]), ("oil", [])]) == lines


def test_callers_get_plain_strings(save):
    rows = [*TEA_AND_RICE, (DAYS[3], "TEA", 1), (DAYS[3], "oil", -1), (DAYS[4], "oil", 2)]
    content = csv_text("date,sku,qty", rows)
    plans = plan_csv(content, period="week", by="sku")
    replay = backtest(save(content), period="day", by="sku", service=0.9, stock=1)
    for result in (plans, *plans, replay):
        assert {type(text) for text in result.warnings} == {str}
    for result in (plans, replay):
        assert [type(each["reason"]) for each in result.skipped] == [str]


def test_an_error_is_a_value_error_with_a_plain_text():
    with pytest.raises(ValueError) as raised:
        plan_csv(tea_csv())
    error = pickle.loads(pickle.dumps(raised.value))  # as from another process
    assert [type(text) for text in error.args] == [str] and "--period" in str(error)
