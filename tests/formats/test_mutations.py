"""However a file is damaged, reading gives a sound graph or an InputError."""

import gzip
import logging
import random
from pathlib import Path

import pytest
from formats.samples import GRAPHS, HYPERGRAPHS, NAUTY

from kclique import InputError
from kclique.graphs.reading import read_all

SAMPLES = {**GRAPHS, **NAUTY, **HYPERGRAPHS, "a.txt.gz": gzip.compress(GRAPHS["a.txt"], mtime=0)}
PIECES = [bytes([byte]) for byte in b'\0\t\n\r "#%,-.019:;<>[]{}~cep\xff'] + [
    b"1000000000000",
    b"9" * 5000,
    b"1e999",
    b"nan",
    "²".encode(),
    b"\xef\xbb\xbf",
    b'""',
]
MUTANTS = 100


def mutate(content, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([0, 0, 1, 1, 2, 8, len(content)])
        other = rng.randrange(len(content) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), rng.randbytes(1), content[other : other + 9]])
        content = content[:start] + piece + content[end:]
    return content


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutant_is_a_graph_or_an_input_error(save, monkeypatch, caplog, name):
    monkeypatch.setenv("KCLIQUE_MEMORY", "0.02")  # a mutant may declare millions of vertices
    caplog.set_level(logging.ERROR, "kclique")
    for other, content in HYPERGRAPHS.items():
        save(content, other)
    rng = random.Random(name)
    refused = 0
    for _ in range(MUTANTS):
        mutant = mutate(SAMPLES[name], rng)
        try:
            graphs = list(read_all(save(mutant, name), r=3 if name in HYPERGRAPHS else None))
        except InputError as error:
            assert len(str(error).splitlines()) == 1, mutant
            refused += 1
            continue
        for graph in graphs:
            assert len(set(graph.labels)) == graph.num_vertices, mutant
            assert all(len(set(edge)) == graph.r for edge in graph.edges().tolist()), mutant
    assert 0 < refused < MUTANTS


AMBIGUOUS = sorted((Path(__file__).parent / "data" / "ambiguous").glob("[!e]*"))
STATED = [{}, {}, {"columns": (2, 3)}, {"columns": "author,coauthor"}, {"header": True}, {"skip": 2}, {"r": 3}]
STATED += [{"format": name} for name in ("adjacency-list", "adjacency-matrix", "sif")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", AMBIGUOUS, ids=lambda path: path.name)
def test_so_is_a_mutant_of_an_ambiguous_file_whatever_is_stated(save, monkeypatch, caplog, path):
    monkeypatch.setenv("KCLIQUE_MEMORY", "0.02")
    caplog.set_level(logging.ERROR, "kclique")
    rng = random.Random(path.name)
    for _ in range(MUTANTS // 2):
        mutant = mutate(path.read_bytes(), rng)
        try:
            for graph in read_all(save(mutant, path.name), **rng.choice(STATED)):
                assert len(set(graph.labels)) == graph.num_vertices, mutant
        except InputError as error:
            assert len(str(error).splitlines()) == 1, mutant
