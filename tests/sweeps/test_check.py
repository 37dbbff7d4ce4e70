from pathlib import Path

import kclique
from kclique._cli import main

HEADER = """
import ctypes, random
import numpy as np
import kclique

def triangles(g, width=None):
    a, b, c = g.parts
    closed = g.matrix(0, 1)[:, :, None] & g.matrix(1, 2)[None, :, :width] & g.matrix(0, 2)[:, None, :width]
    return [(a[x], b[y], c[z]) for x, y, z in np.argwhere(closed)]
"""


def check(source, capsys, *options):
    Path("mine.py").write_text(HEADER + source)
    status = main(["check", "mine.py", *options])
    return status, capsys.readouterr().out


def shown_graphs(output):
    return [eval(line.partition("g = ")[2]) for line in output.splitlines() if "g = " in line]


def test_sound_plugins_pass(capsys):
    status, output = check(
        "kclique.algorithm('mine', task='list', k=3)(lambda g, k: triangles(g))\n"
        "@kclique.generator('full')\ndef full(n, k, r, rng):\n"
        "    return kclique.generate('gnp_partite', n=min(n, 4), k=k, p=1), min(n, 4) ** k\n",
        capsys,
    )
    assert status == 0 and [line.split()[:3] for line in output.splitlines()] == [
        ["ok:", "algorithm", "mine"], ["ok:", "generator", "full"],
    ]  # fmt: skip


def test_faults_shrink_to_the_smallest_graph(capsys):
    status, output = check(
        "kclique.algorithm('a_one_word', task='detect', k=3)(lambda g, k: bool(triangles(g, 64)))\n"
        "kclique.algorithm('b_at_most_two', task='count', k=3)(lambda g, k: min(2, len(triangles(g))))\n"
        "kclique.algorithm('c_twice', task='list', k=3)(lambda g, k: 2 * triangles(g))\n"
        "kclique.algorithm('d_invents', task='find', k=3)(lambda g, k: tuple(part[0] for part in g.parts))\n",
        capsys,
    )
    one_word, at_most_two, twice, invents = shown_graphs(output)
    assert status == 1 and "twice\n" in output and "no clique" in output
    assert ([len(part) for part in one_word.parts], one_word.num_edges) == ([1, 1, 65], 3)
    assert kclique.count(at_most_two, 3, algo="naive") == 3
    assert (twice.num_vertices, twice.num_edges, invents.num_vertices, invents.num_edges) == (3, 3, 3, 0)


def test_a_crash_and_bad_generators_are_reported(capsys):
    status, output = check(
        "kclique.algorithm('crash', task='detect')(lambda g, k: 1 / 0)\n"
        "@kclique.generator('ring')\ndef ring(n, k, r, rng):\n"
        "    return kclique.from_edges([(v, (v + 1) % n) for v in range(n)]), 0\n"
        "@kclique.generator('unseeded')\ndef unseeded(n, k, r, rng):\n"
        "    return kclique.generate('gnp', n=n, seed=random.getrandbits(30))\n",
        capsys,
    )
    assert status == 1 and "error: algorithm crash" in output and "ZeroDivisionError" in output
    assert "generate('ring', n=3," in output and "two graphs for one seed" in output


def test_a_file_that_registers_nothing_is_refused(capsys):
    assert check("", capsys) == (2, "")
