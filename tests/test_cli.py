import json
from inspect import signature

import pytest
from scipy import stats

from basestock import from_shares, power, solve
from basestock.cli import main
from basestock.history import plan

from .helpers import FLAGS, KITCHEN, RESTAURANT, model, table

STEAK = ["plan", str(RESTAURANT), "--column=steak", "--period=week", *FLAGS]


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


def test_plan_says_what_it_read_and_warns_on_stderr(capsys, tmp_path):
    assert main([*STEAK, "--stock=40", f"--plot={tmp_path / 'plan.png'}"]) == 0
    out, err = capsys.readouterr()
    for part in ["'steak'", "108 complete weeks", "2013-10-07", "incomplete", "Order now: 137"]:
        assert part in out
    assert "downward trend" in err
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["plan.doc", "absent/plan.png"])
def test_a_plot_that_cannot_be_written_leaves_nothing(capsys, tmp_path, name):
    assert main([*STEAK, "--json", f"--plot={tmp_path / name}"]) == 2
    assert not capsys.readouterr().out
    assert not list(tmp_path.iterdir())


def test_an_interrupt_is_no_traceback(capsys, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("basestock.history.plan", interrupted)
    assert main(STEAK) == 130 and capsys.readouterr() == ("", "")


def test_with_stderr_closed_the_json_is_all_that_is_printed(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr", None)
    assert main([*STEAK, "--column=all", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["plans"][-1]["warnings"]


def test_the_help_leads_with_an_example_and_has_every_argument(capsys):
    with pytest.raises(SystemExit):
        main(["plan", "--help"])
    text = capsys.readouterr().out
    assert "basestock plan sales.csv --by sku" in text[:120]
    for name in list(signature(plan).parameters)[1:]:
        assert f"--{name.replace('_', '-')}" in text
