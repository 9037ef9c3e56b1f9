"""Each product's coming demand, for all products at once. docs/forecast.md is its manual.

outlook.py       what an order is planned on: the empirical distribution, or a forecast
fitting.py       the forecast's steps, in order
closures.py      when the whole shop was closed
launches.py      when each product came on sale
discontinued.py  whether it has gone off sale, or will be back with its season
outliers.py      single periods that are far too high to learn from
season.py        seasonal factors for the time of year
weekdays.py      those for the weekday
smoothing.py     exponential smoothing of the baseline, and the spread of its errors
doubts.py        where the sales allow a second future, far from the forecast
years.py         the same time in other years
arrays.py        arithmetic on products by periods
"""
