"""No finished record is lost or doubled, and no worker outlives its sweep."""

import os
import resource
import signal
import time
from pathlib import Path

import psutil
import pytest

import kclique

pytestmark = pytest.mark.slow

RUNS = 2 * 3 * 2 * 4


@pytest.fixture
def command(zoo):
    return (zoo, "algo=sleepy", "algo.seconds=0.02,0.021", "sizes=4,6,8", "seeds=0,1", "repeats=4", "out=out")


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def finish_and_check(command, stored, kept):
    frame = kclique.sweep(*command)
    assert all(record in stored() for record in kept)
    assert len(stored()) == len(frame) == RUNS and set(frame["status"]) == {"ok"}


def test_sigkill_at_several_moments(command, start, stored, wait_for):
    kept = []
    for records in (0, 1, 9, RUNS // 2 + 1):
        sweep = start(*command)
        wait_for(lambda: Path("out/series").exists() and sweep.children() and len(stored()) >= records)  # noqa: B023
        workers = sweep.children(recursive=True)
        kept += stored()
        sweep.kill()
        sweep.wait()
        wait_for(lambda: not any(map(alive, workers)), 10)  # noqa: B023
    finish_and_check(command, stored, kept)


@pytest.mark.parametrize("launcher", ["basic", "joblib"])
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT], ids=["kill", "ctrl-c"])
def test_stopping_a_sweep_that_is_deep_in_a_kernel(how, launcher, zoo, start, wait_for, tmp_path):
    arguments = (zoo, "algo=endless", "sizes=8,16", "out=out", f"hydra/launcher={launcher}")
    pool = ["hydra.launcher.n_jobs=2"] if launcher == "joblib" else []
    sweep = start(
        *arguments,
        *pool,
        env={"SPINNING": str(tmp_path / "spinning")},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    )
    wait_for(Path("spinning").exists)
    workers = sweep.children(recursive=True)
    asked = time.monotonic()
    (os.killpg if how == signal.SIGINT else os.kill)(sweep.pid, how)
    status = sweep.wait(30)
    waited = time.monotonic() - asked
    wait_for(lambda: not any(map(alive, workers)), 10)
    if how == signal.SIGINT:
        errors = sweep.stderr.read()
        assert status == 130 and waited < 2 and "to resume" in errors and "Traceback" not in errors
    assert kclique.load("out")["status"].tolist() == ["ok"]


def test_a_torn_record_is_measured_again(command, stored):
    kclique.sweep(*command)
    torn, unended = sorted(Path("out/series").iterdir())
    torn.write_bytes(torn.read_bytes()[:-100])
    unended.write_bytes(b"\n".join(unended.read_bytes().split(b"\n")[:-3]))
    assert len(kclique.load("out")) == RUNS - 3
    finish_and_check(command, stored, stored())


def test_a_write_that_fails_part_way(command, start, stored):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    kclique.sweep(*command, "out=warm", "repeats=1")  # so that only results are left to write
    sweep = start(*command, preexec_fn=limit, env={"PYTHONDONTWRITEBYTECODE": "1"})
    _, errors = sweep.communicate()
    assert sweep.returncode == 2 and "cannot write" in errors and "Traceback" not in errors
    assert 0 < len(stored()) < RUNS
    finish_and_check(command, stored, stored())


def test_two_sweeps_on_one_folder(command, start, stored, wait_for):
    first = start(*command)
    wait_for(stored)
    first.suspend()
    with pytest.raises(kclique.InputError, match="another sweep"):
        kclique.sweep(*command)
    first.resume()
    first.communicate()
    assert first.returncode == 0 and len(stored()) == RUNS
    finish_and_check(command, stored, stored())


@pytest.mark.parametrize(("how", "whom"), [(signal.SIGTERM, -1), (signal.SIGHUP, 0)], ids=["worker", "keeper"])
def test_a_worker_stopped_while_resuming_leaves_its_run_pending(how, whom, zoo, start, stored, wait_for, tmp_path):
    arguments = (zoo, "algo=endless", "sizes=16", "seeds=0", "repeats=1", "out=out")
    kclique.sweep(*arguments, "timeout=0.1")
    sweep = start(*arguments, env={"SPINNING": str(tmp_path / "spinning")})
    wait_for(Path("spinning").exists)
    sweep.children(recursive=True)[whom].send_signal(how)
    _, errors = sweep.communicate()
    assert sweep.returncode == 1 and "unfinished" in errors
    assert [record["status"] for record in stored()] == ["timeout"]
