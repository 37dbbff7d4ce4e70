"""The decorators that compile our kernels, on their first call.

Numba's cache notices a change in a kernel's own file, but not in a helper that it calls. So each module
caches in a folder named after its source and all that it imports, outside the package.
"""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from platformdirs import user_cache_path

from kclique.support.sources import module_fingerprint

Kernel = Callable[..., Any]


@cache
def _cache_root() -> Path:
    chosen = os.environ.get("KCLIQUE_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen) if chosen else user_cache_path("kclique")
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="kclique-"))
    return root


def _cached(function: Kernel, **options: bool) -> Kernel:
    # Numba reads the folder when it decorates; put it back, so that users' own caches stay where they are.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_root() / module_fingerprint(function.__module__))
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: Kernel) -> Kernel:
    """A cached function that Python calls, and that runs without the GIL."""
    return _cached(function, _nrt=True)


def bare_kernel(function: Kernel) -> Kernel:
    """A kernel that allocates nothing, and so pays for no reference counts in its loops."""
    return _cached(function, _nrt=False)


def step(function: Kernel) -> Kernel:
    """A helper that is inlined into the kernels that call it."""
    return numba.njit(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def routine(function: Kernel) -> Kernel:
    """A helper too large to inline, which allocates nothing. Only kernels can call it."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(error_model="numpy", _nrt=False, **options)(function)
