"""The warnings about orders. Those about how a file was read stand beside their rules in reading/.

To add one, write a function `warnings_about_...` that returns a `ByProduct`: a list of
`PlanWarning` under the row of each product that it concerns. Then call it in gather.py, and add its
result to `kinds` there. Its tests go to tests/warnings/.

warning.py        `PlanWarning` and its scope, and how the like warnings of many products are merged
gather.py         those of a plan, in the order in which they are shown
closures.py       a time in which the whole shop sold nothing
outliers.py       single periods that are far too high, and recurring large orders
season.py         a season that rests on one earlier year
short_history.py  too few periods, and new products
stockouts.py      empty shelves that may hide demand, and products that have stopped selling
trend.py          rising sales, which the forecast lags
"""
