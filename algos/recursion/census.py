"""What a recursion did with the volume of its input, for the measurement."""

from collections import Counter

from kclique.algos.core.job import Job


class Census:
    def __init__(self, volume: int) -> None:
        self._volume = volume
        self._volumes: Counter[str] = Counter(exhaustive_share=0, ruled_out_0=0)
        self._nodes: Counter[str] = Counter(heavy_nodes=0, light_nodes=0)

    def heavy(self, depth: int, ruled_out: int) -> None:
        self._nodes["heavy_nodes"] += 1
        self._volumes[f"ruled_out_{depth}"] += ruled_out

    def light(self) -> None:
        self._nodes["light_nodes"] += 1

    def exhaustive(self, volume: int) -> None:
        self._volumes["exhaustive_share"] += volume

    def report(self, job: Job) -> None:
        """A general graph is many instances, so shares are averaged with those so far, by volume."""
        details = job.ledger.details
        before = details.get("volume", 0.0)
        total = details["volume"] = before + self._volume
        for name in {*self._volumes, *(name for name in details if name.startswith("ruled_out_"))}:
            details[name] = (details.get(name, 0.0) * before + self._volumes[name]) / total
        job.accumulate(**self._nodes)
