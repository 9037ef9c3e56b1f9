"""The account shows the categories whose rows were added together."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from ...helpers import DAYS, TEA_AND_RICE, csv_text
from ..helpers import plan_skus_weekly


@pytest.mark.parametrize(
    ("usual", "other"), [("Warenausgang", "Umlagerung"), (261, 311), ("a", "")]
)
def test_what_was_added_together(usual, other):
    rows = [(*row, usual, f"{row[0]:%a}", row[1][0]) for row in TEA_AND_RICE]
    rows += [(day, "tea", 30, other, f"{day:%a}", "t") for day in DAYS]
    content = csv_text("date,sku,qty,Art,weekday,shelf", rows)
    account = plan_skus_weekly(content, all_rows=True).account
    units = {str(other): 840, str(usual): 336}
    assert account.fields()["added_together"] == [{"column": "Art", "units": units}]
    assert f"Added together: Art ({other or '(blank)'} 840, {usual} 336). --where" in account.text()
    assert not plan_skus_weekly(
        content, where=[f"Art={usual}", "Art!="], all_rows=True
    ).account.added_together


@pytest.mark.parametrize("kinds", [["E", "S"], ["in", "out", "moved"]])
def test_a_column_of_in_and_out_is_shown_with_its_units_among_many(kinds):
    generator = np.random.default_rng(0)
    log = pd.DataFrame({"date": DAYS * 12, "tipo": np.repeat(kinds, 336 // len(kinds))})
    for letter in "ABCDEF":
        log[f"Field {letter}"] = generator.choice([f"kind {n}" for n in "uvwxyz"], 336)
    text = plan(log.assign(qty=1), period="week", service=0.9, all_rows=True).account.text()
    assert all(f"{kind} {336 // len(kinds)}" in text for kind in kinds)


def test_a_dozen_columns_get_a_line_each():
    log = pd.DataFrame({"date": DAYS * 2, "qty": 1})
    for letter in "ABCDEFGHIJKLMN":
        log[f"Field {letter}"] = ["old", "new"] * 28
    text = plan(log, period="week", service=0.9, all_rows=True).account.text()
    assert text.count("(old 28, new 28)") == 12 and "also Field M, Field N." in text
