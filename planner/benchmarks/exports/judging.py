"""Saving an export, and reading it as its owner would.

With all of its owner's flags, every product and unit must be right. With the first flags alone,
the run may also stop or skip a product, but no product that it plans may be misread.
"""

import csv
import io
import json
import re
import shlex
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np
import xlsxwriter

from basestock.cli import main

from .logs import LOGS
from .shop import ENGLISH, OTHER_LANGUAGES, Export, Shop
from .tables import TABLES

LAYOUTS: dict[str, Callable[[Shop], Export]] = {each.__name__: each for each in [*LOGS, *TABLES]}
_LEAVE_OUT = re.compile(r"a total\?.* give (--where .*); if")
_TERMS = "--service=0.97", "--no-forecast", "--json"  # a forecast may skip what was read rightly
_WORKBOOKS = 0.2  # of the files


def written(layout: str, seed: int, number: int, folder: Path) -> tuple[Path, Export]:
    """Make up a shop, and save its export. Every other shop writes in English."""
    random = np.random.default_rng([seed, list(LAYOUTS).index(layout), number])
    shop = Shop(random, OTHER_LANGUAGES if number % 2 else ENGLISH)
    export = LAYOUTS[layout](shop)
    path = folder / f"{layout}_{seed}_{number}.csv"
    if export.merged is not None or shop.maybe(_WORKBOOKS):
        path = path.with_suffix(".xlsx")
        _save_workbook(export, path)
    else:
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=shop.one_of(",;\t")).writerows(export.rows)
    return path, export


def _save_workbook(export: Export, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for n, row in enumerate(export.rows):
            sheet.write_row(n, 0, row)
        for first, last in export.merged or []:
            if last > first:
                sheet.merge_range(first, 0, last, 0, export.rows[first][0])


def _planned(path: Path, period: str, flags: list[str]) -> tuple[dict[str, float] | None, str]:
    """The units that were read by product, or None if the run stopped; and its messages."""
    output = io.StringIO()
    messages = io.StringIO()
    with redirect_stdout(output), redirect_stderr(messages):
        status = main(["plan", str(path), "--period", period, *_TERMS, *flags])
    if status:
        return None, messages.getvalue()
    answer = json.loads(output.getvalue())
    units = {}
    for each in answer.get("plans", [answer]):
        name = " / ".join(each.get("product", {}).values())
        units[name] = round(each["read"]["periods"] * each["read"]["mean_demand"])
    return units, messages.getvalue()


def verdict_on(path: Path, export: Export) -> str:
    """Return "right", or what went wrong: "refused", "wrong" or "misled"."""
    flags = export.first_flags + export.more_flags
    units, messages = _planned(path, export.period, flags)
    if export.has_unproved_totals and (answers := _LEAVE_OUT.findall(messages)):
        units, _ = _planned(path, export.period, flags + shlex.split(" ".join(answers)))
    if units != export.truth:
        return "refused" if units is None else "wrong"
    if not export.more_flags:
        return "right"
    units, _ = _planned(path, export.period, export.first_flags)
    return "right" if units is None or units.items() <= export.truth.items() else "misled"
