"""asv's page loads its libraries from CDNs. npm has the same files, so the site gets copies, and works offline."""

import re
import subprocess
import tarfile
from pathlib import Path

_COPIES = {
    "jquery-3.3.1.min.js": ("jquery@3.3.1", "dist/jquery.min.js"),
    "jquery.flot.min.js": ("flot@0.8.3", "jquery.flot.js"),
    "jquery.flot.time.min.js": ("flot@0.8.3", "jquery.flot.time.js"),
    "jquery.flot.selection.min.js": ("flot@0.8.3", "jquery.flot.selection.js"),
    "jquery.flot.categories.min.js": ("flot@0.8.3", "jquery.flot.categories.js"),
    "jquery.flot.orderBars.js": ("flot-orderbars@1.0.0", "js/jquery.flot.orderBars.js"),
    "stupidtable.min.js": ("stupid-table-plugin@1.1.3", "stupidtable.min.js"),
    "md5.min.js": ("blueimp-md5@2.19.0", "js/md5.min.js"),
    "bootstrap.min.js": ("bootstrap@3.1.1", "dist/js/bootstrap.min.js"),
    "bootstrap.min.css": ("bootstrap@3.1.1", "dist/css/bootstrap.min.css"),
    "../fonts/glyphicons-halflings-regular.woff": ("bootstrap@3.1.1", "dist/fonts/glyphicons-halflings-regular.woff"),
}
_REMOTE = re.compile(r'(<script src|<link rel="stylesheet" href)="https://[^"]*/([^/"]+)" integrity="[^"]*"[^>]*>')


class MissingScriptsError(Exception):
    pass


def _archive(package: str, cache: Path) -> Path:
    return cache / f"{package.replace('@', '-')}.tgz"


def _fetch(cache: Path) -> None:
    if missing := sorted({package for package, _ in _COPIES.values() if not _archive(package, cache).exists()}):
        cache.mkdir(parents=True, exist_ok=True)
        command = ["npm", "pack", "--silent", "--ignore-scripts", *missing]
        try:
            subprocess.run(command, cwd=cache, check=True, capture_output=True, timeout=120)
        except (OSError, subprocess.SubprocessError):
            raise MissingScriptsError(
                f"The graphs need scripts that npm could not fetch. Where it can, run `{' '.join(command)}`, "
                f"put its files into {cache}, and publish again."
            ) from None


def with_local_copies(page: str, site: Path, cache: Path) -> str:
    """Copy the libraries into the site, and point the page at them."""
    _fetch(cache)
    for name, (package, path) in _COPIES.items():
        (copy := (site / "vendor" / name).resolve()).parent.mkdir(exist_ok=True)
        with tarfile.open(_archive(package, cache)) as archive:
            copy.write_bytes(archive.extractfile(f"package/{path}").read())
    if unknown := {name for _, name in _REMOTE.findall(page)} - _COPIES.keys():
        raise MissingScriptsError(
            f"This version of asv also loads {', '.join(sorted(unknown))}, of which we have no copy."
        )
    return _REMOTE.sub(r'\1="vendor/\2">', page)
