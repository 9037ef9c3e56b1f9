"""The steps behind `make replicate`, `refresh`, `run`, `sweep`, `check` and `lab`.

Each imports what it needs late, so that notebooks start early and a broken package is reported.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import parameters
from .execute import Outcomes, declared_parameters, execute, in_parallel, use_own_kernel
from .notebooks import ADDED, BUILD, NOTEBOOKS, ROOT, SHIPPED, NotebookError, as_text, find, tags
from .verdict import Verdict, shortened

BEYOND_THE_PAPER = {path.stem for path in (SHIPPED["wider"], SHIPPED["history"], *ADDED)}
_STEMS = [path.stem for path in NOTEBOOKS.values()]  # in reading order
_FAINT = 4 / 255  # of a colour's range


def _start_all(figures: Path, svg: bool) -> AbstractContextManager[Outcomes]:
    """Start each notebook under its stem, with a folder of that name for its figures."""
    if "index" in _STEMS:
        raise ValueError("index.ipynb would replace the site's index; give it another name")
    print(f"Running {len(NOTEBOOKS)} notebooks with papermill ...", flush=True)
    slowest = SHIPPED["report"], SHIPPED["history"], SHIPPED["wider"]
    paths = sorted(NOTEBOOKS.values(), key=lambda path: path not in slowest)
    return in_parallel(
        {path.stem: partial(execute, path, figures / path.stem, svg=svg) for path in paths}
    )


def _sort_out(outcomes: Outcomes) -> tuple[dict[str, NotebookNode], dict[str, NotebookError]]:
    """The notebooks that ran and the errors of the others, each by stem and in reading order."""
    by_stem = dict(outcomes)
    notebooks = {}
    errors = {}
    for stem in _STEMS:
        outcome = by_stem[stem]
        if isinstance(outcome, NotebookError):
            errors[stem] = outcome
        else:
            notebooks[stem] = outcome
    return notebooks, errors


def _figures_by_name(figures: Path, stems: Iterable[str]) -> dict[str, Path]:
    """A copied notebook may keep its original's names, so a name that is taken gets a prefix."""
    by_name: dict[str, Path] = {}
    for stem in stems:
        for figure in (figures / stem).iterdir():
            is_taken = figure.name in by_name
            by_name[f"{stem}_{figure.name}" if is_taken else figure.name] = figure
    return by_name


def _keep_figures(figures: Path, stems: Iterable[str]) -> None:
    from basestock.files import write_whole

    for name, figure in _figures_by_name(figures, stems).items():
        kept = ROOT / "figures" / name
        if figure.suffix == ".png" and not (kept.exists() and _look_alike(kept, figure)):
            write_whole(kept, figure.read_bytes())


def _look_alike(one: Path, other: Path) -> bool:
    """Whether two pictures differ only by the faint shading that a processor's rounding causes."""
    from matplotlib.image import imread

    if one.read_bytes() == other.read_bytes():
        return True
    pixels = imread(one)
    other_pixels = imread(other)
    return pixels.shape == other_pixels.shape and abs(pixels - other_pixels).max() <= _FAINT


def replicate() -> int:
    """The scorecard is always printed, and no page beyond the paper holds back the paper's."""
    with tempfile.TemporaryDirectory() as scratch:
        figures = Path(scratch)
        with _start_all(figures, svg=True) as outcomes:
            verdict = Verdict()
            notebooks, errors = _sort_out(_rendering(outcomes))
        has_site = not verdict.faults and errors.keys() <= BEYOND_THE_PAPER
        if has_site:
            _write_site(notebooks, verdict, figures)
        if has_site and not errors:
            _keep_figures(figures, notebooks)
    messages = [shortened(str(error)) for error in errors.values()]
    BUILD.mkdir(exist_ok=True)
    (BUILD / "scorecard.md").write_text(verdict.markdown(messages), encoding="utf-8")
    print(verdict.table())
    if has_site and not errors:
        print("Read on: open build/site/index.html.")
        print("The figures are in figures/, and as SVG in build/site/figures/.")
        return 0
    _write_failed(notebooks, errors)
    print("\n=== What broke ===", *(f"error: {text}" for text in messages), sep="\n")
    print(f"\n{verdict.account()}\n")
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


def _write_site(notebooks: dict[str, NotebookNode], verdict: Verdict, figures: Path) -> None:
    from .folders import staged
    from .pages import write_pages

    with staged(BUILD / "site") as site:
        (site / "figures").mkdir()
        for name, figure in _figures_by_name(figures, notebooks).items():
            shutil.copy(figure, site / "figures" / name)
        write_pages(site, notebooks, verdict.card)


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
    from basestock.files import write_whole

    with tempfile.TemporaryDirectory() as scratch:
        with _start_all(Path(scratch), svg=False) as outcomes:
            notebooks, errors = _sort_out(outcomes)
        if errors:
            raise NotebookError(
                "\n".join(["nothing was stored, since", *map(str, errors.values())])
            )
        _keep_figures(Path(scratch), notebooks)
    for stem, notebook in notebooks.items():
        content = f"{nbformat.writes(notebook)}\n".encode()
        write_whole(ROOT / "notebooks" / f"{stem}.ipynb", content)
    return 0


def run() -> int:
    from .folders import staged, write_folder

    path = find(os.environ.get("NOTEBOOK", ""))
    text = os.environ.get("PARAMS", "").strip()
    values = parameters.parse(path, text) if text else {}
    folder = BUILD / "run" / path.stem
    with staged(folder) as staging:
        notebook = execute(path, staging / "figures", values, svg=True)
        write_folder(staging, {path.stem: notebook}, index=None)
    for cell in notebook.cells:
        if "summary" in tags(cell):
            print(*filter(None, map(as_text, cell.outputs)), sep="\n\n", end="\n\n")
    if not values and (known := declared_parameters(path)):
        print(f'These are the defaults. PARAMS="name=value ..." changes any of: {", ".join(known)}')
    print(f"Read on: open {folder.relative_to(ROOT) / path.stem}.html")
    return 0


def sweep() -> int:
    from . import sweep

    sweep.sweep(find(os.environ.get("NOTEBOOK", "")), os.environ.get("PARAMS", ""))
    return 0


def check(*paths: str) -> int:
    from . import check

    return check.check(*paths)


def lab() -> int:
    use_own_kernel()
    options = [f"--ServerApp.root_dir={ROOT}"]  # so that src/ is in reach
    if os.geteuid() == 0:  # as in a container
        options.append("--allow-root")
    command = [sys.executable, "-m", "jupyterlab", *options, str(SHIPPED["method"])]
    return subprocess.call(command, cwd=ROOT)


if __name__ == "__main__":
    steps: list[Callable[..., int]] = [replicate, refresh, run, sweep, check, lab]
    by_name = {step.__name__: step for step in steps}
    try:
        sys.exit(by_name[sys.argv[1]](*sys.argv[2:]))
    except (ValueError, NotebookError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
