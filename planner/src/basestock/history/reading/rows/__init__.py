"""Which rows are sales, of which product, and the questions about them.

non_sales.py         totals, repeated headers and notes
names.py             each row's product, and --where
quantities.py        each row's quantities, less --returns-column
in_stock.py          --in-stock and --sold-out
used.py              the rows that an order depends on
categories.py        the other columns, and their values in those rows
doubtful_columns.py  which of those may tell kinds of rows apart

mixed_rows.py        asks about the doubtful columns
bad_names.py         asks about names that are missing or lost
measures.py          asks whether the quantities are units
signs.py             asks about negative rows: returns, or the sales of a stock ledger
overlaps.py          asks about rows that stand twice
"""
