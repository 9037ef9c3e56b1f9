"""The site: the notebooks' pages, behind an index with the scorecard."""

import platform
import shutil
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

from nbformat import NotebookNode

from basestock.paper.scoring import RULES, Scorecard, headline
from basestock.paper.typeset import PaperTable, typeset

from .folders import titles, write_folder
from .notebooks import NOTEBOOKS, ROOT

_LEAD_FIGURE = "levels_5_1.png"
_NEXT = "\nNext: [the model and the method](method.html).\n"
_LIBRARIES = ["NumPy", "SciPy", "Matplotlib", "python-flint", "papermill"]


def write_site(folder: Path, notebooks: dict[str, NotebookNode], card: Scorecard) -> None:
    """A page and a notebook for each name, and the index."""
    figures = folder / "figures"
    figures.mkdir(exist_ok=True)
    if not (figures / _LEAD_FIGURE).exists():
        shutil.copy(ROOT / "figures" / _LEAD_FIGURE, figures)
    parts = _index(notebooks, card), _for_slides(figures), _made_with(), _NEXT
    write_folder(folder, notebooks, "".join(parts))


def _index(notebooks: dict[str, NotebookNode], card: Scorecard) -> str:
    rules = "\n".join(f"- **{rule.replace(':', '**:', 1)}" for rule in typeset(RULES).splitlines())
    links = "\n".join(
        f"1. [{title}]({quote(stem)}.html)" for stem, title in titles(notebooks).items()
    )
    failed = [f"`{path.name}`" for path in NOTEBOOKS.values() if path.stem not in notebooks]
    if failed:
        links += f"\n\n> **Failed in this run, and left out:** {', '.join(failed)}"
    verdict, _, conditions = headline(card).partition(", ")
    return f"""# Sakaguchi (2005), replicated

Michinori Sakaguchi's *Analysis of a method for calculating an economic order quantity in
inventory models* asks how much stock to start a period with, when demand arrives during it.

**{verdict}**, {conditions}

![The order-up-to level of Example 5.1 against the periods left. It rises through the four
published values to its limit.](figures/{_LEAD_FIGURE})

The rings are the paper's answers for one to four periods left. The dots are ours, which go on.

**Start with [the model and the method](method.html).** It takes ten minutes, and you do not need
the paper.

{links}

## Scorecard

"Level n" is the stock to order up to with n periods left, and $R_2$ bounds the levels. $u_n$ and
$w - \\theta$ are the curves whose roots they are. Each of our values is rounded as we infer that
the paper rounds, which is why 5.41704 appears as 5.418.

{PaperTable(card.header, card.rows).markdown()}

{rules}
"""


def _for_slides(figures: Path) -> str:
    links = [f"[{path.stem}](figures/{quote(path.name)})" for path in sorted(figures.glob("*.svg"))]
    return f"\n## The figures as SVG\n\n{', '.join(links)}\n" if links else ""


def _made_with() -> str:
    """What a reader needs to get the same results. A time or a path would differ on each run."""
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    made = f"Made with Python {platform.python_version()}, {libraries}"
    return f"\n## About this run\n\n{made}.\n"
