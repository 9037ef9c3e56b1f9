"""Small made-up files that are easy to misread or misjudge, each with its right outcome."""

import json
import shlex
from pathlib import Path

import pytest
from pytest import approx

from basestock.cli import main

from .helpers import FLAGS

# A case is a line of cases/reading.json or cases/forecast.json, and one run of `basestock plan`.
# It needs the first two of these keys.
KEYS = {
    "file": "the sales, in cases/files/",
    "flags": "the flags, as typed in a shell; a file that they name is in cases/files/ too",
    "terms": "which of TERMS is added to the flags; without this key, 'service'",
    "stops": "true if the run must end with status 2, and not 0",
    "answer": "flags that settle what the run asks; the last keys are then about that second run",
    "says": "texts that the errors or warnings must hold",
    "never_says": "texts that they must not hold",
    "shows": "texts that the JSON must hold",
    "prints": "texts that the output must hold without --json",
    # The rest are for a run that does not stop.
    "no_advice": "true if no warning may suggest a flag",
    "skips_none": "true if no product may be skipped",
    "products": "exactly the products planned, as name: [periods, mean demand]; one alone is ''",
    "among": "true if others than `products` may be planned too",
    "absent": "products that must not be planned",
    "stocks": "each product's stock",
    "same_levels_as": "a file that gives the same levels, under the same terms and no flags",
    "order_date": "the first plan's date of order",
    "delivery_date": "the first plan's date of delivery",
    "forecast": "[least, most] for the first plan's forecast",
    "order": "[least, most] for the first plan's order",
    "periods": "[least, most] for the periods in the first plan's history",
}
TERMS = {"service": ["--service=0.97"], "kitchen": FLAGS, "own": []}
FOLDER = Path(__file__).with_name("cases")
CASES = [
    case
    for name in ("reading.json", "forecast.json")
    for case in json.loads((FOLDER / name).read_text("utf-8"))
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_case(capsys, monkeypatch, case):
    def run(file, *flags):
        status = main(["plan", file, *flags, *TERMS[case.get("terms", "service")]])
        return status, *capsys.readouterr()

    assert case.keys() <= KEYS.keys()
    monkeypatch.chdir(FOLDER / "files")
    words = [case["file"], *shlex.split(case["flags"])]
    if "prints" in case:
        _, text, _ = run(*words)
        assert all(word in text for word in case["prints"]), text
    status, out, messages = run(*words, "--json")
    assert all(word in messages for word in case.get("says", [])), messages
    assert not any(word in messages for word in case.get("never_says", [])), messages
    assert all(word in out for word in case.get("shows", [])), out
    assert status == (2 if case.get("stops") else 0), messages
    if "answer" in case:
        status, out, messages = run(*words, *shlex.split(case["answer"]), "--json")
        assert status == 0, messages
    if status:
        return
    answer = json.loads(out)
    check_answer(case, answer)
    if "same_levels_as" in case:
        _, other, _ = run(case["same_levels_as"], "--json")
        assert answer["levels"] == json.loads(other)["levels"]


def check_answer(case, answer):
    """Compare the JSON of a run that did not stop with what its case expects."""
    listed = answer.get("plans", [answer])
    plans = {" / ".join(plan.get("product", {}).values()): plan for plan in listed}
    first = listed[0]
    if case.get("no_advice"):
        assert not any("--" in text for text in answer["warnings"])
    if case.get("skips_none"):
        assert answer["skipped"] == []
    assert not plans.keys() & case.get("absent", [])
    if "products" in case:
        read = {name: [p["read"]["periods"], p["read"]["mean_demand"]] for name, p in plans.items()}
        if case.get("among"):
            read = {name: read[name] for name in case["products"]}
        assert read == {name: approx(each, abs=1e-6) for name, each in case["products"].items()}
    if "stocks" in case:
        assert {name: plan["stock"] for name, plan in plans.items()} == case["stocks"]
    for name in case.keys() & {"order_date", "delivery_date"}:
        assert first[name] == case[name]
    for name, value in [
        ("forecast", lambda: first["forecast"]["mean"]),
        ("order", lambda: first["order_quantity"]),
        ("periods", lambda: first["read"]["periods"]),
    ]:
        if name in case:
            assert case[name][0] <= value() <= case[name][1]
