"""The guard refuses by the lowest limit that applies."""

import resource
import subprocess
import sys

import pytest

import kclique
from kclique.support import memory
from kclique.support.memory import available_memory

MIB = 2**20
V1, V2 = "memory.limit_in_bytes", "memory.max"


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        ("0::/", {V2: 300 * MIB, "memory.stat": f"anon {100 * MIB}\nfile {150 * MIB}"}),
        ("0::/job/step", {f"job/step/{V2}": "max", f"job/{V2}": 200 * MIB, "job/memory.stat": "anon 0"}),
        ("0::/job/step", {f"job/step/{V2}": 200 * MIB, "job/step/memory.stat": "anon 0", f"job/{V2}": 2**40}),
        ("5:cpu:/\n4:memory:/job\n0::/", {f"memory/job/{V1}": 250 * MIB, f"memory/{V1}": 2**63 - 4096,
                                          "memory/job/memory.stat": f"rss 0\ntotal_rss {50 * MIB}"}),
        ("4:cpuset,memory:/docker/unseen", {f"memory/{V1}": 200 * MIB, "memory/memory.stat": "total_rss 0"}),
    ],
)  # fmt: skip
def test_control_groups(groups, files, tmp_path, monkeypatch):
    for name, content in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{n}": c for n, c in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(memory, "_ROOT", tmp_path)
    assert available_memory() == 160 * MIB


@pytest.mark.parametrize(
    ("settings", "limited"),
    [({"MEM_PER_NODE": "1"}, True), ({"MEM_PER_CPU": "1", "CPUS_ON_NODE": "2"}, True), ({"MEM_PER_NODE": "0"}, False),
     ({"MEM_PER_CPU": "1", "CPUS_ON_NODE": "1000000"}, False)],
)  # fmt: skip
def test_a_jobs_limit(settings, limited, monkeypatch):
    for name, value in settings.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    assert (available_memory() == 0) == limited


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce these limits")
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_on_address_space_gives_a_refusal(kind):
    done = subprocess.run(
        [sys.executable, "-m", "kclique", "generate", "gnp_partite", "n=100000", "k=3", "--out", "g.txt"],
        preexec_fn=lambda: resource.setrlimit(kind, (3 * 2**30, 3 * 2**30)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "would take 3.5 GiB" in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize(("k", "r"), [(3000, 3), (10**12, 3), (60, 12)])
def test_a_huge_k_is_refused(k, r):
    with pytest.raises(kclique.InputError, match=f"k = {k}"):
        kclique.detect(kclique.from_edges([(*range(v, v + r),) for v in range(100)]), k, algo="hyperclique")


def test_a_huge_k_is_refused_by_the_subset_tables_too():
    with pytest.raises(kclique.InputError, match="lower k"):
        kclique.detect(kclique.generate("gnp", n=5), 10**12, algo="vassilevska")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this limit")
def test_a_list_that_outgrows_the_address_space_is_refused():
    code = """
import kclique, psutil, resource
kclique.list_cliques(kclique.generate("gnp", n=9, p=1), 3, threads=1)
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**29,) * 2)
kclique.list_cliques(kclique.generate("gnp", n=900, p=1), 3, threads=1)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "TooLargeError" in done.stderr.splitlines()[-1] and "iter_cliques" in done.stderr
