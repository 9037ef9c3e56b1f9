"""Read a distribution from text such as 'gamma(a=2, scale=10)'. The text is never evaluated."""

import ast
from typing import Any

import scipy

_NEWER = ("Normal", "Uniform", "Logistic", "Binomial")
_LONGEST = 10_000
_HINT = "--demand must name a scipy.stats distribution with numbers, like 'gamma(a=2, scale=10)'"


def parse_demand(text: str) -> Any:
    """One distribution, or a list of them by period."""
    if len(text) > _LONGEST:
        raise ValueError(f"--demand is longer than the limit of {_LONGEST:,} characters")
    try:
        tree = ast.parse(text.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError(f"{_HINT}, not {text!r}") from None
    if isinstance(tree, ast.List | ast.Tuple):
        return [_distribution(call, text) for call in tree.elts]
    return _distribution(tree, text)


def _distribution(call: ast.expr, text: str) -> Any:
    try:
        if not isinstance(call, ast.Call):
            raise ValueError("no arguments")
        name = ast.unparse(call.func).removeprefix("scipy.").removeprefix("stats.")
        args = [_numbers(node) for node in call.args]
        keywords = {str(keyword.arg): _numbers(keyword.value) for keyword in call.keywords}
        if len(keywords) < len(call.keywords):
            raise ValueError("an argument is repeated")
    except (ValueError, RecursionError, OverflowError):
        raise ValueError(f"{_HINT}, not {text!r}") from None
    family = vars(scipy.stats).get(name)
    is_table = name == "rv_discrete" and list(keywords) == ["values"] and not args
    if family is None or not (
        is_table
        or name in _NEWER
        or isinstance(family, scipy.stats.rv_continuous | scipy.stats.rv_discrete)
    ):
        raise ValueError(f"{_HINT}; {name!r} is not one")
    try:
        return family(*args, **keywords)
    except (TypeError, ValueError) as error:
        cause = str(error).removeprefix("_parse_args() ")
        raise ValueError(f"--demand {text!r} has the wrong arguments: {cause}") from error


def _numbers(node: ast.expr) -> Any:
    """A number, or a list of them for a table of values."""
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return value if abs(value) < 2**53 else float(value)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=ast.Constant() as operand):
            return _numbers(operand) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return [_numbers(item) for item in items]
    raise ValueError("not a number")
