"""How often `kclique.compare` raises an alarm: between runs of the same code, and after a real slowdown.

python benchmarks/false_alarms.py              # simulated machines
python benchmarks/false_alarms.py --real 7     # seven real sweeps, and every ordered pair of them
"""

import argparse
import itertools
import math
import tempfile
from typing import NamedTuple

import numpy as np
import pandas as pd

import kclique
from kclique.experiments.sweeps.order import rounds

_SIZES = (128, 181, 256, 362, 512, 724, 1024)
_SWEEP = ("algo=naive,bitset,four_russians,vassilevska", "generator=circle", "sizes=128,181,256,362,512", "repeats=1")


class Machine(NamedTuple):
    """Every run has 5% noise, and one in twenty takes twice as long."""

    drift: float = 0  # the scatter of a factor on a whole sweep
    shifted: float = 0  # the share of series that are slowed as a whole
    least_shift: float = 1  # by a factor between this and 1.8
    switches: float = 0  # the chance, at each run, to enter or leave a spell of 1.6 times the time
    noise: float = 1.8  # as told to `compare`


MACHINES = {
    "quiet, with `noise=1.1`": Machine(noise=1.1),
    "10% drift between sweeps": Machine(drift=0.1),
    "and slow spells of 1.6×, some 20 runs long": Machine(drift=0.1, switches=0.05),
    "the drift, and a third of the series up to 1.8× slow": Machine(drift=0.1, shifted=1 / 3),
    "no drift, and half of the series a full 1.8× slow": Machine(shifted=0.5, least_shift=1.8),
}


def simulated_sweep(machine: Machine, series: int, rng: np.random.Generator, slowdown: float = 1) -> pd.DataFrame:
    """Seven sizes, three seeds and two repeats. The slowdown falls on the first series."""
    frames, drift = [], math.exp(rng.normal(0, machine.drift))
    runs = pd.DataFrame(itertools.chain(*rounds(_SIZES, (0, 1, 2), 2)), columns=["n", "seed", "repeat"])
    for one in range(series):
        factor = drift * np.exp(rng.normal(0, 0.05, len(runs))) * np.where(rng.random(len(runs)) < 0.05, 2, 1)
        if rng.random() < machine.shifted:
            factor *= rng.uniform(machine.least_shift, 1.8)
        if machine.switches:
            factor *= 1.6 ** ((rng.integers(2) + np.cumsum(rng.random(len(runs)) < machine.switches)) % 2)
        frames.append(runs.assign(series=f"s{one}", seconds=runs["n"] ** 3 * factor * (1 if one else slowdown)))
    return pd.concat(frames)


def alarm_rate(machine: Machine, series: int, slowdown: float, trials: int) -> float:
    """Without a slowdown, any alarm counts; with one, only that of the slowed series."""
    rng, alarms = np.random.default_rng(0), 0
    for _ in range(trials):
        before, after = simulated_sweep(machine, series, rng), simulated_sweep(machine, series, rng, slowdown)
        found = kclique.compare(before, after, noise=machine.noise).query("regression")
        alarms += len(found) > 0 if slowdown == 1 else "s0" in set(found["series"])
    return alarms / trials


def _simulate(trials: int) -> None:
    columns = [(1, 1), (5, 1), (30, 1), (5, 1.3), (5, 2), (5, 3)]
    titles = [f"false, {series} series" if by == 1 else f"finds {by}×" for series, by in columns]
    print("| machine |", " | ".join(titles), "|\n|---" + "|---" * len(columns) + "|")
    for name, machine in MACHINES.items():
        rates = (alarm_rate(machine, series, by, trials if by == 1 else trials // 2) for series, by in columns)
        print(f"| {name} |", " | ".join(f"{rate:.1%}" for rate in rates), "|", flush=True)


def _measure(sweeps: int) -> None:
    frames = []
    for _ in range(sweeps):
        with tempfile.TemporaryDirectory() as out:
            frames.append(kclique.sweep(*_SWEEP, f"out={out}"))
    pairs = [kclique.compare(*pair) for pair in itertools.permutations(frames, 2)]
    alarms, ratios = sum(pair["regression"].any() for pair in pairs), pd.concat(pairs)["time_ratio"]
    print(f"{alarms} false alarms in {len(pairs)} ordered pairs of {sweeps} sweeps; largest ratio {ratios.max():.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--trials", type=int, default=200, help="comparisons for a false-alarm rate; half as many for the others"
    )
    parser.add_argument("--real", type=int, metavar="SWEEPS", help="measure this machine instead")
    options = parser.parse_args()
    _measure(options.real) if options.real else _simulate(options.trials)
