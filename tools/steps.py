"""The steps behind `make replicate`, `refresh`, `run`, `sweep`, `check` and `lab`.

Each imports what it needs late, so that notebooks start early and a broken package is reported.
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import nbformat
from nbformat import NotebookNode

from . import evidence, parameters
from .errors import shortened
from .execute import Outcomes, declared_parameters, execute, execute_with_evidence, in_parallel
from .figures import figures_by_name, keep_figures
from .notebooks import ADDED, BUILD, NOTEBOOKS, ROOT, SHIPPED, NotebookError, as_text, find, tags
from .settings import use_own_kernel
from .stopping import leave_signals
from .verdict import Verdict

if TYPE_CHECKING:
    from basestock.paper.scoring import Scorecard

BEYOND_THE_PAPER = {path.stem for path in (SHIPPED["wider"], *ADDED)}
_STEMS = [path.stem for path in NOTEBOOKS.values()]  # in reading order


def _chosen() -> list[Path]:
    """The notebook that NOTEBOOK names, or else all."""
    name = os.environ.get("NOTEBOOK")
    return [find(name)] if name else list(NOTEBOOKS.values())


def _start(paths: Iterable[Path], figures: Path, svg: bool) -> AbstractContextManager[Outcomes]:
    """Start each notebook under its stem, with a folder of that name for its figures."""
    if "index" in _STEMS:
        raise ValueError("index.ipynb would replace the site's index; give it another name")
    slowest = SHIPPED["report"], SHIPPED["wider"]
    jobs = {
        path.stem: partial(execute_with_evidence, path, figures / path.stem, svg=svg)
        for path in sorted(paths, key=lambda path: path not in slowest)
    }
    what = f"{len(jobs)} notebooks" if len(jobs) > 1 else next(iter(jobs))
    print(f"Running {what} with papermill ...", flush=True)
    return in_parallel(jobs)


def _sort_out(outcomes: Outcomes) -> tuple[dict[str, NotebookNode], dict[str, NotebookError]]:
    """The notebooks that ran and the errors of the others, each by stem and in reading order."""
    by_stem = dict(outcomes)
    notebooks = {}
    errors = {}
    for stem in sorted(by_stem, key=_STEMS.index):
        outcome = by_stem[stem]
        if isinstance(outcome, NotebookError):
            errors[stem] = outcome
        else:
            notebooks[stem] = outcome
    return notebooks, errors


def replicate() -> int:
    """The scorecard is always printed, and no page beyond the paper holds back the paper's."""
    with tempfile.TemporaryDirectory() as scratch:
        figures = Path(scratch)
        with _start(NOTEBOOKS.values(), figures, svg=True) as outcomes:
            verdict = Verdict()
            notebooks, errors = _sort_out(_rendering(outcomes))
        has_site = not verdict.faults and errors.keys() <= BEYOND_THE_PAPER
        passed = has_site and not errors
        if has_site and verdict.card:
            _write_site(notebooks, verdict.card, figures)
        if passed:
            keep_figures(figures, notebooks)
    messages = [shortened(str(error)) for error in errors.values()]
    BUILD.mkdir(exist_ok=True)
    (BUILD / "scorecard.md").write_text(verdict.markdown(messages), encoding="utf-8")
    print(verdict.table(passed))
    if passed:
        print("Read on: open build/site/index.html.")
        print("The figures are in figures/, and as SVG in build/site/figures/.")
        return 0
    _write_failed(notebooks, errors)
    print("\n=== What broke ===", *(f"error: {text}" for text in messages), sep="\n")
    print(f"\n{verdict.account(has_evidence=has_site)}\n")
    print("The replication failed.")
    print("build/failed/ has the scorecard, and each notebook as far as it ran.")
    if has_site:
        print("build/site/ has the pages that passed, and the paper's are among them.")
    return 1


def _rendering(outcomes: Outcomes) -> Outcomes:
    """Pass the outcomes on, and make each page while the other notebooks still run."""
    from .render import render

    for stem, outcome in outcomes:
        if not isinstance(outcome, NotebookError):
            render(outcome, (path.name for path in NOTEBOOKS.values()))
        yield stem, outcome


def _write_site(notebooks: dict[str, NotebookNode], card: "Scorecard", figures: Path) -> None:
    from .folders import staged
    from .pages import write_site

    with staged(BUILD / "site") as site:
        (site / "figures").mkdir()
        for name, figure in figures_by_name(figures, notebooks).items():
            shutil.copy(figure, site / "figures" / name)
        write_site(site, notebooks, card)


def _write_failed(notebooks: dict[str, NotebookNode], errors: dict[str, NotebookError]) -> None:
    from .folders import add_notice, staged, write_folder

    stopped = {stem: error.partial for stem, error in errors.items() if error.partial}
    for stem, notebook in stopped.items():
        cause = shortened(str(errors[stem]))
        add_notice(notebook, f"**This run failed, so the text may be untrue.** ``{cause} ``")
    with staged(BUILD / "failed") as folder:
        shutil.copy(BUILD / "scorecard.md", folder)
        write_folder(folder, notebooks | stopped, index=None)


def refresh() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        with _start(_chosen(), Path(scratch), svg=False) as outcomes:
            notebooks, errors = _sort_out(outcomes)
        if errors:
            causes = [shortened(str(error)) for error in errors.values()]
            if errors.keys() - BEYOND_THE_PAPER:
                causes.append(f"\n{Verdict().account()}")
            raise NotebookError("\n".join(["nothing was stored, since", *causes]))
        keep_figures(Path(scratch), notebooks)

    from basestock.files import write_whole

    for stem, notebook in notebooks.items():
        content = f"{nbformat.writes(notebook)}\n".encode()
        write_whole(ROOT / "notebooks" / f"{stem}.ipynb", content)
    return 0


def run() -> int:
    from .folders import add_notice, staged, write_folder

    path = find(os.environ.get("NOTEBOOK", ""))
    text = os.environ.get("PARAMS", "").strip()
    values = parameters.parse(path, text) if text else {}
    folder = BUILD / "run" / path.stem
    with staged(folder) as staging:
        job = partial(execute, path, staging / "figures", values, svg=True)
        with in_parallel({path.stem: job}, quiet=True) as outcomes:
            notebooks, errors = _sort_out(outcomes)
        if errors:
            raise errors[path.stem]
        notebook = notebooks[path.stem]
        if values:
            add_notice(notebook, f"**This run has** `{text}`")
        write_folder(staging, notebooks, index=None)
    for cell in notebook.cells:
        if "summary" in tags(cell):
            print(*filter(None, map(as_text, cell.outputs)), sep="\n\n", end="\n\n")
    if not values and (known := declared_parameters(path)):
        print(f'These are the defaults. PARAMS="name=value ..." changes any of: {", ".join(known)}')
    if cause := evidence.unfinished(notebook):
        print(f"warning: {path.name}: {cause}")
    print(f"Read on: open {folder.relative_to(ROOT) / path.stem}.html")
    return 0


def sweep() -> int:
    from . import sweep

    sweep.sweep(find(os.environ.get("NOTEBOOK", "")), os.environ.get("PARAMS", ""))
    return 0


def check() -> int:
    from . import check

    return check.check(_chosen())


def lab() -> int:
    use_own_kernel()
    leave_signals([signal.SIGINT])  # JupyterLab asks before it ends its kernels
    options = [f"--ServerApp.root_dir={ROOT}"]  # so that src/ is in reach
    if os.geteuid() == 0:  # as in a container
        options.append("--allow-root")
    command = [sys.executable, "-m", "jupyterlab", *options, str(SHIPPED["method"])]
    return subprocess.call(command, cwd=ROOT)


_ALL: list[Callable[..., int]] = [replicate, refresh, run, sweep, check, lab]
STEPS = {step.__name__: step for step in _ALL}
