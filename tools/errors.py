"""An error in a line or two, with the place in src/ that it comes from."""

import linecache
import re
import textwrap
import traceback

from nbformat import NotebookNode

from .notebooks import ROOT

WIDTH = 100  # of a line in the terminal
_SELF_EXPLAINING = ("ValueError", "InputError", "TypeError", "AssertionError")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_FRAME = re.compile(r'(src/basestock/[\w/]+\.py)(?::|", line )(\d+)')  # IPython's, or Python's
_PLACE = re.compile(r" \((?:In \[|src/)[^()]*\)$")


def error_of(outputs: list[NotebookNode], cell: str, *, typed: bool = False) -> str:
    """The error among the outputs of a `cell`, if any. `typed` always puts its type in front."""
    for output in outputs:
        if output.output_type == "error":
            trace = "\n".join(output.traceback)
            return _described(output.ename, output.evalue, trace, cell, typed)
        # IPython only prints this one, which it raises for a mistyped magic.
        usage = re.search("^UsageError: .*", output.get("text", ""), re.MULTILINE)
        if usage and output.name == "stderr":
            return f"{usage[0]} ({cell})"
    return ""


def described(error: BaseException) -> str:
    """An error that was raised in this process."""
    trace = "".join(traceback.format_exception(error))
    return _described(type(error).__name__, str(error), trace, "", typed=False)


def _described(kind: str, message: str, trace: str, cell: str, typed: bool) -> str:
    source = _place_in_source(kind, trace)
    is_plain = kind in _SELF_EXPLAINING and message and not source and not typed
    cause = message if is_plain else f"{kind}: {message}"
    if kind == "SystemExit":
        cause = "sys.exit() stopped it early" + ("" if message in ("", "None") else f": {message}")
    place = ", ".join(filter(None, [cell, source]))
    return f"{cause} ({place})" if place else cause


def _place_in_source(kind: str, trace: str) -> str:
    """The innermost line of src/ in a traceback, unless it raises this error on purpose."""
    frames = _FRAME.findall(_COLOUR.sub("", trace))
    if not frames:
        return ""
    file, line = frames[-1]
    code = linecache.getline(str(ROOT / file), int(line)).strip()
    is_deliberate = code.startswith("raise ") and kind in _SELF_EXPLAINING
    return "" if is_deliberate else f"{file}, line {line}"


def shortened(error: str) -> str:
    """At most two lines of an error, and its place. The verdict lists a section's misses whole."""
    match = _PLACE.search(error)
    place = match[0] if match else ""
    return textwrap.shorten(error.removesuffix(place), 2 * WIDTH - 20, placeholder=" ...") + place
