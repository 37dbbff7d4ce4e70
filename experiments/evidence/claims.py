"""What the paper claims. An experiment in `conf/experiment/` is a claim if it has the key `claim`."""

from functools import cache
from importlib import resources
from typing import NamedTuple

import yaml


class Claim(NamedTuple):
    title: str
    place: int = 0  # in the reading order
    bound: str = ""
    statement: str = ""  # how the proof gets its saving


@cache
def claims() -> dict[str, Claim]:
    files = (file for file in (resources.files("kclique.conf") / "experiment").iterdir() if file.name.endswith(".yaml"))
    contents = {file.name.removesuffix(".yaml"): yaml.safe_load(file.read_text("utf-8")) for file in files}
    found = {name: Claim(own["title"], **own["claim"]) for name, own in contents.items() if "claim" in own}
    return dict(sorted(found.items(), key=lambda item: item[1].place))
