"""Finding the shipped data, and writing files whole or not at all."""

import errno
import os
import shutil
from pathlib import Path


def data_file(name: str) -> Path:
    """A file of the repository's data/ folder, which a wheel carries inside the package."""
    package = Path(__file__).resolve().parent
    packaged = package / "data" / name
    return packaged if packaged.exists() else package.parents[1] / "data" / name


def write_whole(path: Path, content: bytes) -> None:
    """A link is written through, and a file that is replaced keeps its permissions."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with partial.open("wb") as file:
            if target.exists():  # before there is anything to read
                shutil.copymode(target, partial)
            file.write(content)
        partial.replace(target)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()
