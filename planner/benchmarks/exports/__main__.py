"""Count the misread files: python -m benchmarks.exports [SEED] [FILES OF EACH LAYOUT]

Those files are kept in build/misread/.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from basestock.tables import Table

from ..targets import ROOT, verdict
from .judging import LAYOUTS, verdict_on, written

_VERDICTS = ("right", "refused", "wrong", "misled")


def verdicts(layout: str, seed: int, files: int) -> Counter[str]:
    folder = ROOT / "build" / "misread"
    folder.mkdir(parents=True, exist_ok=True)
    found: Counter[str] = Counter()
    for number in range(files):
        path, export = written(layout, seed, number, folder)
        outcome = verdict_on(path, export)
        found[outcome] += 1
        if outcome == "right":
            path.unlink()
    return found


def misread(seed: int = 0, files: int = 100) -> Table:
    with ProcessPoolExecutor() as pool:
        counts = list(pool.map(partial(verdicts, seed=seed, files=files), LAYOUTS))
    rows = [
        [layout, *(found[name] for name in _VERDICTS)]
        for layout, found in zip(LAYOUTS, counts, strict=True)
    ]
    faults = sum(files - found["right"] for found in counts)
    caption = f"{faults} of {files * len(LAYOUTS):,} are not right. {verdict('None', not faults)}"
    return Table(["layout", *_VERDICTS], rows, caption)


if __name__ == "__main__":
    print("", misread(*map(int, sys.argv[1:])), sep="\n")
