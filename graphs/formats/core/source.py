"""The bytes of a file or of standard input, decompressed and with uniform line ends."""

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from kclique.graphs.formats.core.stated import Stated
from kclique.support.errors import InputError
from kclique.support.memory import require_memory
from kclique.support.text import decode

STANDARD_INPUT = "-"
# Graphs compress about 4 to 1, and a gzip bomb 1000 to 1.
_EXPANSION_ALLOWANCE = 64 * 2**20
_EXPANSION_RATIO = 100
_CHUNK = 2**23
_MEMORY_PER_BYTE = 4  # the text, its working copy and the fields found in it
_DATA_LINE = re.compile(rb"^[ \t]*[^#%\s].*", re.MULTILINE)
_NUMBERS = re.compile(rb'[\d\s,;|"]+')
_ARCHIVE = re.compile(rb"(?s)PK\x03\x04|.{257}ustar[\x00 ][0 ][0\x00]")
COMPRESSED_SUFFIX = re.compile(r"\.(gz|bz2|xz|zst)$", re.IGNORECASE)


@dataclass
class Source:
    path: Path | None  # None for standard input
    raw: bytes
    stated: Stated = field(default_factory=Stated)

    @property
    def name(self) -> str:
        """The file's name as detection sees it: in lower case, without `.gz` or the like."""
        return COMPRESSED_SUFFIX.sub("", self.path.name.lower()) if self.path else ""

    @cached_property
    def text(self) -> bytes:
        """The content as UTF-8 with LF line ends, and without byte order marks: files joined by cat have several."""
        if _ARCHIVE.match(self.raw):
            raise InputError("it is a zip or tar archive, or a workbook; extract the graph first")
        text = self.raw if self.raw.isascii() else decode(self.raw).replace("\ufeff", "").encode()
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if skip := min(self.stated.skip, len(text)):  # blank lines keep the numbers of those below
            *skipped, rest = text.split(b"\n", skip)
            text = b"\n" * len(skipped) + (rest if len(skipped) == skip else b"")
        if (position := text.find(b"\0")) >= 0:
            raise InputError(f"line {line_at(text, position)}: a NUL byte; this is not UTF-8 text")
        return text

    @cached_property
    def lines(self) -> list[bytes]:
        """The first 200 lines that are neither blank nor comments."""
        return [match[0].strip(b" ") for match in islice(_DATA_LINE.finditer(self.text), 200)]

    @property
    def opening(self) -> bytes:
        return b"\n".join(line[:200].strip() for line in self.lines[:10])

    def skips_numbers(self) -> bool:
        """Whether the last line of data that the user skips holds only numbers, as a line of counts does."""
        skip = min(self.stated.skip, len(self.raw))
        skipped = Source(None, self.raw).text.split(b"\n", skip)[:skip] if skip else []
        return any(_NUMBERS.fullmatch(line) for line in list(filter(_DATA_LINE.match, skipped))[-1:])


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def load(name: str, stated: Stated | None = None) -> Source:
    path = None if name == STANDARD_INPUT else Path(name)
    try:
        if path is None:
            raw = sys.stdin.buffer.read()
        else:
            _require_room(path.stat().st_size)
            raw = path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(getattr(error, "strerror", None) or str(error)) from None
    return Source(path, _decompressed(raw), stated or Stated())


def _require_room(size: int) -> None:
    require_memory(_MEMORY_PER_BYTE * size, "reading it", "use a smaller file")


def limit_expansion(size: int, compressed: int) -> None:
    if size > _EXPANSION_ALLOWANCE + _EXPANSION_RATIO * compressed:
        raise InputError(
            f"it expands past the limit of {_EXPANSION_ALLOWANCE // 2**20} MiB plus {_EXPANSION_RATIO} "
            "times the compressed size; if you trust it, decompress it first"
        )
    _require_room(size)


@contextmanager
def failing_as(problem: str) -> Iterator[None]:
    """Around another library's decoder, since each codec, header and type fails with a class of its own."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{problem} ({' '.join(str(error).split())[:100]})") from None


def _decompressed(raw: bytes) -> bytes:
    from xopen import xopen

    stream, content = io.BytesIO(raw), io.BytesIO()
    with failing_as("the compressed data is damaged or cut short"), xopen(stream, "rb", threads=0) as file:
        while file is not stream and (chunk := file.read(_CHUNK)):
            limit_expansion(content.tell() + content.write(chunk), stream.tell())
    return raw if file is stream else content.getvalue()
