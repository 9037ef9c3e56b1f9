"""From bytes to one tidy table of product, day and quantity.

options.py   what the flags say about reading
sources.py   a path, an open file or pandas, as numbered rows; text.py and workbooks.py help
layout.py    where the header and the dates are; wide.py, if the periods run across
columns.py   which columns hold quantities or products; headings.py knows their usual names
records.py   which rows are sales, and their numbers and days; cells.py and dates.py read one
names.py     which product each row is about
sales.py     the tidy table
products.py  the other table: each product's stock and costs
"""
