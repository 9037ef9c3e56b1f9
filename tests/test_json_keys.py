"""The command's JSON has the keys that docs/interface.md lists."""

import json

from basestock.cli import main

from .helpers import FLAGS


def answer_to(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_solve(capsys):
    answer = answer_to(capsys, "solve", "--demand=poisson(6)", *FLAGS)
    assert set(answer) >= {
        *("levels", "reorder_points", "limit", "stock", "order_quantity"),
        *("expected_cost", "average_cost", "time_in_stock", "error"),
    }


def test_replicate(capsys):
    answer = answer_to(capsys, "replicate")
    assert set(answer) >= {"matched", "total", "numbers"}
    assert set(answer["numbers"][0]) >= {
        *("section", "place", "quantity", "n", "z"),
        *("printed", "computed", "as_printed", "rounding", "matches"),
    }
