"""Plans in words."""

from collections.abc import Sequence

import numpy as np

from basestock.advice import Advice
from basestock.tables import Table, amount, brief, counted, printable

from ..forecast.smoothing import protection_interval
from ..orders.catalogue import Skipped
from ..reading.account import Account
from ..reading.entries import name_of
from ..warnings.warning import Scope
from .product import Answer, RecentSales

_LONGEST_NAME = 28  # beside the numbers, on a terminal of 80 columns
_NOTICEABLE_SEASON = 0.005
_WHY = "because these terms accept an empty shelf shortly before the next delivery."


def one_product(plan: Answer, account: Account) -> str:
    read = plan.read
    product = f" for {plan.name}" if plan.product else ""
    unit = plan.history.calendar.unit
    periods = counted(read["periods"], f"complete {unit}")
    if read["period"] == "row":
        periods = f"{counted(read['periods'], 'period')}, one a row"
    lines = [
        f"Read column {read['column']!r}{product} in {_source(plan, account)}.",
        account.text(),
        f"Learnt from {periods}{_span(plan)}: mean demand {_estimate(read['mean_demand'], 6)}, "
        f"at a resolution of {amount(plan.resolution)}.",
        *_closed(plan),
        f"Pattern: {read['pattern']}.",
        *_forecast(plan),
        "",
        *_dates([plan]),
        _lost_sales(plan) if plan.terms.loses_sales else Advice.text(plan),
    ]
    if _is_below_demand(plan):
        lines.append(
            f"The level is below the expected demand of {amount(_covered(plan), 4)}, {_WHY}"
        )
    return printable("\n".join(lines))


def many_products(
    plans: Sequence[Answer],
    skipped: list[Skipped],
    summaries: dict[str, str],
    recent: list[RecentSales],
    account: Account,
) -> str:
    longest = max(plans, key=lambda plan: plan.read["periods"])
    read = longest.read
    column = "" if "column" in longest.product else f"{read['column']!r} in "
    lines = [
        f"Read {column}{_source(longest, account)}.",
        account.text(),
        f"Learnt from up to {counted(read['periods'], longest.history.calendar.unit)}"
        f"{_span(longest)}.",
        *_closed(longest),
        *_dates(plans),
        "",
        repr(_table(plans, recent)),
    ]
    if any(map(_is_below_demand, plans)):
        lines += ["", f"A level can be below the expected demand, {_WHY}"]
    return printable("\n".join([*lines, *skipped_lines(skipped, summaries)]))


def _source(plan: Answer, account: Account) -> str:
    return f"{plan.read['file']} ({plan.read['format']}), {account.dates_in_words()}"


def _table(plans: Sequence[Answer], skipped: list[RecentSales]) -> Table:
    first = plans[0]
    columns = {
        f"{first.history.calendar.unit}s": [str(plan.read["periods"]) for plan in plans],
        "recent": [_estimate(plan.recent_sales) for plan in plans],
        "forecast" if first.forecast else "mean": [_estimate(plan.mean) for plan in plans],
    }
    if any(plan.terms.order_cost for plan in plans):
        columns["at or below"] = [_level(plan.reorder_points[-1]) for plan in plans]
    if not all(plan.terms.loses_sales for plan in plans):
        columns["order up to"] = [_level(plan.levels[-1]) for plan in plans]
    columns["stock"] = [amount(plan.stock) for plan in plans]
    if any(plan.on_order for plan in plans):
        columns["on order"] = [amount(plan.on_order or 0) for plan in plans]
    columns["order"] = [amount(plan.order_quantity) for plan in plans]
    columns["in stock"] = [f"{plan.time_in_stock:.1%}" for plan in plans]
    if any(plan.terms.loses_sales for plan in plans):
        columns["met"] = ["" if p.fill_rate is None else f"{p.fill_rate:.1%}" for p in plans]
    if len({plan.delivery_date for plan in plans}) > 1:
        columns["arrives"] = [str(plan.delivery_date) for plan in plans]
    if any(marks := _marks(plans)):
        columns["warning"] = marks
    rows = list(zip(*columns.values(), strict=True))
    names = [plan.name for plan in plans]
    for each in skipped:
        cells = {"recent": _estimate(each.mean), "order": "skipped"}
        rows.append(tuple(cells.get(heading, "") for heading in columns))
        names.append(name_of(each.product))
    return named_table(" / ".join(first.product), names, [*columns], rows)


def _level(level: float) -> str:
    return "" if np.isnan(level) else amount(level)


def _estimate(value: float, digits: int = 4) -> str:
    """A mean or a deviation. One that has faded to almost nothing prints as 0."""
    return "" if np.isnan(value) else amount(value if value >= 1e-4 else 0, digits)


def _marks(plans: Sequence[Answer]) -> list[str]:
    """A "!" for each product with a warning of its own. One that all of them have marks none."""
    own = [
        {warning.text for warning in plan.plan_warnings if warning.scope is Scope.PRODUCT}
        for plan in plans
    ]
    of_all = set.intersection(*own) if len(plans) > 1 else set()
    return ["!" if texts - of_all else "" for texts in own]


def _lost_sales(plan: Answer) -> str:
    under_way = f" and {amount(plan.on_order)} on order" if plan.on_order else ""
    return (
        f"Order now: {amount(plan.order_quantity)}, with {amount(plan.stock)} on hand{under_way}.\n"
        f"In stock for {plan.time_in_stock:.1%} of the period it covers, meeting "
        f"{plan.fill_rate:.1%} of its demand.\n"
        "Unmet demand is lost, so there is no level to order up to: plan again for each order."
    )


def named_table(
    heading: str, names: list[str], header: list[str], rows: Sequence[Sequence[str]]
) -> Table:
    """Make a table with a name on each row: first, or last if any is too long for that."""
    pairs = list(zip(names, rows, strict=True))
    if max(map(len, [heading, *names])) > _LONGEST_NAME:
        return Table([*header, heading], [[*row, name] for name, row in pairs])
    return Table([heading, *header], [[name, *row] for name, row in pairs])


def _span(plan: Answer) -> str:
    read = plan.read
    if not read["first_day"]:
        return ""
    calendar = plan.history.calendar
    span = f", {read['first_day']} to {read['last_day']}"
    if since := calendar.slots - int(calendar.starts[-1]):
        span += f", and the {counted(since, 'day')} since"
    return span


def _dates(plans: Sequence[Answer]) -> list[str]:
    plan = plans[0]
    if plan.order_date is None:
        return []
    ordering = f"Order on {plan.order_date:%A} {plan.order_date}"
    if len({each.delivery_date for each in plans}) > 1:
        return [f"{ordering}, to last for a {plan.history.calendar.unit} from each delivery."]
    return [f"{ordering}, for delivery on {plan.delivery_date}, to last until {plan.lasts_until}."]


def _closed(plan: Answer) -> list[str]:
    if not plan.read["closed_days"]:
        return []
    calendar = plan.history.calendar
    slot = calendar.period if calendar.slots_are_periods else "day"
    return [
        f"Took {counted(plan.read['closed_days'], f'missing {slot}')} as closed, with no demand."
    ]


def _forecast(plan: Answer) -> list[str]:
    forecast = plan.forecast
    if not forecast:
        return []
    text = (
        f"Forecast: {_estimate(forecast['mean'])} for the order's {plan.history.calendar.unit}, "
        f"give or take {_estimate(forecast['standard_deviation'], 3)}"
    )
    if abs(forecast["season"]) >= _NOTICEABLE_SEASON:
        text += f", with {forecast['season']:+.0%} for the time of year"
    if np.ptp(forecast["means"]):
        text += f"; then {' / '.join(_estimate(mean) for mean in forecast['means'][1:13])}"
    return [f"{text}."]


def _covered(plan: Answer) -> float:
    """The expected demand from the order until the next delivery."""
    cover = protection_interval(plan.terms.lead_periods)
    return float(plan.outlook.means(len(cover)) @ plan.pattern(cover))


def _is_below_demand(plan: Answer) -> bool:
    return bool(0 < plan.levels[-1] < _covered(plan) * (1 - 1e-9))


def skipped_lines(skipped: list[Skipped], summaries: dict[str, str]) -> list[str]:
    """One line for each reason, or its summary, however many products were skipped for it."""
    by_summary: dict[str, list[Skipped]] = {}
    for each in skipped:
        by_summary.setdefault(summaries.get(each["reason"], each["reason"]), []).append(each)
    lines = []
    for summary, alike in by_summary.items():
        names = [name_of(each["product"]) for each in alike]
        if len(alike) == 1:
            lines.append(f"Skipped {names[0]}: {alike[0]['reason']}.")
        else:
            lines.append(f"Skipped {len(alike):,} products ({brief(names)}): {summary}.")
    return ["", *lines] if lines else []


def with_warnings(text: str, warnings: list[str]) -> str:
    return printable("\n".join([text, *(f"Warning: {warning}." for warning in warnings)]))
