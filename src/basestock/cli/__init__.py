"""The `basestock` command. Each subcommand has a module, with `add_flags` and `run`.

replicate.py, solve.py, plan.py, backtest.py  the subcommands
model_flags.py  the flags that describe a model
sales_flags.py  the flags of `plan` and `backtest`
demand_text.py  a distribution from text
output.py       JSON, and messages on stderr
"""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence


def _parser() -> argparse.ArgumentParser:
    # These take a second to load, so they wait until `main` can catch a Ctrl-C.
    from importlib.metadata import version

    from . import backtest, plan, replicate, solve

    parser = argparse.ArgumentParser(
        prog="basestock", description="Order-up-to levels, after Sakaguchi (2005)."
    )
    parser.add_argument("--version", action="version", version=version("basestock"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (replicate, solve, plan, backtest):
        name = module.__name__.rpartition(".")[2]
        purpose = module.__doc__
        # No abbreviations: a flag added later must not break a script.
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        module.add_flags(sub)
        sub.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        return _run(_parser().parse_args(argv))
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
            tell("error", "out of memory; split the file by product, or give a later --start")
            return 2
        except (ValueError, TypeError, OSError) as error:
            tell("error", error)
            return 2
