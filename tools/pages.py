"""The site: the notebooks' pages, behind an index with the scorecard."""

import platform
import shutil
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

from nbformat import NotebookNode

from basestock.paper.scoring import RULES, Scorecard, headline
from basestock.paper.typeset import PaperTable, typeset

from .figures import Drawn
from .folders import titles, write_folder
from .notebooks import FIGURES, NOTEBOOKS

_LEAD_FIGURE = "levels_5_1.png"
_LIBRARIES = ["NumPy", "SciPy", "Matplotlib", "python-flint", "papermill"]


def write_site(folder: Path, pages: dict[str, NotebookNode], card: Scorecard, drawn: Drawn) -> None:
    """A page and a notebook for each name, the figures, and the index."""
    (folder / "figures").mkdir()
    for name, figure in ({_LEAD_FIGURE: FIGURES / _LEAD_FIGURE} | drawn).items():
        for file in filter(Path.exists, [figure, figure.with_suffix(".svg")]):
            shutil.copy(file, (folder / "figures" / name).with_suffix(file.suffix))
    write_folder(folder, pages, _index(pages, card, drawn))


def _index(notebooks: dict[str, NotebookNode], card: Scorecard, figures: Iterable[str] = ()) -> str:
    rules = "\n".join(f"- **{rule.replace(':', '**:', 1)}" for rule in typeset(RULES).splitlines())
    links = "\n".join(
        f'1. <a href="{quote(stem)}.html">{title}</a>' for stem, title in titles(notebooks).items()
    )
    failed = [f"`{path.name}`" for path in NOTEBOOKS.values() if path.stem not in notebooks]
    if failed:
        links += f"\n\n> **Failed in this run, and left out:** {', '.join(failed)}"
    stems = sorted(Path(name).stem for name in figures)
    as_svg = ", ".join(f'<a href="figures/{quote(stem)}.svg">{stem}</a>' for stem in stems)
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    verdict, _, conditions = headline(card).partition(", ")
    return f"""# Sakaguchi (2005), replicated

Michinori Sakaguchi's *Analysis of a method for calculating an economic order quantity in
inventory models* asks how much stock to start a period with, when demand arrives during it.

**{verdict}**, {conditions}

**Start with [the model and the method](method.html).** It takes ten minutes, and you do not need
the paper.

![The order-up-to level of Example 5.1 against the periods left. It rises through the four
published values to its limit.](figures/{_LEAD_FIGURE})

The rings are the paper's answers for one to four periods left. The dots are ours, which go on.

{links}

## Scorecard

"Level n" is the stock to order up to with n periods left, and $R_2$ bounds the levels. $u_n$ and
$w - \\theta$ are the curves whose roots they are. Each of our values is rounded as we infer that
the paper rounds, which is why 5.41704 appears as 5.418.

{PaperTable(card.header, card.rows).markdown()}

{rules}

## About this run

Made with Python {platform.python_version()}, {libraries}.

The figures as SVG: {as_svg}.

Next: [the model and the method](method.html).
"""
