"""Order-up-to levels when demand arrives through the period, after Sakaguchi (2005)."""

from importlib import import_module
from pkgutil import extend_path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .checks import AccuracyWarning
    from .costing import expected_cost
    from .model import Model
    from .pattern import from_shares, power
    from .policy import Policy
    from .simulation import simulate
    from .solver import solve

    __version__: str

# The planner adds `basestock.history`, and an editable install leaves that in its own folder.
__path__ = extend_path(__path__, __name__)

__all__ = [
    "AccuracyWarning",
    "Model",
    "Policy",
    "expected_cost",
    "from_shares",
    "power",
    "simulate",
    "solve",
]

# SciPy takes a second to load. Each name is imported on first use, so that the command is already
# running by then, and can stop quietly on Ctrl-C.
_MODULES = {
    "AccuracyWarning": "checks",
    "Model": "model",
    "Policy": "policy",
    "expected_cost": "costing",
    "from_shares": "pattern",
    "power": "pattern",
    "simulate": "simulation",
    "solve": "solver",
}

if not TYPE_CHECKING:  # a type checker would take it as leave for any name at all

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("._version", __name__).version()
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"})
