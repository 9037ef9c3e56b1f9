import json
from inspect import signature

import pytest

from basestock.cli import main
from basestock.history import plan

from .helpers import DAYS, FLAGS, RESTAURANT, csv_text

STEAK = ["plan", str(RESTAURANT), "--column=steak", "--period=week", "--no-forecast", *FLAGS]


def test_plan_says_what_it_read_and_warns_on_stderr(capsys, tmp_path):
    assert main([*STEAK, "--stock=40", f"--plot={tmp_path / 'plan.png'}"]) == 0
    out, err = capsys.readouterr()
    for part in ["'steak'", "108 complete weeks", "2013-10-07", "incomplete", "Order now: 137"]:
        assert part in out
    assert not err
    assert main([*STEAK, "--start=2015-09-01"]) == 0 and "too few" in capsys.readouterr().err
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["plan.doc", "absent/plan.png"])
def test_a_plot_that_cannot_be_written_leaves_nothing(capsys, tmp_path, name):
    assert main([*STEAK, "--json", f"--plot={tmp_path / name}"]) == 2
    assert not capsys.readouterr().out
    assert not list(tmp_path.iterdir())


def test_an_interrupt_is_no_traceback(capsys, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("basestock.history.cli.plan.plan", interrupted)
    assert main(STEAK) == 130 and capsys.readouterr() == ("", "")


def test_with_stderr_closed_the_json_is_all_that_is_printed(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr", None)
    assert main([*STEAK, "--column=fish", "--start=2015-09-01", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["plans"][-1]["warnings"]


def test_the_help_leads_with_an_example_and_has_every_argument(capsys):
    with pytest.raises(SystemExit):
        main(["plan", "--help"])
    text = capsys.readouterr().out
    assert "basestock plan sales.csv --by sku" in text[:120]
    for name in list(signature(plan).parameters)[1:]:
        assert f"--{name.replace('_', '-')}" in text


@pytest.mark.parametrize("command", ["plan", "backtest"])
@pytest.mark.parametrize("flag", ["--by=sku", "--where=sku=\x1b[2Jtea", "--where=sku=none"])
def test_control_characters_reach_the_terminal_as_text(capsys, save, command, flag):
    rows = [(day, sku, 2) for day in DAYS for sku in ("\x1b[2Jtea", "rice\x07\x9b")]
    file = save(csv_text("date,sku,qty", [*rows, (DAYS[3], "oil\x08", "lots")]))
    main([command, str(file), flag, "--period=day", "--service=0.9"])
    said = "".join(capsys.readouterr())
    assert said.replace("\n", "").isprintable()
    assert command == "backtest" or "\\x1b[2j" in said.lower()
