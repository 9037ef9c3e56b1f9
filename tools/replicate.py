"""`make replicate` and `make refresh`, which both run the notebooks with their own values.

They import the package late, so that notebooks start early and a broken package is reported.
"""

import shutil
import tempfile
from collections.abc import Iterable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .errors import described, shortened
from .execute import Outcomes, execute_with_evidence, in_parallel
from .figures import changed_figures, name_figures, note_figures, report_undrawn
from .notebooks import ADDED, BUILD, NOTEBOOKS, SHIPPED, NotebookError, chosen
from .storing import as_saved, staged, write_all
from .verdict import Verdict

BEYOND_THE_PAPER = {path.stem for path in (SHIPPED["wider"], *ADDED)}
_STEMS = [path.stem for path in NOTEBOOKS.values()]  # in reading order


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
    ordered = sorted(outcomes, key=lambda outcome: _STEMS.index(outcome[0]))
    notebooks = {stem: each for stem, each in ordered if isinstance(each, NotebookNode)}
    errors = {stem: each for stem, each in ordered if isinstance(each, NotebookError)}
    return notebooks, errors


def replicate() -> int:
    """The scorecard is always printed, and no page beyond the paper holds back the paper's."""
    with tempfile.TemporaryDirectory() as scratch:
        with _start(NOTEBOOKS.values(), Path(scratch), svg=True) as outcomes:
            verdict = Verdict()
            notebooks, errors = _sort_out(_rendering(outcomes))
        named = name_figures(Path(scratch), list(notebooks))
        has_site = not verdict.faults and errors.keys() <= BEYOND_THE_PAPER
        if has_site and verdict.card:
            from .pages import write_site

            drawn = {name: figure for own in named.values() for name, figure in own.items()}
            try:
                with staged(BUILD / "site") as site:
                    write_site(site, notebooks, verdict.card, drawn)
                    write_all({} if errors else changed_figures(drawn))
            except OSError as error:
                errors["index"] = NotebookError(str(error))
                has_site = False
    passed = has_site and not errors
    messages = [shortened(str(error)) for error in errors.values()]
    BUILD.mkdir(exist_ok=True)
    (BUILD / "scorecard.md").write_text(verdict.markdown(messages), encoding="utf-8")
    print(verdict.table(passed))
    if passed:
        report_undrawn(named)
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
        try:
            if isinstance(outcome, NotebookNode):
                render(outcome, (path.name for path in NOTEBOOKS.values()))
        except Exception as error:  # whatever a reader's page holds, the others are written
            outcome = NotebookError(f"{stem}.ipynb: no page can be made: {described(error)}")
        yield stem, outcome


def _write_failed(notebooks: dict[str, NotebookNode], errors: dict[str, NotebookError]) -> None:
    from .folders import add_notice, write_folder

    stopped = {stem: error.partial for stem, error in errors.items() if error.partial}
    for stem, notebook in stopped.items():
        cause = shortened(str(errors[stem]))
        add_notice(notebook, f"**This run failed, so the text may be untrue.** ``{cause} ``")
    with staged(BUILD / "failed") as folder:
        shutil.copy(BUILD / "scorecard.md", folder)
        write_folder(folder, notebooks | stopped, index=None)


def refresh() -> int:
    saved = {path: as_saved(path) for path in chosen()}
    files = {}
    with tempfile.TemporaryDirectory() as scratch:
        with _start(saved, Path(scratch), svg=False) as outcomes:
            verdict = Verdict()
            notebooks, errors = _sort_out(outcomes)
        if errors or verdict.faults:
            causes = [shortened(str(error)) for error in errors.values()]
            if verdict.faults:
                causes.append(f"the scorecard fails. {verdict.account()}")
            raise NotebookError("\n".join(["nothing was stored, since", *causes]))
        named = name_figures(Path(scratch), list(notebooks))
        for path in saved:
            note_figures(path, notebooks[path.stem], named[path.stem])
            content = f"{nbformat.writes(notebooks[path.stem])}\n".encode()
            files[path] = {path: content} | changed_figures(named[path.stem])
    edited = [path for path in saved if as_saved(path) != saved[path]]  # as late as can be
    for path in edited:
        print(f"error: {path.name} was edited during the run, so it was not refreshed.")
        del files[path], named[path.stem]
    write_all({file: content for own in files.values() for file, content in own.items()})
    report_undrawn(named)
    return 1 if edited else 0
