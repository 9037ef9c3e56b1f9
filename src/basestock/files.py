"""Finding the shipped data, and writing files whole or not at all."""

import os
from pathlib import Path


def data_file(name: str) -> Path:
    """A file of the repository's data/ folder, which a wheel carries inside the package."""
    package = Path(__file__).resolve().parent
    packaged = package / "data" / name
    return packaged if packaged.exists() else package.parents[1] / "data" / name


def write_whole(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()
