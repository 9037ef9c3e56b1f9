"""Invoices with their lines beneath, and a total that is no line's quantity."""

import re

import numpy as np
import pytest

from ...helpers import DAYS, csv_text
from ..helpers import plan_skus_weekly, refusal_of, totals_by_product

SKUS = ["tea", "rice", "jam", "oil"]


def invoices(seed, on_every_line=(), most_lines=4):
    """A file with two invoices a day, and the units in it."""
    random = np.random.default_rng(seed)
    rows = []
    for number, day in enumerate(sorted(DAYS * 2)):
        quantities = random.integers(1, 6, random.integers(1, most_lines + 1))
        head = {"ID": f"INV-{number}", "Date": day, "Total Quantity": quantities.sum()}
        for line, quantity in enumerate(quantities):
            cells = [
                cell if not line or name in on_every_line else "" for name, cell in head.items()
            ]
            rows.append((*cells, SKUS[line], quantity))
    return csv_text("ID,Date,Total Quantity,sku,Qty (line)", rows), sum(row[-1] for row in rows)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("on_every_line", [(), ("Date",), ("ID", "Date", "Total Quantity")])
def test_an_invoices_total_is_not_taken_for_its_first_line(seed, on_every_line):
    content, units = invoices(seed, on_every_line)
    assert re.search(
        r"--column with one of: 'Total Quantity' .*'Qty \(line\)'", refusal_of(content)
    )
    plans = plan_skus_weekly(content, column="Qty (line)", fill_down="Date", all_rows=True)
    assert sum(map(sum, totals_by_product(plans).values())) == units


def test_lines_that_are_left_out_point_to_fill_down():
    content, _ = invoices(0)
    message = refusal_of(content, column="Total Quantity")
    assert "under 'Qty (line)'" in message and "--fill-down Date" in message


def test_a_few_lines_without_a_date_point_to_fill_down():
    content, _ = invoices(0, most_lines=1)
    assert "--fill-down" in refusal_of(content + "\n,,,rice,3", column="Qty (line)")
