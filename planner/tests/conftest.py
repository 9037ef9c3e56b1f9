"""Fixtures that the tests of several folders share."""

import json
from datetime import timedelta
from types import SimpleNamespace

import pytest

from basestock.cli import main
from basestock.history import plan

from .helpers import AWKWARD_SALES_CSV, KITCHEN, STOCK_LIST_CSV


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="sales.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def command(capsys):
    """Run the command, and return its exit status, its JSON and its messages."""

    def run(*words):
        status = main([*map(str, words), "--json"])
        out, messages = capsys.readouterr()
        return SimpleNamespace(status=status, json=out and json.loads(out), messages=messages)

    return run


@pytest.fixture
def plan_quantities(tmp_path):
    """Plan a file of these quantities, dated daily if there is a `start`. None leaves a row out."""

    def make(values, start=None, **options):
        rows = [
            f"{start + timedelta(i)},{v}" if start else str(v)
            for i, v in enumerate(values)
            if v is not None
        ]
        (tmp_path / "sales.csv").write_text("\n".join(["date,sold" if start else "sold", *rows]))
        return plan(tmp_path / "sales.csv", **KITCHEN, periods=4, **{"forecast": False} | options)

    return make


@pytest.fixture
def stock_list_plans(save):
    """The plans of AWKWARD_SALES_CSV, with STOCK_LIST_CSV as --products."""
    return plan(
        save(AWKWARD_SALES_CSV),
        by="sku",
        service=0.8,
        forecast=False,
        products=save(STOCK_LIST_CSV, "p.csv"),
        stock=0,
    )
