"""Results replace earlier ones wholly, or not at all."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder that takes the place of `folder` once all has gone well."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staging = Path(scratch) / folder.name
        staging.mkdir()
        yield staging
        shutil.rmtree(folder, ignore_errors=True)
        staging.rename(folder)


def write_all(files: dict[Path, bytes]) -> None:
    """If one file cannot be written, or the run is stopped, the others are put back."""
    from basestock.files import write_whole

    with ExitStack() as backups, ExitStack() as undo:
        for path, content in files.items():
            target = path.resolve()
            target.parent.mkdir(exist_ok=True)
            if target.exists():
                backup = target.with_name(f".{target.name}.old")
                backups.callback(backup.unlink, missing_ok=True)
                shutil.copy2(target, backup)
                undo.callback(backup.replace, target)  # which works on a full disk too
            else:
                undo.callback(target.unlink, missing_ok=True)
            write_whole(path, content)
        undo.pop_all()


def as_saved(path: Path) -> tuple[int, bytes] | None:
    """What changes whenever a file is saved, moved or deleted."""
    return (path.stat().st_mtime_ns, path.read_bytes()) if path.is_file() else None
