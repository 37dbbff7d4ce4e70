"""`kclique predict`: counted work at sizes that cannot run, as a table with its crossovers, and as a figure."""

import argparse
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from kclique._cli import Parser, figure_path
from kclique._cli.settings import parse_settings, parse_value
from kclique.experiments.choices import STYLES
from kclique.support.errors import InputError, unknown_name

_HELP = """\
settings:
  k, r          default: the smallest that all the algorithms take
  n             sizes, such as 1000,2^64,2^65536; default: 24 from 2^4 to 2^65536
  generator     worst (the default), turan, blow_up, cross or staircase; also generator.NAME and seed
  word_ram      false: the kernels' own words and caps; true: words of log n bits, and no caps;
                a number (64 by default): the same, with words of at least so many bits
  schedule, or any other parameter, for the algorithms that have it. Each value between commas
                is a curve of its own, and may be a formula in n

examples:
  kclique predict naive bitset vassilevska afs k=4 schedule=practical,theory --out headline.pdf
  kclique predict vassilevska afs schedule=theory 'alpha=4*log2(log2(n))/log2(n)' n=2^1024,2^8192,2^65536
"""


def _listed(text: str) -> list[str]:
    """Commas within brackets belong to a formula."""
    values = [""]
    for piece in text.split(","):
        is_open = values[-1].count("(") > values[-1].count(")")
        values[-1:] = [f"{values[-1]},{piece}"] if is_open else [values[-1], piece]
    return list(dict.fromkeys(value.strip() for value in values[1:]))


def _size(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,400})(?:(?:\^|\*\*)([0-9]{1,6}))?", text)):
        raise InputError(f"n takes sizes such as 1000 or 2^64, not {text!r:.40}")
    base, power = int(match[1]), int(match[2] or 1)
    if (base.bit_length() - 1) * power > 2**20:
        raise InputError(f"n must be at most 2^65536, not {text:.40}")
    return base**power


def _variants(algorithms: Sequence[Any], given: Mapping[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
    taken = {name for algorithm in algorithms for name in algorithm.parameters}
    for name in given.keys() - taken:
        raise unknown_name("setting", name, [*taken, "k", "r", "n", "generator", "seed", "word_ram"])
    for algorithm in algorithms:
        own = {name: _listed(text) for name, text in given.items() if name in algorithm.parameters}
        for values in product(*own.values()):
            yield algorithm.name, dict(zip(own, map(parse_value, values), strict=True))


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog, parser.formatter_class = _HELP, argparse.RawDescriptionHelpFormatter
    parser.add_argument("words", nargs="+", metavar="ALGO | KEY=VALUE", help="the algorithms, and settings")
    parser.add_argument("-k", help="the same as k=K")
    parser.add_argument("--out", metavar="FIGURE", type=figure_path, help="a .pdf, .svg or .png file")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="the table, as logarithms")
    parser.add_argument("--style", choices=STYLES, default="paper", help="size the figure for a column or a slide")
    options = parser.parse_intermixed_args(arguments)
    typed = [word.removeprefix("algo.") for word in options.words if "=" in word] + [f"k={options.k}"] * bool(options.k)
    given = parse_settings(typed, literal=[word.partition("=")[0] for word in typed])
    names = ",".join([*(word for word in options.words if "=" not in word), given.pop("algo", "")]).split(",")
    if not any(names):
        parser.error("name at least one algorithm")
    for path in filter(None, (options.out, options.csv)):
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: {path.parent} is not a folder")

    from kclique.algos.core.registry import lookup
    from kclique.experiments import curves
    from kclique.experiments.predicting import LARGEST_K, model_of
    from kclique.experiments.report import predictions

    algorithms = [lookup(name) for name in dict.fromkeys(names) if name]
    for algorithm in algorithms:
        model_of(algorithm)
    sizes = sorted(set(map(_size, _listed(given.pop("n"))))) if "n" in given else curves.SIZES
    shared: dict[str, Any]
    shared = {key: parse_value(given.pop(key)) for key in ("k", "r", "generator", "seed", "word_ram") if key in given}
    shapes = [{"k": k, "r": r} for r in range(2, LARGEST_K) for k in range(r + 1, LARGEST_K + 1)]
    shapes = [shape for shape in shapes if all(shared.get(key, own) == own for key, own in shape.items())]
    shapes.sort(key=lambda shape: sum(not one.supports("detect", **shape) for one in algorithms))
    shared = {"k": 3, "word_ram": curves.GROWING_WORDS, **next(iter(shapes), {}), **shared}
    family = {key.partition(".")[2]: parse_value(given.pop(key)) for key in list(given) if key.startswith("generator.")}
    predicted = [
        predictions.Predicted(
            own, list(curves.along_n(algo, params=own, generator_params=family, sizes=sizes, **shared))
        )
        for algo, own in list(_variants(algorithms, given))
    ]
    print(predictions.summary(predicted, shared["word_ram"]))
    if options.csv:
        predictions.write_table(predicted, options.csv)
    if options.out:
        predictions.write_figure(predicted, options.out, options.style)
    return 0
