"""The commit that pages are made from."""

import subprocess
from functools import partial

from .notebooks import ROOT


def commit() -> str:
    """The commit of this checkout, in words. It is empty if there is none."""
    if not (ROOT / ".git").exists():  # git would answer for a repository further up
        return ""
    git = partial(subprocess.check_output, cwd=ROOT, text=True, stderr=subprocess.DEVNULL)
    try:
        name = git(["git", "rev-parse", "--short=12", "HEAD"]).strip()
        is_changed = git(["git", "status", "--porcelain"])
    except (OSError, subprocess.CalledProcessError):
        return ""
    return f"commit {name} plus uncommitted changes" if is_changed else f"commit {name}"
