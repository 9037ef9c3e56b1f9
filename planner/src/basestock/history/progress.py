"""A progress bar, if stderr is a terminal."""

import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TypeVar

from tqdm import tqdm

Step = TypeVar("Step")


def with_progress(steps: Sequence[Step]) -> Iterable[Step]:
    if sys.stderr is None or not sys.stderr.isatty():
        return steps
    # A terminal that reports no size, as under `script`, would get no bar.
    width, height = shutil.get_terminal_size()
    return tqdm(steps, leave=False, ncols=width - 1, nrows=height)
