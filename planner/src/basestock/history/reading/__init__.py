"""From bytes to rows of product, day and quantity. Nothing else knows what a file looked like.

sales.py     the steps, and the `Sales` that they end in
advice.py    all the flags that a file needs, in one message
options.py   what the flags say about reading
where.py     the conditions of --where
entries.py   the long table: an entry for each quantity, with its product and day
account.py   what became of each row
products.py  the other table: each product's stock and costs

files/       a path, an open file or pandas, as numbered rows of cells
spelling/    what one cell says: a number, a date, a heading
shape/       where the header is, and what each column holds
totals/      which rows are totals
rows/        which of the others are sales, of which product, and what looks wrong about them
time/        each sale's day, and the periods that the days make up

A function `warnings_about_...` here returns the texts of warnings about the whole file, and
sales.py gathers them.
"""
