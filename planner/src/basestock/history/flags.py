"""Flags as a message suggests them: words that can be pasted into a shell."""

import re

Flags = dict[str, str | bool]  # by the name of `plan`'s argument; a switch is True


def quoted(text: str) -> str:
    """In single quotes, as one word for a shell."""
    return "'" + text.replace("'", "'\\''") + "'"


def flag(name: str, value: str | bool) -> str:
    """A flag with its value, in quotes if a shell would need them.

    >>> flag("fill_down", "sku"), flag("where", "Order status!=Void"), flag("count", True)
    ('--fill-down sku', "--where 'Order status!=Void'", '--count')
    """
    spelt = "--" + name.replace("_", "-")
    if isinstance(value, bool):
        return spelt
    space = "=" if value.startswith("-") else " "  # or the value would pass for another flag
    is_plain = re.fullmatch(r"[\w.,:=/+-]+", value)
    return f"{spelt}{space}{value if is_plain else quoted(value)}"


def as_words(flags: Flags) -> str:
    """Several flags, as `flag` spells each."""
    return " ".join(flag(name, value) for name, value in flags.items())
