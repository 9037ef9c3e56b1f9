"""Each product's coming demand, for all products at once. docs/forecast.md gives the reasons.

outlook.py    what an order is planned on: the whole past, or a forecast
recent.py     the forecast's steps, in order
closures.py   when the whole shop was closed
launches.py   when each product came on sale
stops.py      whether it has gone off sale, or will be back with its season
spikes.py     single periods that are far too high to learn from
season.py     the time of year; weekdays.py has the weekday, and years.py and arrays.py help
smoothing.py  the level, and the spread of its errors
cautions.py   signs that a history does not suit what is done with it
lengths.py    warnings of a short history, and whole_file.py of a time without any sale
explanations.py  why a forecast is far from recent sales, or lags behind them
last_year.py  what one earlier year does to a forecast, or fails to do
"""
