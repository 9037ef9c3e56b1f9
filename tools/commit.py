"""The commit that pages are made from."""

import subprocess

from .notebooks import ROOT


def commit() -> str:
    """The commit of this checkout, in words. It is empty if there is none."""
    if not (ROOT / ".git").exists():  # git would answer for a repository further up
        return ""
    try:
        name = f"commit {_git('rev-parse', '--short=12', 'HEAD')}"
        is_changed = _git("status", "--porcelain")
    except (OSError, subprocess.CalledProcessError):
        return ""
    return f"{name} plus uncommitted changes" if is_changed else name


def _git(*arguments: str) -> str:
    command = ["git", *arguments]
    return subprocess.check_output(command, cwd=ROOT, text=True, stderr=subprocess.DEVNULL).strip()
