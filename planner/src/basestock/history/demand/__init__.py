"""One table of what each product sold, and what follows from it without a forecast.

table.py    the table: products by slots, where a cell may be unknown or censored by a stockout
pattern.py  how a period's sales spread over its days
totals.py   each period's sales, how much of the period was seen, and its uncensored demand
cases.py    the size of a case, for a product that sells in nothing else
"""
