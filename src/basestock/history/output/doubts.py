"""Gathering the warnings about each product's demand, in the order in which they are shown."""

import numpy as np

from ..caution import Caution
from ..demand.table import DemandTable, by_period
from ..forecast.cautions import about_spikes, about_sums, about_unlike_periods
from ..forecast.explanations import about_large_orders, about_rises
from ..forecast.last_year import about_endings, about_seasons
from ..forecast.lengths import about_lengths
from ..forecast.recent import Fit
from ..forecast.whole_file import about_pauses
from ..orders.catalogue import Catalogue
from ..orders.last_look import about_high_levels
from ..orders.shelves import about_selling_out, about_stops
from ..orders.solving import Order
from ..reading.sales import Sales

ByProduct = dict[int, list[str]]  # the warnings of each row of the table that has any


def about_demand(
    sales: Sales,
    catalogue: Catalogue,
    table: DemandTable,
    fit: Fit | None,
    orders: dict[int, Order],
) -> ByProduct:
    """Return the warnings of each product in `orders`. `fit` is None without a forecast."""
    calendar = table.calendar
    rows = list(orders)
    items = [catalogue.items[row] for row in rows]
    outlooks = {row: order.outlook for row, order in orders.items()}
    sold = by_period(np.nan_to_num(table.sold), calendar)

    are_columns = len({item.history.product.column for item in items}) > 1
    sums = about_sums(sold, rows, are_columns)
    short_file, short_lives = about_lengths(table, sold, outlooks, fit)
    all_short = dict.fromkeys(rows, short_file)
    spikes = about_spikes(table, sold, rows, fit)
    stops = about_stops(table, items, fit, many=sales.many)
    sold_out = about_selling_out(sales)
    if not fit:
        unlike = about_unlike_periods(outlooks, calendar.period)
        return _joined(rows, [sums, all_short, short_lives, spikes, unlike, stops, sold_out])

    pauses = dict.fromkeys(rows, about_pauses(table, fit.closures, sales.entries["slot"].max()))
    picking = {item.row: item.history.product for item in items} if sales.many else {}
    seasons = about_seasons(fit, calendar, catalogue.lead_times, picking)
    endings = about_endings(fit, calendar, catalogue.lead_times)
    rises = about_rises(fit, calendar)
    large_orders = about_large_orders(fit, calendar)

    # Nothing is said twice. A warning that names a cause makes the last look needless, and the
    # last look says more than that a history is short.
    explained = _marked(spikes).union(stops, sold_out, seasons, endings, large_orders)
    unexplained = [item for item in items if item.row not in explained]
    young_or_high = short_lives | about_high_levels(fit, unexplained, orders, calendar.unit)
    general = [pauses, sums, all_short, young_or_high]
    return _joined(rows, [*general, spikes, stops, sold_out, seasons, endings, rises, large_orders])


def _marked(warnings: ByProduct) -> set[int]:
    """The products with a warning that is their own, and not the whole file's."""
    return {
        row
        for row, texts in warnings.items()
        if any(isinstance(text, Caution) and not text.is_shared for text in texts)
    }


def _joined(rows: list[int], kinds: list[ByProduct]) -> ByProduct:
    return {row: [text for kind in kinds for text in kind.get(row, [])] for row in rows}
