"""Every private name of Hydra and loky that we use. Hydra's public interface composes, but launches nothing."""

import contextlib
import logging
from collections.abc import Iterator, Sequence
from typing import Any

from hydra import version
from hydra._internal.callbacks import Callbacks
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.utils import JobReturn

__all__ = ["Callbacks", "Hydra", "own_hydra", "stop_joblib_workers", "value_of"]


@contextlib.contextmanager
def own_hydra(search_path: Sequence[str]) -> Iterator[Hydra]:
    """A Hydra apart from the caller's, if there is one. Their version base and logging level come back afterwards."""
    base, level = version.getbase(), logging.getLogger().level
    try:
        version.setbase("1.3")
        paths = create_config_search_path(None)
        for path in reversed(search_path):
            paths.prepend("kclique", path)
        yield Hydra("kclique", ConfigLoaderImpl(paths))
    finally:
        version.VersionBase.instance().version_base = base
        logging.getLogger().setLevel(level)


def value_of(job: JobReturn) -> Any:
    """What the job returned, or the exception that it raised. The public property would print, and raise that."""
    return job._return_value


def stop_joblib_workers() -> None:
    from joblib.externals.loky import reusable_executor

    if reusable_executor._executor is not None:
        reusable_executor._executor.shutdown(kill_workers=True)
