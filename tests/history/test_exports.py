"""Small made-up files in the shapes that shops export, each with its right outcome.

exports/expected.json gives the flags, and what must be read, or what a message must name.
"""

import json
from pathlib import Path

import pytest

from basestock.cli import main

from ..helpers import FLAGS

EXPORTS = Path(__file__).with_name("exports")
CASES = json.loads((EXPORTS / "expected.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_exports(capsys, case):
    def run(file, flags):
        status = main(["plan", str(EXPORTS / file), *flags.split(), *FLAGS, "--json"])
        out, err = capsys.readouterr()
        return status, out and json.loads(out), err

    def read(plan):
        return [plan["read"]["periods"], pytest.approx(plan["read"]["mean_demand"])]

    status, answer, messages = run(case["file"], case["flags"])
    assert status == (2 if "stops_naming" in case else 0), messages
    assert all(word in messages for word in case.get("stops_naming", case.get("warns_naming", [])))
    if "periods" in case:
        assert read(answer) == [case["periods"], case["mean_demand"]]
        assert "warns_naming" in case or not any("--" in text for text in answer["warnings"])
    if "products" in case:
        found = {"".join(plan["product"].values()): read(plan) for plan in answer["plans"]}
        assert found == case["products"] and answer["skipped"] == []
    if "same_levels_as" in case:
        assert answer["levels"] == run(case["same_levels_as"], "")[1]["levels"]
