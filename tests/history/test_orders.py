"""Small made-up files that once gave a wrong order, each with its right outcome.

`products` gives exactly the products planned, each with its periods and mean demand. `forecast`,
`order` and `periods` are ranges, and `says` lists words that an error or a warning must hold.
"""

import json
import shlex
from pathlib import Path

import pytest

from basestock.cli import main

ORDERS = Path(__file__).with_name("orders")
CASES = [
    case
    for name in ("reading.json", "forecast.json")
    for case in json.loads((ORDERS / name).read_text("utf-8"))
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_orders(capsys, monkeypatch, case):
    monkeypatch.chdir(ORDERS)
    status = main(["plan", case["file"], *shlex.split(case["flags"]), "--service=0.97", "--json"])
    out, messages = capsys.readouterr()
    assert all(word in messages for word in case.get("says", [])), messages
    assert status == (2 if case.get("stops") else 0), messages
    if status:
        return
    answer = json.loads(out)
    plans = {"".join(plan["product"].values()): plan for plan in answer.get("plans", [])}
    if "products" in case:
        read = {name: [p["read"]["periods"], p["read"]["mean_demand"]] for name, p in plans.items()}
        assert read == case["products"]
    if "stocks" in case:
        assert {name: plan["stock"] for name, plan in plans.items()} == case["stocks"]
    if "order_date" in case:
        assert answer["order_date"] == case["order_date"]
    for name, value in [
        ("forecast", lambda: answer["forecast"]["mean"]),
        ("order", lambda: answer["order_quantity"]),
        ("periods", lambda: answer["read"]["periods"]),
    ]:
        if name in case:
            assert case[name][0] <= value() <= case[name][1]
