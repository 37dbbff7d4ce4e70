"""BLAS, on as many threads as a job has."""

from functools import cache
from typing import Any

from kclique.algos.core.job import Job


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def blas_threads(job: Job) -> Any:
    """A context manager."""
    return _controller().limit(limits=job.threads, user_api="blas")
