"""How often `kclique.compare` raises an alarm here: between sweeps of one code, and after a planted slowdown.

python benchmarks/false_alarms.py --sweeps 12
"""

import argparse
import itertools
import logging
import tempfile
from pathlib import Path

import pandas as pd

import kclique

_ALGORITHMS = ("naive", "bitset", "four_russians", "vassilevska")
_SWEEP = ("generator=circle", "sizes=128,181,256,362,512", "seeds=0,1,2", "repeats=2")
# Each algorithm solves its instance twice, and in the slower code three times.
_PLUGIN = """
import kclique

for name in {names}:
    @kclique.algorithm("repeated_" + name, task="detect")
    def repeated(g, k, name=name):
        return [kclique.detect(g, k, algo=name, threads=1) for _ in range({times})][0]
"""


def sweep(times: int) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        plugin = Path(folder, "repeated.py")
        plugin.write_text(_PLUGIN.format(names=_ALGORITHMS, times=times))
        algos = ",".join(f"repeated_{name}" for name in _ALGORITHMS)
        return kclique.sweep(f"plugins={plugin}", f"algo={algos}", *_SWEEP, f"out={folder}/results")


def rates(same: list[pd.DataFrame], slower: list[pd.DataFrame]) -> str:
    """A false alarm is any in a comparison. A slowdown is planted in one series of the four at a time."""
    false = [kclique.compare(*pair)["regression"].any() for pair in itertools.permutations(same, 2)]
    found = []
    for (before, after), slow in itertools.product(itertools.pairwise(same), slower):
        for name in slow["series"].unique():
            planted = pd.concat([after[after["series"] != name], slow[slow["series"] == name]])
            found.append(kclique.compare(before, planted).set_index("series")["regression"][name])
    return f"{sum(false)} false alarms in {len(false)} comparisons; 1.5× found in {sum(found)} of {len(found)}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sweeps", type=int, default=12, help="of the same code; a third as many have the slowdown")
    logging.getLogger("kclique").setLevel(logging.ERROR)
    same, slower = [], []
    for turn in range(parser.parse_args().sweeps):
        same.append(sweep(2))
        slower += [sweep(3)] if turn % 3 == 2 else []
    print("with the yardstick:", rates(same, slower))
    print("without:", rates(*([frame.drop(columns="yardstick") for frame in own] for own in (same, slower))))
