"""A format is one file."""

import sys

import pytest

import kclique.graphs.formats
from kclique.graphs.formats.core import registry

ARROWS = """
import numpy as np

from kclique.graphs.formats.core.parsed import Parsed
from kclique.graphs.formats.core.registry import register


def write(graph):
    yield " ".join(f"{u}>{v}" for u, v in graph.edges().tolist()).encode()


@register("arrows", signature=lambda source: source.text.startswith(b"!"), extensions=(".arr",), write=write)
def read(source):
    ends = source.text.decode().strip("!").replace(">", " ").split()
    labels, ids = np.unique(ends, return_inverse=True)
    return Parsed(labels.tolist(), ids.reshape(-1, 2))
"""


@pytest.fixture
def arrows(tmp_path, monkeypatch):
    (tmp_path / "arrows.py").write_text(ARROWS)
    monkeypatch.setattr(registry, "_formats", registry.formats())
    monkeypatch.setattr(kclique.graphs.formats, "__path__", [*kclique.graphs.formats.__path__, str(tmp_path)])
    yield
    del sys.modules["kclique.graphs.formats.arrows"]


def test_one_file_adds_a_format_to_the_product(arrows, run, save, tmp_path, capsys):
    triangle = "a>b b>c c>a"
    assert run("count", save(triangle, "g.arr"), "-k", 3)[:2] == (0, "1\n")
    assert run("count", save("!" + triangle), "-k", 3)[:2] == (0, "1\n")
    assert kclique.generate("file", path=save(triangle), format="arrows").num_edges == 3
    assert run("generate", "gnp", "n=5", "p=1", "--out", tmp_path / "k5.arr")[0] == 0
    assert (tmp_path / "k5.arr").read_text().count(">") == 10
    for command in ("count", "generate"):
        with pytest.raises(SystemExit):
            run(command, "--help")
        assert "arrows" in capsys.readouterr().out
