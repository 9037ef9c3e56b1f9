"""The question that skips a product whose sales leave two futures open."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from basestock.tables import amount

from ..calendar import Calendar
from ..demand.table import DemandTable
from ..forecast.doubts import Doubt, find_doubts
from ..forecast.fitting import Fit
from ..forecast.smoothing import protection_interval
from ..forecast.weekdays import WEEK
from ..questions import Question
from ..warnings.short_history import FEW_PERIODS
from .catalogue import Catalogue, Item
from .solving import Order
from .terms import Terms

_FEW_UNITS = 5  # by which an order may be off, however small the demand
_NEW = {"day": 4, "week": 4, "month": 1, "row": 4}  # periods since a first sale
_MOST_IN_FULL = 10  # reasons in the text; with more, they share lines


def open_futures(
    table: DemandTable, fit: Fit, catalogue: Catalogue, orders: dict[int, Order]
) -> dict[int, Question]:
    """Return a question, by row, for each order that is wrong in a future that the sales allow."""
    doubts = {
        row: doubt
        for row, doubt in _doubts(table, fit, [catalogue.items[row] for row in orders])
        if _matters(doubt, orders[row], catalogue.items[row].terms, fit.period)
    }
    kinds = Counter(doubt.kind for doubt in doubts.values())
    questions = {}
    for row, doubt in doubts.items():
        item = catalogue.items[row]
        # A flag holds for the whole run, so it needs the product picked unless most are alike.
        is_alone = 2 * kinds[doubt.kind] <= len(orders)
        picking = f"{item.history.product.picking_flags()} " if is_alone else ""
        if doubt.since is not None and any(
            closure.stop > table.calendar.slots_of(doubt.since).start for closure in fit.closures
        ):  # the few periods that --start leaves would not show that the shop was closed
            doubt = doubt._replace(since=None)
        text = _both_futures(doubt, table.calendar, picking)
        summary = "their sales leave two futures open, which --out and --json give for each"
        questions[row] = Question(text, summary=summary if len(doubts) > _MOST_IN_FULL else "")
    return questions


def _doubts(table: DemandTable, fit: Fit, items: list[Item]) -> Iterator[tuple[int, Doubt]]:
    """A short list and a new product have none: their warnings say that too little is known."""
    if fit.period == "row" and table.calendar.periods < FEW_PERIODS:
        return
    earlier = fit.sold[:, : max(table.calendar.periods - _NEW[fit.period], 0)].sum(axis=1)
    alike = defaultdict(list)
    for item in items:
        if earlier[item.row]:
            alike[item.terms.lead_periods, item.terms.loses_sales].append(item.row)
    table = table.with_first_zeros()
    for (lead_time, loses_sales), rows in alike.items():
        cover = protection_interval(lead_time)
        if loses_sales:  # the order cannot meet the demand before it arrives
            cover -= np.clip(lead_time - np.arange(len(cover)), 0, 1)
        yield from find_doubts(table, fit, rows, cover)


def _matters(doubt: Doubt, order: Order, terms: Terms, period: str) -> bool:
    """Whether the level is wrong in one future. An order cost or a whole pack may raise it."""
    advice = order.advice
    level = advice.levels[-1]
    without_batch = advice.reorder_points[-1]
    if terms.loses_sales:  # which have no level, so it is the stock after the delivery
        left = terms.stock + terms.on_order - terms.lead_periods * order.outlook.means(1)[0]
        level = max(left, 0) + advice.order_quantity
        without_batch = level - (terms.pack_size or 0) if advice.order_quantity else 0
    margin = _FEW_UNITS * (order.step if (order.outlook.totals % 1).any() else 1)
    is_off = -np.inf < level < doubt.least - margin / 2 or without_batch > doubt.most + margin
    return bool(is_off and (doubt.high - doubt.low) * (WEEK if period == "day" else 1) > margin)


def _both_futures(doubt: Doubt, calendar: Calendar, picking: str) -> str:
    """Say what was sold, and give each future with the flags that plan for it, if there are any."""

    def future(condition: str, demand: float, flags: str = "") -> str:
        remedy = f": give {picking}{flags}" if flags and demand and calendar.frequency else ""
        return f"if {condition}, demand is {amount(round(demand, 1), 3)} a {calendar.unit}{remedy}"

    days = [_first_and_last(calendar, span) for span in doubt.spans]
    when = " and ".join(" to ".join(dict.fromkeys(each)) for each in days)
    skip = " ".join(f"--skip {first}..{last}" for first, last in days)
    since = days[-1][0]
    start = ""
    if doubt.since is not None:
        start = f"--start {_first_and_last(calendar, range(doubt.since, doubt.since + 1))[0]}"
    match doubt.kind:
        case "peak":
            cause = f"its sales had a peak ({when})"
            high = future("that goes on", doubt.high, start)
            low = future("it is over", doubt.low, skip)
        case "past peak":
            cause = f"its sales had a peak ({when})"
            high = future("that returns", doubt.high)
            low = future("it is over", doubt.low, skip)
        case "fall":
            cause = f"its sales have been lower from {since} on"
            high = future("they recover", doubt.high)
            low = future("not", doubt.low, start)
        case "season":
            cause = f"it had a season at this time last year ({when})"
            high = future("that returns", doubt.high)
            low = future("not", doubt.low, skip)
        case "pause":
            cause = f"it sold at this time last year, but nothing from {since} on"
            high = future("it is back", doubt.high)
            low = future("not", doubt.low)
        case "weekday":
            cause = f"it sold nothing on {since}, nor on that weekday since"
            high = future("that day sells again", doubt.high)
            low = future("not", doubt.low)
    return f"{cause}; {high}; {low}"


def _first_and_last(calendar: Calendar, periods: range) -> list[str]:
    slots = calendar.slots_of(periods[0]).start, calendar.slots_of(periods[-1]).stop - 1
    return list(map(str, calendar.days_of(*slots) or map(calendar.name_of, slots)))
