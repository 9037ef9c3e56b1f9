"""What a replay reports."""

import io
import json
import re

import numpy as np
import pandas as pd

from basestock.cli import main
from basestock.history import backtest

from ..helpers import DAYS, REPLAY_DAYS, REPLAY_SALES, csv_dated_by


def test_the_command_reports_each_product_and_skips_a_short_one(capsys, tmp_path):
    frame = pd.DataFrame({"old": REPLAY_SALES[:210], "new": REPLAY_SALES[140:210]}).rename_axis(
        "date"
    )
    frame.to_csv(tmp_path / "sales.csv")
    command = [
        "backtest",
        str(tmp_path / "sales.csv"),
        "--column=all",
        "--period=week",
        "--service=.97",
    ]
    assert main([*command, "--json", "--stock=5", f"--plot={tmp_path / 'replay.svg'}"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["products"] == [
        {"product": {"column": "old"}, "periods": 4, "rules": answer["total"]}
    ]
    assert "only 10" in answer["skipped"][0]["reason"] and "--stock" in answer["warnings"][0]
    assert (tmp_path / "replay.svg").stat().st_size > 0


def test_the_text_has_the_totals_and_the_five_worst_products():
    sold = np.random.default_rng(0).poisson(20, (30, 24))
    sales = pd.DataFrame(sold, REPLAY_DAYS[::7][:30], [f"good {n}x" for n in range(24)])
    result = backtest(sales, column="all", period="week", service=0.97)
    costs = result.to_frame().pivot(index="product", columns="rule", values="cost")
    extra = (costs["forecast"] - costs["fill_rate"]).sort_values(ascending=False)
    totals, worst = result.text().split("loses most")
    assert re.findall(r"good \d+x", worst) == extra.index[:5].tolist()
    assert f"{costs.loc[extra.index[0], 'forecast']:.1f}" in worst.splitlines()[3]
    assert f"for {sum(extra < 0)} and dearer for {sum(extra > 0)}" in totals
    share = costs["forecast"].sum() / costs["fill_rate"].sum()
    assert re.search(rf"\nforecast +{share:.3f} +{costs['forecast'].sum():,.1f} ", totals)


def test_the_replay_names_its_dates():
    result = backtest(io.StringIO(csv_dated_by({"Sold on": DAYS})), period="day", service=0.9)
    assert "dated by 'Sold on'" in result.text().splitlines()[0]
