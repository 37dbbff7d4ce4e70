"""Compiled kernels on disk, a file each, outside the package. All that we use of Numba's private names is here.

Numba's own cache misses a change in another file's helper, and stays broken once a file is cut short. Ours names
each file after the kernel's source and all that it imports, and compiles again whatever fails its checksum.
"""

import os
import pickle
import re
import sys
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import caching, compiler, serialize
from platformdirs import user_cache_path

from kclique.support.files import replacing
from kclique.support.notices import notify
from kclique.support.sources import digest, module_fingerprint

_MOST_BYTES = 2**28  # some ten versions of every kernel
_HARMLESS = re.compile(r"NUMBA_(CACHE_|DUMP_|DEBUG_|COLOR_|NUM_THREADS|FULL_TRACEBACKS|SHOW_HELP|\w*WARNINGS)")


def _root() -> Path:
    chosen = os.environ.get("KCLIQUE_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) if chosen else user_cache_path("kclique")


def compiler_settings() -> dict[str, str]:
    """Numba's, from the environment or its file, but for those that leave the compiled code as it is."""
    numba.config.reload_config()
    given = numba.config._env_reloader.old_environ
    return {name: str(value) for name, value in given.items() if not _HARMLESS.match(name)}


@cache
def _warn_once(cause: str) -> None:
    notify(f"cannot keep compiled kernels in {_root()} ({cause}), so each start compiles; set KCLIQUE_CACHE")


@cache
def _prune_once() -> None:
    """Every edit to a kernel leaves files behind. Keep those that were used last."""
    with suppress(OSError):  # another process prunes too
        kept = 0
        for status, path in sorted(
            ((path.stat(), path) for path in _root().glob("*/*.kernel")), key=lambda one: -one[0].st_mtime
        ):
            if (kept := kept + status.st_size) > _MOST_BYTES:
                path.unlink()
                if not any(path.parent.iterdir()):
                    path.parent.rmdir()


class _KernelCache(caching.NullCache):
    def __init__(self, function: Any) -> None:
        self._module, self._name = function.__module__, function.__name__
        self._fingerprint = module_fingerprint(self._module)  # of the source as it was imported

    def _path(self, signature: Any, codegen: Any) -> Path:
        tools = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, compiler_settings()
        variant = digest([self._module, signature, codegen.magic_tuple(), tools], 16)
        return _root() / self._fingerprint / f"{self._name}-{variant}.kernel"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            payload = zlib.decompress((path := self._path(signature, context.codegen())).read_bytes())
        except (OSError, zlib.error):
            return None
        with suppress(OSError):
            os.utime(path)
        return compiler.CompileResult._rebuild(context, *pickle.loads(payload))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        assert not compiled.library.has_dynamic_globals, f"{self._name} holds an address of this process"
        path = self._path(signature, compiled.codegen)
        _prune_once()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as unfinished:
                unfinished.write_bytes(zlib.compress(serialize.dumps(compiled._reduce()), 0))  # for its checksum
        except OSError as error:
            _warn_once(error.strerror)


def cached(dispatcher: Any) -> Any:
    if not numba.config.DISABLE_JIT:
        dispatcher._cache = _KernelCache(dispatcher.py_func)
    return dispatcher
