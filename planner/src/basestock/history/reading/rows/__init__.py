"""Which rows are sales, of which product, and what looks wrong about them.

non_sales.py       totals, repeated headers and notes
names.py           each row's product, and --where
quantities.py      each row's quantities
signs.py           negative rows: returns, or the sales of a stock ledger
cancelled.py       rows that were cancelled or refunded
in_stock.py        --in-stock
categories.py      columns with a few values, whose rows are added together
mixed_products.py  columns that seem to name products which are added together
"""
