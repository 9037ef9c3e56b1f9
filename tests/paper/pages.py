"""The shipped notebooks, as prose and as variables."""

from types import SimpleNamespace
from unittest.mock import patch

from basestock import plots
from tools.notebooks import SHIPPED, read


def prose_of(name):
    cells = read(SHIPPED[name]).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def run_page(name, **parameters):
    """Run a notebook's code in this process. Return its variables, and its figures as `shown`."""
    names = {}
    with patch.object(plots, "show") as show:
        for cell in read(SHIPPED[name]).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
            if "parameters" in cell.metadata.get("tags", []):
                names |= parameters
    return SimpleNamespace(**names, shown=[call.args[0] for call in show.call_args_list])
