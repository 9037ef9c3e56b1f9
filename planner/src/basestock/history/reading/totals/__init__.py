"""Which rows are totals. A "total word" is one like Total, Sum or Average, in any known language.

rules.py     the rules, by a row's shape first and by its numbers last
labels.py    the labels that have a total word, and what else each says
sums.py      how a row compares with the blocks of sales that it may add up
evidence.py  when rows add up too well for it to be chance
warnings.py  rows that may have been judged wrongly, either way
"""
