"""The steps behind `make replicate`, `run`, `refresh`, `check` and `lab`."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import parameters
from .execute import NOTEBOOKS, ROOT, NotebookError, execute, plain_settings, read, use_own_kernel

BEYOND_THE_PAPER = {NOTEBOOKS["wider"].stem, NOTEBOOKS["history"].stem}
_FAINT = 4 / 255  # of a colour's range


@contextmanager
def _staged(folder: Path) -> Iterator[Path]:
    """An empty folder that takes the place of `folder` once all has gone well."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staging = Path(scratch) / folder.name
        staging.mkdir()
        yield staging
        shutil.rmtree(folder, ignore_errors=True)
        staging.rename(folder)


def _execute_all(figures: Path) -> tuple[dict[str, NotebookNode], dict[str, NotebookError]]:
    """The notebooks that ran, and the errors of the others, each by the stem of its file."""
    print(f"Running {len(NOTEBOOKS)} notebooks with papermill ...", flush=True)
    notebooks = {}
    errors = {}
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        slowest = NOTEBOOKS["history"], NOTEBOOKS["report"]
        paths = sorted(NOTEBOOKS.values(), key=lambda path: path not in slowest)
        running = {path: pool.submit(execute, path, figures / path.stem) for path in paths}
        for path in NOTEBOOKS.values():
            try:
                notebooks[path.stem] = running[path].result()
            except NotebookError as error:
                errors[path.stem] = error
    return notebooks, errors


def _keep_figures(figures: Path, stems: Iterable[str]) -> None:
    for stem in stems:
        for figure in (figures / stem).iterdir():
            kept = ROOT / "figures" / figure.name
            if not (kept.exists() and _look_alike(kept, figure)):
                figure.replace(kept)


def _look_alike(one: Path, other: Path) -> bool:
    """Whether two pictures differ only by the faint shading that a processor's rounding causes."""
    from matplotlib.image import imread

    pixels = imread(one)
    other_pixels = imread(other)
    return pixels.shape == other_pixels.shape and abs(pixels - other_pixels).max() <= _FAINT


def replicate() -> int:
    """The scorecard is always printed, and no page beyond the paper holds back the paper's."""
    from basestock.paper.scoring import in_full, scorecard

    from .pages import write_pages

    card = scorecard()
    if not card.passed:
        print(in_full(card))
        return 1
    with tempfile.TemporaryDirectory(dir=ROOT) as scratch:
        notebooks, errors = _execute_all(Path(scratch))
        print(f"\n{in_full(card)}", flush=True)
        if errors.keys() <= BEYOND_THE_PAPER:
            _keep_figures(Path(scratch), notebooks)
            with _staged(ROOT / "build" / "site") as site:
                write_pages(site, notebooks, card)
            print("Read on: open build/site/index.html. The figures are in figures/.", flush=True)
    for error in errors.values():
        print(f"error: {error}", file=sys.stderr)
    return 2 if errors else 0


def refresh() -> int:
    from basestock.files import write_whole

    with tempfile.TemporaryDirectory(dir=ROOT) as scratch:
        notebooks, errors = _execute_all(Path(scratch))
        if errors:
            raise NotebookError("; ".join(map(str, errors.values())))
        _keep_figures(Path(scratch), notebooks)
    for stem, notebook in notebooks.items():
        content = f"{nbformat.writes(notebook)}\n".encode()
        write_whole(ROOT / "notebooks" / f"{stem}.ipynb", content)
    return 0


def run() -> int:
    name = os.environ.get("NOTEBOOK", "")
    choices = {key: path for key, path in NOTEBOOKS.items() if key not in ("method", "report")}
    if name not in choices:
        raise ValueError(f"NOTEBOOK must be one of {', '.join(choices)}, not {name!r}")
    path = choices[name]
    values = parameters.parse(path, os.environ.get("PARAMS", ""))
    folder = ROOT / "build" / "run" / path.stem
    with _staged(folder) as staging:
        notebook = execute(path, staging / "figures", values)
        from .pages import write_pages

        write_pages(staging, {path.stem: notebook}, None)
    for cell in notebook.cells:
        if "summary" in cell.metadata.get("tags", []):
            print(*filter(None, map(_as_text, cell.outputs)), sep="\n\n", end="\n\n")
    print(f"Read on: open {folder.relative_to(ROOT) / path.stem}.html")
    return 0


def _as_text(output: NotebookNode) -> str:
    text = output.get("text") or output.data["text/plain"]
    return output.data.get("text/markdown", "") if text.startswith("<IPython") else text


def check(*paths: str) -> int:
    for path in paths:  # nbval passes over a cell that was never run
        code = [cell for cell in read(Path(path)).cells if cell.cell_type == "code"]
        if not code or any(cell.execution_count is None for cell in code):
            raise ValueError(f"{path} has cells without stored outputs; run `make refresh`")
    nbval = ["--nbval", "--nbval-current-env"]
    if len(paths) > 1:
        nbval += ["-n", "2", "--dist", "loadscope"]  # each notebook's cells stay in one process
    with plain_settings():
        return subprocess.call([sys.executable, "-m", "pytest", "-q", *nbval, *paths])


def lab() -> int:
    use_own_kernel()
    as_root = ["--allow-root"] if os.geteuid() == 0 else []  # as in a container
    command = [sys.executable, "-m", "jupyterlab", *as_root, str(NOTEBOOKS["method"])]
    return subprocess.call(command, cwd=ROOT)


if __name__ == "__main__":
    steps = {"replicate": replicate, "refresh": refresh, "run": run, "check": check, "lab": lab}
    try:
        sys.exit(steps[sys.argv[1]](*sys.argv[2:]))
    except (ValueError, NotebookError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
