"""`plan`: from a file of sales to an order for each product."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

from .demand.table import tabulate
from .forecast.fitting import fit_sales
from .forecast.outlook import empirical_outlooks, with_forecasts
from .orders.asking import open_futures
from .orders.catalogue import Catalogue, list_items
from .orders.lost_sales import order_for
from .orders.terms import Terms
from .output.plans import Plan, Plans
from .output.presenting import present, recent_sales_of_skipped
from .output.targets import paths_of
from .reading.asking import read_sales
from .reading.files.sources import Given
from .reading.options import ReadingOptions
from .reading.products import open_products
from .reading.sales import Sales

Day = str | date


def plan(
    file: Given,
    *,
    service: float | None = None,
    purchase_cost: float | None = None,
    holding_cost: float | None = None,
    shortage_cost: float | None = None,
    lost_sale_cost: float | None = None,
    discount: float | None = None,
    order_cost: float = 0,
    lead_time: float | str = 0,
    periods: int | None = None,
    salvage_value: float = 0,
    final_backlog_cost: float = 0,
    stock: float | None = None,
    pack_size: float | None = None,
    products: Given | None = None,
    forecast: bool = True,
    pattern: Callable[..., Any] | None = None,
    resolution: float | None = None,
    column: str | int | Sequence[str] | None = None,
    by: str | Sequence[str] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    fill_down: str | Sequence[str] | None = None,
    all_rows: bool = False,
    in_stock: str | None = None,
    sold_out: str | None = None,
    count: bool = False,
    negative_sales: bool = False,
    returns: str | None = None,
    returns_column: str | None = None,
    period: str | None = None,
    week_start: str | None = None,
    start: Day | None = None,
    end: Day | None = None,
    order_date: Day | None = None,
    skip: Day | Sequence[Day | tuple[Day, Day]] | None = None,
    missing_days_closed: bool = False,
    date_column: str | int | Sequence[str] | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    trust_formulas: bool = False,
    products_column: str | Sequence[str] | None = None,
) -> Plan | Plans:
    """Work out what to order from past sales.

    Returns a `Plan`, or `Plans` under `by` or for several columns. Raises ValueError, with the
    cause or the questions, if nothing can be planned. A product whose sales leave two futures open
    is skipped. None is the default for any argument. docs/history.md and docs/files.md have the
    details.

    file                 a path, an open file, a DataFrame, a Series or a list of period totals

    What most plans need:
    period               how often you order: "day", "week" or "month"; "row" if each row is one
    by                   the columns that name a product; each product gets a plan
    service              the share of time to be in stock, such as 0.97
    lead_time            from order to delivery: periods, such as 1.5, or text, such as "3d"
    stock                the inventory position; under lost sales, the stock on hand
    pack_size            round the order up to a multiple of this
    products             a table of each product's own stock, costs, lead time or pack size

    Costs, in place of `service`:
    holding_cost         per unit in stock for a period
    shortage_cost        per unit owed for a period, if customers wait
    lost_sale_cost       per unit of demand that is lost, if they leave
    purchase_cost        per unit ordered; 0 by default
    discount             what next period's money is worth today; 1 by default
    order_cost           per order, whatever its size
    periods              how many periods are left; by default the business goes on
    salvage_value        earned by each unit that is left after the last period
    final_backlog_cost   paid for each unit that is still owed then

    Which rows are sales:
    column               the column of quantities; several, or "all", if each is a product
    where                rows to keep or leave out: "sku=tea", "status!=void", a list or a dict
    fill_down            columns in which an empty cell means the same as the one above
    all_rows             the rows that `where` leaves are all sales, and may be added together
    in_stock             a column of yes or no; where it is no, sales understate demand
    sold_out             the opposite: a column that is yes where the shelf was empty
    count                each row is one unit, as in a till log
    negative_sales       sales are the negative rows, as in a stock ledger
    returns              "net" to subtract returns from their period, or "ignore"
    returns_column       a column of units that came back, to subtract from their row

    Dates, each as a date or as text such as "2024-01-31":
    start, end           the history's first and last day
    order_date           the first day of the order's period; by default the next one
    skip                 days that say nothing about demand: one, "FIRST..LAST", or a list of those
    week_start           the weekday on which a week starts; Monday, or that of pandas' periods
    missing_days_closed  a missing date, an empty cell or a dash means no demand

    If the file leaves a doubt:
    date_column          the column of dates, or several, such as "Year,Month,Day"
    date_order           "dmy", "mdy" or "ymd"
    decimal              "point" or "comma"
    sheet                the name of a workbook's sheet
    encoding             the text's encoding, if it is not UTF-8, such as "cp1252"
    delimiter            the character between columns, or "tab"
    trust_formulas       formulas that all hold 0 have been calculated
    products_column      what a column of `products` holds: "Left=stock", "Weight=ignore" or a list

    In place of what the sales show:
    pattern              how demand arrives through a period, such as `basestock.power(1)`
    resolution           the step to count demand in
    forecast             False takes each past period as equally likely, as the paper does

    >>> plan([4, 9, 5, 7, 3, 8], service=0.97, forecast=False).limit
    8
    """
    reading = ReadingOptions.given(
        column=column,
        by=by,
        where=where,
        fill_down=fill_down,
        all_rows=all_rows,
        in_stock=in_stock,
        sold_out=sold_out,
        count=count,
        negative_sales=negative_sales,
        returns=returns,
        returns_column=returns_column,
        period=period,
        week_start=week_start,
        start=start,
        end=end,
        order_date=order_date,
        skip=skip,
        missing_days_closed=missing_days_closed,
        date_column=date_column,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        trust_formulas=trust_formulas,
        products_column=products_column,
        forecast=forecast,
    )
    terms = Terms.given(
        service=service,
        purchase_cost=purchase_cost,
        holding_cost=holding_cost,
        shortage_cost=shortage_cost,
        lost_sale_cost=lost_sale_cost,
        discount=discount,
        order_cost=order_cost,
        lead_time=lead_time,
        periods=periods,
        salvage_value=salvage_value,
        final_backlog_cost=final_backlog_cost,
        stock=stock,
        pack_size=pack_size,
        pattern=pattern,
        resolution=resolution,
    )
    sales, catalogue = read_files(file, products, reading, terms, stock is None)
    table = tabulate(sales)
    outlooks = empirical_outlooks(table, catalogue.lead_times)
    fit = fit_sales(table) if reading.forecast else None
    if fit:
        outlooks = with_forecasts(outlooks, fit, catalogue.lead_times)
    order = cache(lambda row: order_for(outlooks[row], catalogue.items[row].terms))
    orders, skipped = catalogue.for_each(lambda item: order(item.row))
    if fit and (questions := open_futures(table, fit, catalogue, orders)):
        catalogue = catalogue.skipping(questions)
        orders, skipped = catalogue.for_each(lambda item: order(item.row))
    plans = present(sales, catalogue, table, fit, orders, paths_of([file, products]))
    if not sales.many:
        return plans[0]
    recent = recent_sales_of_skipped(sales, table, orders)
    return Plans(plans, skipped, catalogue.summaries, recent, catalogue.stocks)


def read_files(
    file: Given, products: Given | None, reading: ReadingOptions, terms: Terms, needs_stocks: bool
) -> tuple[Sales, Catalogue]:
    """Read the sales, and give each product its terms.

    With `needs_stocks`, a product whose stock `products` lacks is skipped.
    """
    if products is None:
        terms.costs()  # fail before a long read
    reading = replace(
        reading, has_pattern=terms.pattern is not None, has_products=products is not None
    )
    listed = None if products is None else open_products(products, reading)
    sales = read_sales(file, reading, listed.questions if listed else [])
    return sales, list_items(sales, terms, listed, reading, needs_stocks)
