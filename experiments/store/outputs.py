"""The files that we derive from a folder's runs. A list of their hashes tells them from the user's own."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from kclique.experiments.store.records import SERIES_FOLDER, format_of
from kclique.support.errors import InputError
from kclique.support.files import content_hash, write_bytes

MEASUREMENTS, FITS, REPORT, COMPARISON = "measurements.csv", "fits.csv", "report.html", "compare.png"
TYPESET_TABLES = ("evidence", "fastest", "best", "overtaking", "exponents")
REPORT_FILES = (
    *(MEASUREMENTS, FITS, REPORT, "tables/all.tex", "tables/speedups.csv", "tables/searches.csv"),
    *(f"tables/{name}.{kind}" for name in TYPESET_TABLES for kind in ("csv", "tex")),
)
_LIST = "written.sha256"


class Outputs:
    def __init__(self, folder: Path) -> None:
        self.folder, self._ours = folder, dict[str, list[str]]()
        if (folder / _LIST).is_file():
            for line in (folder / _LIST).read_text("utf-8", "replace").splitlines():
                content, _, name = line.partition("  ")
                self._ours.setdefault(name, []).append(content)
        elif 1 in map(format_of, (folder / SERIES_FOLDER).glob("*.jsonl")):  # written before there was such a list
            figures = (path.relative_to(folder).as_posix() for path in folder.glob("figures/*"))
            names = [name for name in (*REPORT_FILES, COMPARISON, *figures) if (folder / name).is_file()]
            self._ours = {name: [content_hash(folder / name)] for name in names}

    def is_free(self, name: str) -> bool:
        path = self.folder / name
        return not path.exists() or (path.is_file() and content_hash(path) in self._ours.get(name, ()))

    def require_free(self, names: Iterable[str]) -> None:
        if taken := [str(self.folder / name) for name in names if not self.is_free(name)]:
            files = f"{taken[0]} and {len(taken) - 1} more" if taken[1:] else taken[0]
            raise InputError(f"{files}: kclique did not write this, or it was edited; move it, or use another folder")

    def write(self, files: dict[str, bytes]) -> None:
        """Each whole or not at all. Both versions are listed meanwhile, so that a kill leaves none foreign."""
        self.require_free(files)
        written = {name: [hashlib.sha256(content).hexdigest()] for name, content in files.items()}
        self._list(self._ours | {name: self._ours.get(name, []) + own for name, own in written.items()})
        for name, content in files.items():
            try:
                (self.folder / name).parent.mkdir(exist_ok=True)
            except OSError as error:
                raise InputError(f"cannot write {error.filename}: {error.strerror}") from None
            write_bytes(self.folder / name, content)
        self._list(self._ours | written)

    def _list(self, ours: dict[str, list[str]]) -> None:
        lines = (f"{content}  {name}\n" for name in sorted(ours) for content in dict.fromkeys(ours[name]))
        write_bytes(self.folder / _LIST, "".join(lines).encode())
        self._ours = ours
