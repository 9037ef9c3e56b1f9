"""The `basestock` command. Each subcommand has a module, with `add_flags` and `run`."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version

from . import backtest, plan, replicate, solve
from .output import tell


def _parser() -> argparse.ArgumentParser:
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
    args = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", line_buffering=True)  # for any column's name
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: tell("warning", message)
        try:
            return args.run(args)
        except BrokenPipeError:  # the reader, perhaps `head`, has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        except KeyboardInterrupt:
            return 130
        except MemoryError:
            tell("error", "out of memory; split the file by product, or give a later --start")
            return 2
        except (ValueError, TypeError, OSError) as error:
            tell("error", error)
            return 2
