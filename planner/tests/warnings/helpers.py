"""What the tests of warnings share."""

import re
import shlex

import pandas as pd

from ..helpers import STEADY_SALES, dated_series


def advised_flags(messages, after):
    """The flags that the message with these words tells one to give."""
    return shlex.split(re.search(rf"{after}.*?give (--[^;\n]*)", messages)[1])


def pump_beside_bread(sales):
    """A table of weeks, with steady sales of bread and these sales of a pump."""
    return pd.DataFrame({"bread": dated_series(STEADY_SALES[: len(sales)], "7D"), "pump": sales})
