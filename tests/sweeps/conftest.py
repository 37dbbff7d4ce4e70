import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import kclique
from kclique.algos.core import registry as algos
from kclique.generators.core import registry as families

# A sweep without its report, which other tests cover and which would take most of the time here.
_RUN = """
import sys
from kclique._cli import main
from kclique.experiments.report import build
build.report_sweep = lambda folder, series: ""
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture(autouse=True)
def _own_folder_and_registries(tmp_path, monkeypatch):
    kclique.algorithms(), families.generators()
    monkeypatch.setattr(algos, "_ALGORITHMS", dict(algos._ALGORITHMS))
    monkeypatch.setattr(families, "_GENERATORS", dict(families._GENERATORS))
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def zoo():
    return f"plugins={Path(__file__).with_name('plugin_zoo.py')}"


@pytest.fixture
def stored():
    """The whole run records under a folder, as written."""

    def read(folder="out"):
        lines = [
            line for path in sorted(Path(folder).glob("series/*.jsonl")) for line in path.read_text().split("\n")[:-1]
        ]
        return [record for record in map(json.loads, lines) if "status" in record]

    return read


@pytest.fixture
def wait_for():
    def wait(condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.01)

    return wait


@pytest.fixture
def start():
    """Start `kclique sweep` in a session of its own, as a terminal would; nothing of it outlives the test."""
    started = []

    def launch(*arguments, env=None, **options):
        process = psutil.Popen(
            [sys.executable, "-c", _RUN, "sweep", *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            env={**os.environ, **(env or {})},
            **options,
        )
        started.append(process)
        return process

    yield launch
    for process in started:
        with contextlib.suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                member.kill()
        process.wait()
