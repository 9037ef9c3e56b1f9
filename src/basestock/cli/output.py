"""What the subcommands print for programs, and on stderr."""

import json
import sys
from contextlib import suppress

from ..tables import printable


def tell(kind: str, message: object) -> None:
    if sys.stderr is not None:  # if it is closed, print would fall back on stdout
        with suppress(OSError):
            print(printable(f"basestock: {kind}: {message}"), file=sys.stderr)


def print_json(content: dict[str, object]) -> None:
    print(json.dumps(content, allow_nan=False))
