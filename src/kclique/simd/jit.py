"""The decorators that compile our kernels, on their first call."""

from collections.abc import Callable
from typing import Any

import numba

from kclique.simd.cache import cached

Kernel = Callable[..., Any]


def _once_for_all_constants(helper: Any) -> Kernel:
    """Numba would compile it again for each constant that it is called with. LLVM folds those in anyway."""
    resolve = helper.get_call_template
    helper.get_call_template = lambda arguments, named: resolve(tuple(map(numba.types.unliteral, arguments)), named)
    return helper


def kernel(function: Kernel) -> Kernel:
    """A cached function that Python calls, and that runs without the GIL."""
    return cached(numba.njit(nogil=True, error_model="numpy", _nrt=True)(function))


def bare_kernel(function: Kernel) -> Kernel:
    """A kernel that allocates nothing, and so pays for no reference counts in its loops."""
    return cached(numba.njit(nogil=True, error_model="numpy", _nrt=False)(function))


def step(function: Kernel) -> Kernel:
    """A helper that is inlined into the kernels that call it."""
    return _once_for_all_constants(numba.njit(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function))


def routine(function: Kernel) -> Kernel:
    """A helper too large to inline, which allocates nothing. Only kernels can call it."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return _once_for_all_constants(numba.njit(error_model="numpy", _nrt=False, **options)(function))
