"""Small made-up files that are easy to misread or misjudge, each with its right outcome.

`products` gives exactly the products planned, each with its periods and mean demand; with `among`,
others may be planned too, but none that is `absent`. `forecast`, `order` and `periods` are ranges
for the first plan, and dates are exact. `says` lists words that an error or a warning must hold,
`never_says` those that none may, `shows` those that the JSON must, and `prints` the text.
A run that `stops` must end
with status 2. With `or_warns`, a warning that explains the order will do in place of its range.
"""

import json
import shlex
from pathlib import Path

import pytest
from pytest import approx

from basestock.cli import main

ORDERS = Path(__file__).with_name("orders")
CASES = [
    case
    for name in ("reading.json", "forecast.json")
    for case in json.loads((ORDERS / name).read_text("utf-8"))
]
EXPLANATIONS = "last year's sales ended", "far above its usual sales"


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_orders(capsys, monkeypatch, case):
    monkeypatch.chdir(ORDERS)
    target = [] if "--lost-sale-cost" in case["flags"] else ["--service=0.97"]
    words = ["plan", case["file"], *shlex.split(case["flags"]), *target]
    if "prints" in case:
        main(words)
        text, _ = capsys.readouterr()
        assert all(word in text for word in case["prints"]), text
    status = main([*words, "--json"])
    out, messages = capsys.readouterr()
    assert all(word in messages for word in case.get("says", [])), messages
    assert not any(word in messages for word in case.get("never_says", [])), messages
    assert all(word in out for word in case.get("shows", [])), out
    assert status == (2 if case.get("stops") else 0), messages
    if status:
        return
    answer = json.loads(out)
    listed = answer.get("plans", [answer])
    plans = {" / ".join(plan.get("product", {}).values()): plan for plan in listed}
    first = listed[0]
    if "products" in case:
        read = {name: [p["read"]["periods"], p["read"]["mean_demand"]] for name, p in plans.items()}
        assert not read.keys() & case.get("absent", [])
        if case.get("among"):
            read = {name: read[name] for name in case["products"]}
        assert read == {name: approx(each, abs=1e-5) for name, each in case["products"].items()}
    if "stocks" in case:
        assert {name: plan["stock"] for name, plan in plans.items()} == case["stocks"]
    for name in case.keys() & {"order_date", "delivery_date"}:
        assert first[name] == case[name]
    if case.get("or_warns") and any(words in messages for words in EXPLANATIONS):
        return
    for name, value in [
        ("forecast", lambda: first["forecast"]["mean"]),
        ("order", lambda: first["order_quantity"]),
        ("periods", lambda: first["read"]["periods"]),
    ]:
        if name in case:
            assert case[name][0] <= value() <= case[name][1]
