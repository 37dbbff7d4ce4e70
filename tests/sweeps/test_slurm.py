import subprocess
import sys
from pathlib import Path

import pytest

import kclique

pytestmark = pytest.mark.slow

WITH_SLURM = Path(__file__).parents[2] / ".ci" / "with-slurm"
CANNOT_START = 77

INTERRUPT = """
import os, signal, subprocess, sys, time

def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)

sweep = subprocess.Popen(
    [sys.executable, "-m", "kclique", "sweep", *sys.argv[1:]],
    env={**os.environ, "SPINNING": os.path.abspath("spinning")},
    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
)
wait_for(lambda: os.path.exists("spinning"))
sweep.send_signal(signal.SIGINT)
assert sweep.wait(10) == 130
wait_for(lambda: not subprocess.check_output(["squeue", "--noheader"]))
"""


def with_slurm(*arguments):
    command = [sys.executable, WITH_SLURM, sys.executable, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    if done.returncode == CANNOT_START:
        pytest.skip(done.stderr.strip())
    assert done.returncode == 0, done.stderr


def test_a_cluster_gives_the_same_answers_and_work(zoo):
    command = (zoo, "algo=naive,sound", "generator=gnp_partite", "task=count", "sizes=8,16,32", "seeds=0,1")
    launcher = ("hydra/launcher=submitit_slurm", "hydra.launcher.partition=test")
    with_slurm("-m", "kclique", "sweep", *command, *launcher, "out=on the cluster, é")
    assert list(Path("on the cluster, é/launcher").glob("*/.submitit/*/*_log.out"))
    columns = ["series", "n", "seed", "repeat", "status", "answer", "work"]
    remote, local = kclique.load("on the cluster, é"), kclique.sweep(*command, "out=local")
    assert sorted(remote[columns].values.tolist()) == sorted(local[columns].values.tolist())
    assert len(remote) == 24 and set(remote["status"]) == {"ok"}


def test_ctrl_c_cancels_the_jobs(zoo):
    command = (zoo, "algo=endless", "sizes=8,16", "timeout=500", "hydra/launcher=submitit_slurm", "out=out")
    with_slurm("-c", INTERRUPT, *command)
    assert kclique.load("out")["status"].tolist() == ["ok"]
