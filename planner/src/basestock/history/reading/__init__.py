"""From bytes to rows of product, day and quantity. Nothing else knows what a file looked like.

sales.py     the steps, and the `Sales` that they end in
asking.py    all the questions that a file leaves, in one message
options.py   what the flags say about reading
where.py     the conditions of --where
entries.py   the long table: an entry for each quantity, with its product and day
account.py   what became of each row
products.py  the other table: each product's stock and costs

files/       a path, an open file or pandas, as numbered rows of cells
spelling/    what one cell says: a number, a date, a heading
shape/       where the header is, and what each column holds
totals/      which rows are totals
rows/        which of the others are sales, of which product, and the questions about them
time/        each sale's day, and the periods that the days make up

Nothing here warns. A step that has a doubt adds a `Question` to the grid's and goes on,
or raises one if it cannot.
"""
