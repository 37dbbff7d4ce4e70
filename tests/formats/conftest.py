import io
import sys

import pytest

import kclique
from kclique._cli import answers, main


@pytest.fixture
def save(tmp_path):
    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


@pytest.fixture
def read(save):
    return lambda content, name="graph.txt", **options: kclique.read(save(content, name), **options)


@pytest.fixture
def run(capsys, monkeypatch):
    """Run a command in this process; returns its status, standard output and standard error."""
    monkeypatch.setattr(answers._FirstCompile, "told", True)  # or standard error would depend on what ran before

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
