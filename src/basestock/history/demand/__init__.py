"""One table of what each product sold, and what follows from it without a forecast.

table.py    the table: products by slots, where a cell may be unknown or a lower bound
pattern.py  how a period's sales spread over its days
totals.py   each period's sales, and how much of the period was seen
sums.py     products that are only the sum of others
cases.py    the size of a case, for a product that sells in nothing else
"""
