"""The rows by which a table's layout is judged, beyond its first ones."""

from collections.abc import Iterator

from ..files.text import SAMPLE_ROWS
from ..spelling.cells import Row
from ..spelling.dates import may_be_a_range
from ..where import RowTest

_ENOUGH_LABELS = 12
_EVERY = 20  # rows; a column of such labels shows in any few of them


def rows_with_later_labels(sample: list[Row], later: Iterator[Row]) -> list[Row]:
    """The first rows after the sample that have a new label in a column like 'Jan 06-12'.

    It takes several labels to tell ranges from dates, and a busy file starts with just one.
    """
    columns = {
        i for _, row in sample[::_EVERY] for i, cell in enumerate(row) if may_be_a_range(cell)
    }
    if not columns:
        return []
    seen = {tuple(row[i] for i in columns if i < len(row)) for _, row in sample}
    found = []
    for number, row in later:
        labels = tuple(row[i] for i in columns if i < len(row))
        if labels not in seen and any(map(may_be_a_range, labels)):
            seen.add(labels)
            found.append((number, row))
        if len(found) == _ENOUGH_LABELS:
            break
    return found


def picked_sample(first_row: int, rows: Iterator[Row], is_picked: RowTest) -> list[Row]:
    """The rows above the first sale, and the first of those that --where picks."""
    head = []
    picked = []
    for count, (number, row) in enumerate(rows):
        if number < first_row:
            head.append((number, row))
        elif is_picked(row):
            picked.append((number, row))
        if picked and count >= SAMPLE_ROWS:
            break
    return [*head, *picked]
