"""Writing a file whole or not at all, and naming a file's content."""

import hashlib
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from errno import EACCES
from pathlib import Path

from kclique.support.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` if the block ends well. Links, mode and group are kept."""
    if path.exists() and not path.is_file():  # a pipe or a device has nothing to lose
        yield path
        return
    path = Path(os.path.realpath(path))
    unfinished = path.with_name(f".kclique-{uuid.uuid4().hex}.part")
    try:
        if path.exists():
            if not os.access(path, os.W_OK):
                raise PermissionError(EACCES, os.strerror(EACCES))
            earlier = path.stat()
            unfinished.touch(0o600)
            with suppress(OSError, AttributeError):
                os.chown(unfinished, -1, earlier.st_gid)
            unfinished.chmod(earlier.st_mode)
        yield unfinished
        unfinished.replace(path)
    finally:
        with suppress(OSError):
            unfinished.unlink()


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """`replacing`, with a failure as the user's error, which names the path."""
    try:
        with replacing(path) as unfinished:
            yield unfinished
    except BrokenPipeError:  # the reader has what it wanted
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_bytes(path: Path, content: bytes) -> None:
    with writing(path) as unfinished:
        unfinished.write_bytes(content)


def content_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
