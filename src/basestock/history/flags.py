"""Flags as a message suggests them: words that can be pasted into a shell."""

import re


def flag(name: str, value: object) -> str:
    """A flag with its value, in quotes if a shell would need them.

    >>> flag("by", "sku"), flag("where", "Order status!=Void")
    ('--by sku', "--where 'Order status!=Void'")
    """
    text = str(value)
    space = "=" if text.startswith("-") else " "  # or the value would pass for another flag
    if not re.fullmatch(r"[\w.,:=/+-]+", text):
        text = "'" + text.replace("'", "'\\''") + "'"
    return f"--{name}{space}{text}"
