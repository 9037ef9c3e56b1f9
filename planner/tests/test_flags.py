"""No flag can be accepted and then ignored, by either command."""

from argparse import ArgumentParser
from inspect import signature

import pytest

from basestock.cli import main
from basestock.history import plan, planning
from basestock.history.cli import sales_flags
from basestock.history.replay import backtesting

PARSER = ArgumentParser(add_help=False)
sales_flags.add_flags(PARSER, "plan")
PLAN_FLAGS = [each for each in PARSER._actions if each.option_strings and each.dest != "plot"]
FLAG_VALUES = {  # any other flag takes a 3
    "period": "week",
    "where": "sku=tea",
    "returns": "net",
    "week_start": "friday",
    "date_order": "dmy",
    "decimal": "comma",
    "shares": "1,2",
    **dict.fromkeys(["start", "end", "order_date", "skip"], "2024-01-31"),
}
SET_BY_THE_REPLAY = {"forecast", "order_date"}


class Reached(Exception):
    pass


@pytest.fixture
def settings(monkeypatch):
    """Run a command until it would read the sales, and return what it would read them with."""

    def stop(file, products, reading, terms, needs_stocks):
        raise Reached(vars(reading) | vars(terms) | {"products": products})

    monkeypatch.setattr(planning, "read_files", stop)
    monkeypatch.setattr(backtesting, "read_files", stop)

    def run(*words):
        with pytest.raises(Reached) as reached:
            main(words)
        return reached.value.args[0]

    return run


def test_the_flags_are_the_arguments_of_plan():
    assert {flag.dest for flag in PLAN_FLAGS} - {"shares"} == set(signature(plan).parameters) - {
        "file"
    }


@pytest.mark.parametrize("command", ["plan", "backtest"])
@pytest.mark.parametrize("flag", PLAN_FLAGS, ids=lambda flag: flag.dest)
def test_each_flag_changes_its_own_setting_and_no_other(settings, command, flag):
    value = [] if flag.nargs == 0 else [FLAG_VALUES.get(flag.dest, "3")]
    before = settings(command, "sales.csv")
    after = settings(command, "sales.csv", flag.option_strings[-1], *value)
    expected = {"pattern" if flag.dest == "shares" else flag.dest}
    if flag.dest == "returns_column":
        expected.add("returns")
    if command == "backtest":
        expected -= SET_BY_THE_REPLAY
    assert {name for name in before if before[name] != after[name]} == expected
