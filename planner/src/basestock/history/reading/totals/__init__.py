"""Which rows are totals. A "total word" is one like Total, Sum or Average, in any known language.

labels.py    the labels that have a total word, and what else each says
sums.py      how a row compares with the blocks of sales that it may add up
rules.py     the totals: rows that cannot be sales, or that the numbers prove
doubtful.py  the rows that may be totals too
asking.py    the questions about those
"""
