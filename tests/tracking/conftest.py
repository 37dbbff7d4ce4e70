"""A scratch repository with a history of its own, in which asv really builds and measures."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

# Redefines a helper that naive's kernel inlines. naive.py does not change, so Numba alone would reuse its old code.
SLOW_HELPER = """

_quick_bit = bit


@step
def bit(row, position):
    churn = row[position >> 6] ^ position
    for _ in range(40):
        churn ^= popcount(churn) + (churn >> 7)
    return 0 if churn == 123456789123456789 else _quick_bit(row, position)
"""
NEWCOMER = """
from dataclasses import replace

from kclique.algos.core.registry import lookup, register

register(replace(lookup("four_russians"), name="a_newcomer"))
"""


class Scratch:
    def __init__(self, folder):
        self.folder = folder
        # The developer's git settings and hooks stay out, and so do their compiled kernels.
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
        self.environment = inherited | {"GIT_CONFIG_GLOBAL": os.devnull, "KCLIQUE_CACHE": str(folder / ".asv/cache")}

    def git(self, *arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        subprocess.run(["git", *identity, *arguments], cwd=self.folder, env=self.environment, check=True)

    def commit(self, tag):
        self.git("add", "-A")
        self.git("commit", "-q", "-m", tag)
        self.git("tag", tag)

    def edit(self, path, change):
        before = (self.folder / path).read_text()
        assert change(before) != before, f"{path} no longer holds what this test changes"
        (self.folder / path).write_text(change(before))

    def command(self, *arguments):
        return [sys.executable, self.folder / "benchmarks/track.py", *arguments]

    def _run(self, command):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True, "timeout": 1200}
        done = subprocess.run(command, cwd=self.folder, env=self.environment, **options)
        return done.returncode, done.stdout

    def track(self, *arguments):
        return self._run(self.command(*arguments))

    def asv(self, *arguments):
        return self._run([sys.executable, "-m", "asv", *arguments])


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """A copy of the working tree, with the commits base, unchanged, slower and busier."""
    pytest.importorskip("asv")
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    repository = Scratch(tmp_path_factory.mktemp("scratch repository"))
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", ".", ":!results"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")[:-1]:
        if os.path.lexists(ROOT / name):
            (repository.folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository.folder / name, follow_symlinks=False)
    repository.git("init", "-q", "-b", "main")
    repository.edit("benchmarks/asv_suite/cases.py", lambda text: text.replace("(1024, 4096)", "(256, 1024)"))
    config = json.loads((ROOT / "asv.conf.json").read_text()) | {"regressions_first_commits": {}}  # those are ours
    (repository.folder / "asv.conf.json").write_text(json.dumps(config))
    repository.commit("base")
    repository.edit("README.md", lambda text: text + "\nOne more line.\n")
    repository.commit("unchanged")
    repository.edit("src/kclique/simd/words.py", lambda text: text + SLOW_HELPER)
    repository.commit("slower")
    repository.edit("src/kclique/simd/words.py", lambda text: text.removesuffix(SLOW_HELPER))
    repository.edit("algos/naive.py", lambda text: text.replace("sink[PROBES] += left", "sink[PROBES] += left + 8"))
    (repository.folder / "algos/a_newcomer.py").write_text(NEWCOMER)
    repository.commit("busier")
    return repository
