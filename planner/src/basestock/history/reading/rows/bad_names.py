"""Questions about names that are missing or lost, and about a --where that misses its rows."""

import re
from difflib import get_close_matches

import numpy as np

from basestock.checks import Array
from basestock.tables import brief, counted

from ...flags import flag
from ...questions import Question
from ..account import Disposition
from ..options import Condition, ReadingOptions
from ..shape.grid import Grid, is_blank
from ..spelling.cells import NEVER_CALCULATED, UNSAVED_FORMULA, product_name
from ..spelling.values import distinct, map_cells
from ..where import by_column, forms_of, picked_rows, value_key
from .names import Naming

_TRUTH_VALUES = 3  # 1, 0 and an empty cell; among more, TRUE is no name for 1
_SCIENTIFIC = re.compile(r"\d(?:[.,](?P<decimals>\d+))?[Ee]\+(?P<exponent>\d\d)")
_ERROR = re.compile(r"#\D+[!?]|#\D/\D|#DIV/0!")  # a spreadsheet's, in any language
_MAY_BE_NO_NAME = re.compile(r"#[^\W\da-z]+|(?i:n/a|null|\(blank\))|nan|NaN|[-–—?]+")


def ask_about_where(grid: Grid, has_sales: Array, options: ReadingOptions) -> None:
    """Ask about a value that no row has, and about empty cells that --where drops unseen."""
    for i, conditions in by_column(grid.where).items():
        heading = grid.layout.names[i]
        known = {value_key(cell): product_name(cell) for cell in distinct(grid.cells[i])[1]}
        for condition in conditions:
            if "#" in str(condition.value) and value_key(condition.value) in forms_of([*known]):
                continue
            is_truth = str(condition.value).casefold() in ("true", "false")
            if value_key(condition.value) not in known or (is_truth and len(known) > _TRUTH_VALUES):
                _ask_about_absent(grid, heading, condition, known)
        names_empty_cells = not all(value_key(each.value) for each in conditions)
        if "" not in known or names_empty_cells or not any(each.keeps for each in conditions):
            continue
        others = [(column, each) for column, each in grid.where if column != i]
        rows = has_sales & is_blank(grid.cells[i]) & picked_rows(grid.cells, others)
        if rows.any():
            keep = f"to keep them too, give {flag('where', f'{heading}=')}"
            _ask_about_empty_cells(grid, i, rows, keep)


def _ask_about_absent(
    grid: Grid, heading: str, condition: Condition, known: dict[str, str]
) -> None:
    wanted = value_key(condition.value)
    hints = [known[value] for value in get_close_matches(wanted, known) or known]
    found = (
        f"no row has {heading}={condition.value}; there are rows for {brief(filter(None, hints))}"
    )
    if condition.keeps:
        raise Question(found)
    if wanted and len(known) > 1:  # with one value throughout, no slip could leave out any rows
        grid.questions.append(Question(f"{found}; correct that --where, or leave it out"))


def _ask_about_empty_cells(grid: Grid, column: int, rows: Array, other_answer: str = "") -> None:
    heading = grid.layout.names[column]
    numbers = grid.cells.index[rows]
    answers = [
        f"{heading!r} is empty in {counted(len(numbers), 'row')}, from row {numbers[0]}",
        f"if an empty cell means the same as the one above, give {flag('fill_down', heading)}",
        f"to leave those rows out, give {flag('where', f'{heading}!=')}",
        other_answer,
    ]
    grid.questions.append(Question("; ".join(filter(None, answers))))


def ask_about_names(grid: Grid, naming: Naming, has_sales: Array, options: ReadingOptions) -> None:
    """Ask about sales whose product is not known, since they may belong to any."""
    unnamed = has_sales & (naming.disposition == Disposition.NO_NAME)
    used = has_sales & (naming.disposition == Disposition.USED)
    for i in sorted(grid.by):
        codes, cells = distinct(grid.cells[i])
        names = np.array([product_name(cell) for cell in cells], object)
        blank = (names == "")[codes]
        if (blank & unnamed).any():
            _ask_about_empty_cells(grid, i, blank & unnamed)
            unnamed &= ~blank
        elif (blank & used).any() and not options.all_rows and _is_sometimes_filled(grid, i, used):
            own = "if they are a product of their own, give --all-rows"
            _ask_about_empty_cells(grid, i, blank & used, own)
        for name in names[np.bincount(codes[used], minlength=len(names)) > 0]:
            _ask_about_lost_name(grid, grid.layout.names[i], name, options)


def _is_sometimes_filled(grid: Grid, column: int, used: Array) -> bool:
    """Whether the last part of a name is empty in some of a product's rows, and not in others."""
    cells = grid.cells[used]
    firsts = [map_cells(cells[i], value_key, object) for i in grid.by if i < column]
    blank = cells.assign(blank=is_blank(cells[column]))["blank"]
    return bool((blank.groupby(firsts).nunique() > 1).any())


def _ask_about_lost_name(grid: Grid, heading: str, name: str, options: ReadingOptions) -> None:
    leave_out = f"to leave its rows out, give {flag('where', f'{heading}!={name}')}"
    if name == UNSAVED_FORMULA:
        grid.questions.append(Question(f"a name under {heading!r} is {NEVER_CALCULATED}"))
    elif _ERROR.fullmatch(name):
        text = f"{name!r} under {heading!r} is a spreadsheet's error; restore those names, or "
        grid.questions.append(Question(text + leave_out))
    elif _MAY_BE_NO_NAME.fullmatch(name) and not options.all_rows:
        text = f"is {name!r} under {heading!r} a product? If so, give --all-rows; "
        grid.questions.append(Question(text + leave_out))


def shortened_code(grid: Grid, names: dict[str, str]) -> Question | None:
    """The question about a name like 5.01235E+12, unless --where has asked for just that."""
    picked = {grid.layout.names[i] for i, condition in grid.where if condition.keeps}
    for heading, name in names.items():
        found = _SCIENTIFIC.fullmatch(name)
        if (
            found
            and len(found["decimals"] or "") < int(found["exponent"])
            and heading not in picked
        ):
            remedy = (
                "so it may stand for several products; export that column as text, or give --by "
                "another column"
            )
            alone = f"if it is one product, give {flag('where', f'{heading}={name}')}"
            text = f"a spreadsheet has shortened the code to {name}, {remedy}; {alone}"
            return Question(text, summary=f"a spreadsheet has shortened each code, {remedy}")
    return None
