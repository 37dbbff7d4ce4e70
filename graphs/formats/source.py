"""The bytes of a file or of standard input, unpacked and with uniform line ends."""

import codecs
import gzip
import io
import re
import sys
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from kclique.support.errors import InputError
from kclique.support.memory import require_memory

STANDARD_INPUT = "-"
# Graphs pack about 4 to 1, and a gzip bomb 1000 to 1.
_UNPACK_ALLOWANCE = 64 * 2**20
_UNPACK_RATIO = 100
_CHUNK = 2**23
_MEMORY_PER_BYTE = 4  # the text, its working copy and the fields found in it
_OTHER_ARCHIVES = {
    rb"BZh[1-9]1AY&SY": "a bzip2 file",
    rb"\xfd7zXZ\x00": "an xz file",
    rb"\x28\xb5\x2f\xfd": "a Zstandard file",
    rb"PK\x03\x04": "a zip archive or a workbook",
    rb"(?s).{257}ustar[\x00 ][0 ][0\x00]": "a tar archive",
}
_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class Source:
    path: Path | None  # None for standard input
    raw: bytes

    @property
    def name(self) -> str:
        """The file's name as detection sees it: in lower case, without `.gz`."""
        return self.path.name.lower().removesuffix(".gz") if self.path else ""

    @cached_property
    def text(self) -> bytes:
        """The content with one-byte ASCII, no byte order mark, and LF line ends."""
        text = self.raw
        if encoding := next((name for mark, name in _WIDE_ENCODINGS.items() if text.startswith(mark)), None):
            try:
                text = text.decode(encoding).encode()
            except UnicodeError:
                raise InputError(f"it starts as {encoding.upper()} text but does not go on so") from None
        if b"\xef" in text:
            text = text.replace(codecs.BOM_UTF8, b"")  # files joined by cat have several
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if (position := text.find(b"\0")) >= 0:
            raise InputError(f"line {line_at(text, position)}: a NUL byte; this is not UTF-8 text")
        return text


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def load(name: str) -> Source:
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
    if raw.startswith(b"\x1f\x8b"):
        raw = _gunzip(raw)
    for signature, kind in _OTHER_ARCHIVES.items():
        if re.match(signature, raw):
            raise InputError(f"it is {kind}; only gzip is unpacked, so extract the graph first")
    return Source(path, raw)


def _require_room(size: int) -> None:
    require_memory(_MEMORY_PER_BYTE * size, "reading it", "use a smaller file")


def _gunzip(packed: bytes) -> bytes:
    stream = io.BytesIO(packed)
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=stream) as file:
            while chunk := file.read(_CHUNK):
                unpacked.write(chunk)
                if unpacked.tell() > _UNPACK_ALLOWANCE + _UNPACK_RATIO * stream.tell():
                    raise InputError(
                        f"it unpacks past the limit of {_UNPACK_ALLOWANCE // 2**20} MiB plus {_UNPACK_RATIO} "
                        "times the packed size; if you trust it, gunzip it first"
                    )
                _require_room(unpacked.tell())
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    return unpacked.getvalue()
