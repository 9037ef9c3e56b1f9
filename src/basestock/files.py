"""Finding the shipped data, and writing files whole or not at all."""

import errno
import os
import shutil
from pathlib import Path


def data_file(name: str) -> Path:
    """Return the path of the file with this `name` in data/, which a wheel carries too."""
    package = Path(__file__).resolve().parent
    packaged = package / "data" / name
    return packaged if packaged.exists() else package.parents[1] / "data" / name


def write_whole(path: Path, content: bytes) -> None:
    """Write a file wholly or not at all. A link is followed, and permissions are kept."""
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
