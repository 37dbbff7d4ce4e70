"""Results are made to be shared, so they name a user's folders as a shell would: ~, $TMPDIR, $SCRATCH."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def private_paths() -> dict[str, str]:
    """Each path that the environment holds, with the name that stands for it. The first that fits is used."""
    named = {value.rstrip("/"): f"${name}" for name, value in sorted(os.environ.items()) if name not in ("_", "OLDPWD")}
    named |= {os.environ.get("TMPDIR", "").rstrip("/"): "$TMPDIR"}
    paths = sorted((path for path in named if os.path.isabs(path) and os.path.exists(path)), key=len, reverse=True)
    home = {str(path): "~" for path in (Path.home(), Path.home().resolve()) if path.parent != path}
    return home | {path: named[path] for path in paths if path not in home}


def shareable(value: Any, paths: Mapping[str, str]) -> Any:
    """Any text in a record, or in part of one, without those paths."""
    if isinstance(value, dict):
        return {key: shareable(inner, paths) for key, inner in value.items()}
    if not (isinstance(value, str) and "/" in value and paths):
        return value
    whole_paths = rf"(?<![\w./~-])(?:{'|'.join(map(re.escape, paths))})(?![\w.-])"
    return re.sub(whole_paths, lambda match: paths[match[0]], value)
