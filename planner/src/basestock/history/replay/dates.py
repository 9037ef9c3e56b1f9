"""The past dates on which each product is ordered."""

import math
from collections.abc import Iterator

from ..demand.table import DemandTable
from ..orders.catalogue import Catalogue, Item
from ..progress import with_progress

WARM_UP = 26


def warm_up(item: Item) -> int:
    """The number of periods that every rule learns from before its first order."""
    return max(WARM_UP, math.ceil(item.terms.lead_periods) + 2)


def order_dates(
    table: DemandTable, catalogue: Catalogue, starts: dict[int, int]
) -> Iterator[tuple[int, dict[int, float]]]:
    """Yield each period of the replay, with the lead times of the products ordered in it."""
    periods = table.calendar.periods
    lead_times = catalogue.lead_times
    for now in with_progress(range(min(starts.values(), default=periods), periods)):
        ordering = {
            row: lead_periods
            for row, lead_periods in lead_times.items()
            if starts[row] <= now < periods - math.ceil(lead_periods)
        }
        if ordering:
            yield now, ordering
