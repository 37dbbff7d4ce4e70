"""A plug-in that breaks the shared code that BROKEN names, in a sweep's worker alone."""

import functools
import inspect
import os
import pkgutil
import sys

import numba
import numpy as np

from kclique.algos.core import sink
from kclique.algos.core.job import Job
from kclique.algos.recursion import rectangle_search

INNER = ("packed", "solve_by_lemma")  # only other kernels call these, so their mutants have to be compiled


def doubled_tally(sink, cliques):
    sink[FOUND] += 2 * cliques  # noqa: F821
    return False


def broken(kernel):
    """A search finds nothing, and any other kernel writes zeros."""
    run = functools.partial(type(kernel).__call__, kernel)
    names = list(inspect.signature(kernel.py_func).parameters)

    def forgetful(*arguments):
        arrays = [(array, array.copy()) for array in arguments if isinstance(array, np.ndarray)]
        result = run(*arguments)
        for array, before in arrays:
            if not np.array_equal(array, before):
                array[...] = 0
        if isinstance(result, tuple) and isinstance(result[0], np.ndarray):
            for array in result:
                if isinstance(array, np.ndarray):
                    array[...] = 0
        return result

    return (lambda *_: None) if names[-3:-1] == ["start", "stop"] else forgetful


def mutate(name):
    original = pkgutil.resolve_name(name)
    if original is Job.tally:
        Job.tally = lambda job, cliques: original(job, 2 * cliques)
    elif original is sink.tally:
        os.environ["KCLIQUE_CACHE"] = os.path.abspath("broken-kernels")
        original.py_func.__code__ = doubled_tally.__code__
    elif original.__name__ in INNER:
        os.environ["KCLIQUE_CACHE"] = os.path.abspath("broken-kernels")
        without_edges = numba.njit(lambda words, *others: original(np.zeros_like(words), *others))
        setattr(rectangle_search, original.__name__, without_edges)
    else:
        mutant = broken(original)
        original.__class__ = type("Broken", (type(original),), {"__call__": lambda _, *given: mutant(*given)})


if "pytest" not in sys.modules:
    mutate(os.environ["BROKEN"])
