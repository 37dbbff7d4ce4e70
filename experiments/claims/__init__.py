"""What the paper claims: a file a claim, which defines `CLAIM`. The experiment of the file's name tests it."""

import importlib
import pkgutil
from typing import NamedTuple


class Claim(NamedTuple):
    title: str
    place: int  # in the reading order
    bound: str
    statement: str = ""  # how the proof gets its saving


def claims() -> dict[str, Claim]:
    found = {name: importlib.import_module(f"{__name__}.{name}").CLAIM for _, name, _ in pkgutil.iter_modules(__path__)}
    return dict(sorted(found.items(), key=lambda item: item[1].place))
