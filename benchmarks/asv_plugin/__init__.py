"""What asv must know of this project, loaded through asv.conf.json. All that replaces a part of asv is here."""

import os
from typing import Any

from asv.benchmarks import Benchmarks

from . import machine, stored, verdicts


def _tell_the_suite_what_is_listed() -> None:
    save = Benchmarks.save

    def save_and_tell(self: Any) -> None:
        save(self)
        os.environ["KCLIQUE_ASV_BENCHMARKS"] = os.path.abspath(self.get_benchmark_file_path(self._conf.results_dir))

    Benchmarks.save = save_and_tell


def setup() -> None:
    _tell_the_suite_what_is_listed()
    machine.setup()
    stored.setup()
    verdicts.setup()
