"""Whatever code the algorithms share, a fault in it is stored as `wrong`."""

import pkgutil
from collections import defaultdict
from pathlib import Path

import pytest
from sweeps.reachable import kernels_of

import kclique
from kclique.algos.core.reductions import partite_instances
from kclique.simd.permutations import can_permute

DENSE, SPARSE = "{generator: [gnp_partite, gnp], sizes: [40]}", "{generator: gnp, generator.p: 0.12, sizes: [200]}"
# These choose an order or a split, or make scratch room, which changes the time and not the answer.
HARMLESS = ("_count_degrees", "_fill_neighbours", "_peel", "_whole", "_pieces", "mark_corner", "new_room")
HARMLESS += ("_first_of_suffix",)
HARMLESS += ("_greedy", "_walk", "_walk_all")  # these guess a first clique; where they find none, the exact search does
# These graphs are solved before a structure is sought. test_large_cliques.py holds that search against the oracle.
UNREACHED = "kclique.algos.sparse.structure"


def shared_kernels():
    """Each kernel that Python calls for several algorithms, and those algorithms."""
    users = defaultdict(list)
    for name, algorithm in kclique.algorithms().items():
        if algorithm.function is None and not algorithm.libraries:
            for kernel in kernels_of(algorithm.partite, algorithm.general, partite_instances):
                if (
                    kernel.targetoptions.get("nogil")
                    and kernel.__name__ not in HARMLESS
                    and kernel.__module__ != UNREACHED
                ):
                    users[f"{kernel.__module__}:{kernel.__name__}"].append(name)
    return {kernel: names for kernel, names in sorted(users.items()) if len(names) > 1}


def sweep_with(broken, algorithms, monkeypatch, k="3,4", task="detect,count,list", grids=(DENSE, SPARSE)):
    monkeypatch.setenv("BROKEN", broken)
    Path("study.yaml").write_text(f"plugins: [{Path(__file__).with_name('mutants.py')}]\ngrids: [{', '.join(grids)}]")
    words = f"algo={','.join(algorithms)} k={k} task={task} seeds=0 repeats=1 out=out"
    frame = kclique.sweep("experiment=study.yaml", *words.split())
    frame = frame[frame["status"].isin(["ok", "wrong"])]
    for row in frame.to_dict("records"):
        g = kclique.generate(row["generator"], n=row["n"], k=row["k"], p=row["generator.p"])
        if row["status"] == "ok" and row["task"] == "product":
            assert row["answer"] == (g.matrix(0, 1) @ g.matrix(1, 2)).sum()
        elif row["status"] == "ok":
            assert row["answer"] == (kclique.detect if row["task"] == "detect" else kclique.count)(g, row["k"])
    assert set(frame["checked_by"]) <= {"verifier", "witness", "numpy"}
    return frame


def test_a_fault_in_the_jobs_sum_is_caught(monkeypatch):
    frame = sweep_with("kclique.algos.core.job:Job.tally", ["bitset", "degeneracy"], monkeypatch, k=3, task="count")
    assert frame["status"].tolist() == ["wrong"] * 6


@pytest.mark.slow
def test_a_fault_in_the_tally_is_caught(monkeypatch):
    frame = sweep_with("kclique.algos.core.sink:tally", ["naive", "degeneracy"], monkeypatch, k=3, task="count")
    assert frame["status"].tolist() == ["wrong"] * 6


@pytest.mark.slow
@pytest.mark.parametrize(("kernel", "users"), shared_kernels().items(), ids=shared_kernels())
def test_a_fault_in_any_shared_kernel_is_caught(kernel, users, monkeypatch):
    if kernel.endswith((":packed", ":solve_by_lemma")):  # a dense graph's first heavy vertex ends the recursion
        grid = (
            "{generator: [gnp_partite, gnp], generator.p: [0.04, 0.1, 0.15, 0.25], algo.base: yu, sizes: [24, 40, 64]}"
        )
        frame = sweep_with(kernel, users, monkeypatch, task="detect", grids=[grid])
    elif ".products." in kernel:
        frame = sweep_with(kernel, users, monkeypatch, k=3, task="product", grids=[DENSE.replace(", gnp]", "]")])
        assert set(frame["status"]) == {"wrong"}
        return
    elif "register_tables" not in kernel:
        frame = sweep_with(kernel, users, monkeypatch)
    elif can_permute():
        frame = sweep_with(kernel, users, monkeypatch, k=3, task="detect", grids=[DENSE.replace("40", "200")])
    else:
        pytest.skip("this CPU keeps no tables in registers")
    # `auto` can reach the general kernels from parts, but not on these graphs.
    partite = [kclique.algorithms()[name].partite for name in users if name != "auto"]
    on_parts = pkgutil.resolve_name(kernel) in kernels_of(*partite)
    caught = set(frame.loc[frame["status"] == "wrong", "generator"])
    expected = {"gnp", "gnp_partite"} if on_parts else {"gnp"}
    if kernel.endswith(":packed"):  # this mutant changes no answer on the general graphs here
        expected.remove("gnp")
    assert caught >= expected
