import subprocess
import sys
from pathlib import Path

import pytest

import kclique
from kclique._cli import main
from kclique.experiments.sweeps.slurm import largest_array

WITH_SLURM = Path(__file__).parents[2] / ".ci" / "with-slurm"
CANNOT_START = 77

SLURM = "hydra/launcher=submitit_slurm"

# Starts a sweep, and waits until its job is in the middle of a series.
_STARTED = """
import os, signal, subprocess, sys, time

def wait_for(condition):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)

sweep = subprocess.Popen(
    [sys.executable, "-m", "kclique", "sweep", *sys.argv[1:]],
    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
)
wait_for(lambda: os.path.exists("waiting"))
job = subprocess.check_output(["squeue", "--noheader", "--format=%i"], text=True).strip()
"""
# Waits at n = 16, unless Slurm has started the job again.
_PLUGIN = """
import os, pathlib, time, kclique

@kclique.algorithm("patient", task="detect")
def patient(g, k):
    if len(g.parts[0]) == 16 and not os.environ.get("SLURM_RESTART_COUNT"):
        pathlib.Path("waiting").touch()
        time.sleep(1000)
    return False
"""


def with_slurm(*arguments):
    command = [sys.executable, WITH_SLURM, sys.executable, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    if done.returncode == CANNOT_START:
        pytest.skip(done.stderr.strip())
    assert done.returncode == 0, done.stderr


def disturbed(script):
    Path("patient.py").write_text(_PLUGIN)
    sweep = ("plugins=patient.py", "algo=patient", "sizes=8,16", "seeds=0", "repeats=1", "timeout=900", "budget=900")
    with_slurm("-c", _STARTED + script, *sweep, SLURM, "hydra.launcher.cpus_per_task=2", "out=out")
    return kclique.load("out")["status"].tolist()


@pytest.mark.slow
def test_a_cluster_gives_the_same_answers_and_work_in_several_arrays(zoo):
    command = (zoo, "algo=naive,sound", "generator=gnp_partite", "task=count,detect", "sizes=8,16,32", "seeds=0,1")
    launcher = (SLURM, "hydra.launcher.partition=test")
    with_slurm("-m", "kclique", "sweep", *command, *launcher, "out=on the cluster, é")
    assert list(Path("on the cluster, é/launcher").glob("*/.submitit/*/*_log.out"))
    columns = ["series", "n", "seed", "repeat", "status", "answer", "work"]
    remote, local = kclique.load("on the cluster, é"), kclique.sweep(*command, "out=local")
    assert sorted(remote[columns].values.tolist()) == sorted(local[columns].values.tolist())
    assert remote["series"].nunique() == 4 and len(remote) == 48 and set(remote["status"]) == {"ok"}


@pytest.mark.slow
def test_ctrl_c_cancels_the_jobs():
    script = """
sweep.send_signal(signal.SIGINT)
assert sweep.wait(10) == 130
wait_for(lambda: not subprocess.check_output(["squeue", "--noheader"]))
"""
    assert disturbed(script) == ["ok"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    ['"scontrol", "requeue", job', '"sbatch", "--partition=urgent", "--cpus-per-task=2", "--wrap=true"'],
    ids=["requeued", "pre-empted"],
)
def test_the_sweep_waits_for_a_job_that_starts_again(command, stored):
    assert disturbed(f"subprocess.check_call([{command}])\nassert sweep.wait(400) == 0") == ["ok", "ok"]
    assert [run["at"] for run in stored() if run["status"] == "ok"] == [8, 16]


@pytest.mark.slow
def test_a_cancelled_job_fails_the_sweep():
    assert disturbed('subprocess.check_call(["scancel", job])\nassert sweep.wait(200) == 1')[0] == "ok"


@pytest.mark.parametrize(
    ("configuration", "size"),
    [
        ("MaxArraySize            = 1001\nSchedulerParameters     = (null)", 1001),
        ("MaxArraySize            = 40001\nSchedulerParameters     = defer,max_array_tasks=500", 500),
        ("MaxArraySize            = 0", 1),
    ],
)
def test_an_array_fits_both_of_slurms_limits(configuration, size):
    assert largest_array(f"KillWait                = 30 sec\n{configuration}\n") == size


@pytest.mark.parametrize(
    ("settings", "status", "advice"),
    [
        ("timeout_min=2", 2, "timeout_min=8 or more"),
        ("timeout_min=2 max_num_timeout=9", 2, "timeout_min=8 or more"),
        ("timeout_min=5", 2, "at most 180 s"),
        ("timeout_min=5 signal_delay_s=10", 0, "timeout_min=6 or more"),
        ("timeout_min=5 max_num_timeout=9", 0, ""),
        ("timeout_min=8", 0, ""),
    ],
)
def test_the_time_limit_is_checked_before_submitting(settings, status, advice, capsys):
    launcher = [f"hydra.launcher.{setting}" for setting in settings.split()]
    assert main(["sweep", "budget=200", "timeout=60", "checking=0", SLURM, *launcher, "--dry-run"]) == status
    errors = capsys.readouterr().err
    assert advice in errors and errors.count("\n") == bool(advice)


def test_the_time_limit_allows_for_checking(capsys):
    assert main(["sweep", "budget=200", "timeout=60", SLURM, "hydra.launcher.timeout_min=8", "--dry-run"]) == 0
    assert "timeout_min=51 or more" in capsys.readouterr().err
