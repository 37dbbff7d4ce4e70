"""The bytes of a file or of standard input, unpacked and with uniform line ends."""

import io
import re
import sys
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from kclique.graphs.formats.core.stated import Stated
from kclique.support.errors import InputError
from kclique.support.memory import require_memory
from kclique.support.text import decode

STANDARD_INPUT = "-"
# Graphs pack about 4 to 1, and a gzip bomb 1000 to 1.
_UNPACK_ALLOWANCE = 64 * 2**20
_UNPACK_RATIO = 100
_CHUNK = 2**23
_MEMORY_PER_BYTE = 4  # the text, its working copy and the fields found in it
_DATA_LINE = re.compile(rb"^[ \t]*[^#%\s].*", re.MULTILINE)
_ARCHIVE = re.compile(rb"(?s)PK\x03\x04|.{257}ustar[\x00 ][0 ][0\x00]")
PACKED_SUFFIX = re.compile(r"\.(gz|bz2|xz|zst)$", re.IGNORECASE)


@dataclass
class Source:
    path: Path | None  # None for standard input
    raw: bytes
    stated: Stated = field(default_factory=Stated)

    @property
    def name(self) -> str:
        """The file's name as detection sees it: in lower case, without `.gz` or the like."""
        return PACKED_SUFFIX.sub("", self.path.name.lower()) if self.path else ""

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
    return Source(path, _unpacked(raw), stated or Stated())


def _require_room(size: int) -> None:
    require_memory(_MEMORY_PER_BYTE * size, "reading it", "use a smaller file")


def require_modest(unpacked: int, packed: int) -> None:
    if unpacked > _UNPACK_ALLOWANCE + _UNPACK_RATIO * packed:
        raise InputError(
            f"it unpacks past the limit of {_UNPACK_ALLOWANCE // 2**20} MiB plus {_UNPACK_RATIO} "
            "times the packed size; if you trust it, unpack it first"
        )
    _require_room(unpacked)


def _unpacked(raw: bytes) -> bytes:
    from xopen import xopen

    stream, unpacked = io.BytesIO(raw), io.BytesIO()
    try:
        with xopen(stream, "rb", threads=0) as file:
            while file is not stream and (chunk := file.read(_CHUNK)):
                require_modest(unpacked.tell() + unpacked.write(chunk), stream.tell())
    except InputError:
        raise
    except Exception as error:  # each codec has a class of its own
        raise InputError(f"the packed data is damaged or cut short ({error})") from None
    return raw if file is stream else unpacked.getvalue()
