"""The `basestock` command. Each subcommand has a module, with `add_flags` and `run`.

replicate.py    the scorecard
solve.py        the levels of one model
model_flags.py  the flags that describe a model
demand_text.py  a distribution from text
output.py       JSON, and messages on stderr

`plan` and `backtest` come with the planner, if that is installed.
"""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

import basestock

_PLANNER = "basestock.history.cli"
_COMMANDS = {
    "replicate": ("basestock.cli", "Score the paper's printed numbers; exit 1 if one is missed."),
    "solve": ("basestock.cli", "The levels for a demand distribution."),
    "plan": (_PLANNER, "What to order, from a file of past sales."),
    "backtest": (_PLANNER, "What `plan` and other rules would have cost on your past sales."),
}
_NO_PLANNER = (
    "`basestock {}` belongs to the planner, which is not installed. "
    "In the project's folder, run: pip install . ./planner"
)


def _has_planner() -> bool:
    spec = find_spec("basestock.history")
    # A folder that git has emptied keeps its __pycache__, and is found without an origin.
    return bool(spec and spec.origin)


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen subcommand is loaded, since each takes up to a second."""
    parser = argparse.ArgumentParser(
        prog="basestock", description="Order-up-to levels, after Sakaguchi (2005)."
    )
    parser.add_argument("--version", action="version", version=basestock.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (package, purpose) in _COMMANDS.items():
        # No abbreviations: a flag added later must not break a script.
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name != chosen:
            continue
        if package == _PLANNER and not _has_planner():
            parser.exit(2, f"basestock: error: {_NO_PLANNER.format(name)}\n")
        import_module("numpy")  # before pandas 2, which would hide a Ctrl-C during this import
        module = import_module(f"{package}.{name}")
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        sub.set_defaults(if_out_of_memory="count in larger units, or use fewer periods")
        module.add_flags(sub)
        sub.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = sys.argv[1:] if argv is None else list(argv)
    try:
        return _run(_parser(next(iter(words), None)).parse_args(words))
    except BaseException as error:
        if _was_interrupted(error):
            return 130
        raise


def _was_interrupted(error: BaseException | None) -> bool:
    """Whether Ctrl-C is behind an error. A library that is loading may wrap it in another."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _run(args: argparse.Namespace) -> int:
    from .output import tell

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", line_buffering=True)  # for any column's name
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: tell("warning", message)
        try:
            return args.run(args)
        except BrokenPipeError:  # the reader, perhaps `head`, has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        except MemoryError:
            tell("error", f"out of memory; {args.if_out_of_memory}")
            return 2
        except (ValueError, TypeError, OSError) as error:
            tell("error", error)
            return 2
