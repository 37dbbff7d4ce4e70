"""The decorators that compile our kernels, on their first call."""

from collections.abc import Callable
from typing import Any

import numba

from kclique.simd.cache import cached
from kclique.simd.linking import linked

Kernel = Callable[..., Any]


def kernel(function: Kernel) -> Kernel:
    """A cached function that Python calls, and that runs without the GIL."""
    return cached(numba.njit(nogil=True, error_model="numpy", _nrt=True)(function))


def bare_kernel(function: Kernel) -> Kernel:
    """A kernel that allocates nothing, and so pays for no reference counts in its loops."""
    return cached(numba.njit(nogil=True, error_model="numpy", _nrt=False)(function))


def step(function: Kernel) -> Kernel:
    """A helper that is inlined into the kernels that call it. Only kernels can."""
    return linked(function, forceinline=True)


def routine(function: Kernel) -> Kernel:
    """A helper too large to inline, which allocates nothing. Only kernels can call it."""
    return linked(function, _nrt=False)
