import json

import pytest
from scipy import stats

from basestock import from_shares, power, solve
from basestock.cli import main

from .helpers import FLAGS, KITCHEN, model, table


@pytest.mark.parametrize(
    ("text", "flag", "demand", "pattern"),
    [
        ("gamma(a=2, scale=10)", "--pattern=0.5", stats.gamma(2, scale=10), power(0.5)),
        ("scipy.stats.poisson(6)", "--pattern=0", stats.poisson(6), power(0)),
        ("Normal(mu=9, sigma=2)", "--shares=1,0,3", stats.norm(9, 2), from_shares([1, 0, 3])),
        ("rv_discrete(values=([1, 4], [.5, .5]))", "--json", table([1, 4], [0.5, 0.5]), power(1)),
    ],
)
def test_solve_gives_the_librarys_answer(capsys, text, flag, demand, pattern):
    assert main(["solve", "--demand", text, flag, *FLAGS, "--stock=-3", "--json"]) == 0
    answer, policy = (
        json.loads(capsys.readouterr().out),
        solve(model(demand, pattern, **KITCHEN), 8),
    )
    assert answer["levels"] == pytest.approx(policy.levels)
    assert answer["limit"] == pytest.approx(policy.limit)
    assert answer["order_quantity"] == pytest.approx(policy.levels[-1] + 3)
    assert answer["expected_cost"] == pytest.approx(policy.expected_cost(-3))


@pytest.mark.parametrize(
    "text",
    [
        "gamma",
        "gamma()",
        "gama(2)",
        "gamma(1+1)",
        "gamma(a='2')",
        "gamma(2, b=1)",
        "describe([1, 2])",
        "gamma(**{'a': 2})",
        "gamma(a=1, a=2)",
        "gamma(1e999)",
        "gamma(2).mean()",
        "(" * 500,
        "",
    ],
)
def test_bad_demand_text_is_one_line_and_status_2(capsys, text):
    assert main(["solve", "--demand", text, *FLAGS]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert "demand" in err
    assert err.count("\n") == 1


def test_solve_takes_lists_and_the_wider_flags(capsys):
    demands = ",".join(f"poisson({mean})" for mean in (6, 8, 12, 9, 5, 5))
    flags = "--purchase-cost=5,5,7,7 --holding-cost=0.4 --shortage-cost=9 --discount=0.99 "
    flags += "--lead-time=3/2 --order-cost=6 --final-backlog-cost=7 --periods=4 --json"
    assert main(["solve", f"--demand=[{demands}]", *flags.split()]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["levels"], answer["reorder_points"]) == ([15, 26, 36, 23], [12, 22, 31, 16])
    assert answer["expected_cost"] == pytest.approx(265.523491)


def test_solve_says_never_and_goes_on_without_periods(capsys):
    command = ["solve", "--demand=poisson(6)", *FLAGS[:-1], "--shortage-cost=5", "--json"]
    assert main([*command, "--periods=2"]) == main([*command, "--discount=1"]) == 0
    short, endless = map(json.loads, capsys.readouterr().out.splitlines())
    assert short["levels"][0] is None and short["average_cost"] is None
    assert endless["expected_cost"] is None and endless["average_cost"] > 8 * 6


def test_demand_text_is_never_run(tmp_path):
    marker = tmp_path / "ran"
    assert main(["solve", "--demand", f"gamma(open({str(marker)!r}, 'w'))", *FLAGS]) == 2
    assert not marker.exists()


def test_replicate(capsys):
    assert main(["replicate", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["matched"] == answer["total"] == len(answer["numbers"]) == 30
