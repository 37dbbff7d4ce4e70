"""One look for all figures: a colour and a marker for each algorithm, and labels that stay plain text."""

import io
import math
import zlib
from collections import Counter
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.legend import Legend
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from kclique.algos.core.registry import Role, algorithms

# The palettes of Okabe and Ito and of Paul Tol, both made for colour-blind readers.
PALETTE = {"wine": "#882255", "green": "#009E73", "pink": "#CC79A7", "indigo": "#332288", "olive": "#999933"}
PALETTE |= {"orange": "#E69F00", "sky": "#56B4E9", "blue": "#0072B2", "red": "#D55E00", "grey": "#777777"}
_SPARE_COLOURS = list(PALETTE)[:7]
_SPARE_MARKERS = ("*", "8", "X", "3", "4")
_DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_SUPERSCRIPTS = str.maketrans("-0123456789.", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹˙")
_TITLES = {
    "seconds": "time (s)",
    "work": "counted work",
    "lookups": "look-ups",
    "answer": "cliques t",
    "algo.block": "block size",
    "algo.subset": "subset size",
    "generator.p": "edge probability p",
    "generator.t": "planted cliques t",
    "speedup": "speed-up",
}


def looks(algos: Sequence[str]) -> list[dict[str, Any]]:
    """Arguments of `Axes.plot` for each curve. A packed form is hollow; curves that look alike differ in dashes."""
    seen: Counter[tuple[str, str, bool]] = Counter()
    chosen = []
    for algo in algos:
        code, entry = zlib.crc32(algo.encode()), algorithms().get(algo)
        spare = _SPARE_COLOURS[code % len(_SPARE_COLOURS)], _SPARE_MARKERS[code % len(_SPARE_MARKERS)]
        colour, marker = (entry and entry.look) or spare
        colour, hollow = PALETTE.get(colour, colour), entry is not None and entry.role is Role.PACKED
        dash = _DASHES[seen[colour, marker, hollow] % len(_DASHES)]
        seen[colour, marker, hollow] += 1
        face = "white" if hollow else colour
        chosen.append({"color": colour, "marker": marker, "linestyle": dash, "markerfacecolor": face})
    return chosen


def raised(power: float) -> str:
    return f"{power:g}".translate(_SUPERSCRIPTS) if power == int(power) else f"^{power:g}"


def bound_in_text(degree: float, a: float, loglog: float) -> str:
    """Such as n³ (log log n)⁶ / log⁴ n."""

    def power(value: float) -> str:
        return "" if value == 1 else raised(value)

    above = f"n{power(degree)}" + (f" (log log n){power(loglog)}" if loglog else "")
    return above + (f" / log{power(a)} n" if a else "")


def title_of(column: str) -> str:
    return _TITLES.get(column, column)


def _tick(value: float, _: object = None) -> str:
    if value == 0 or 0.001 <= abs(value) < 1e5:
        return f"{value:.5g}"
    mantissa, _, power = f"{value:.2e}".partition("e")
    return ("" if float(mantissa) == 1 else f"{float(mantissa):g}×") + "10" + raised(int(power))


def plain_ticks(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(_tick))


def log_ticks(axis: Axis, base: int = 10, sparse: bool = False) -> None:
    """A few round ticks on a log axis, however little of a decade it spans."""
    low, high = sorted(axis.get_view_interval())
    span = math.log(high / low, base)
    steps = (
        (1.0,)
        if base == 2 or span > (1.5 if sparse else 2.2)
        else (1.0, 2.0, 5.0)
        if span > 1.1
        else (1.0, 2.0, 3.0, 4.0, 5.0, 7.0)
    )
    axis.set_major_locator(LogLocator(base, steps, numticks=8))
    axis.set_minor_locator(NullLocator())
    plain_ticks(axis)


def name_axes(ax: Axes, x: str, y: str) -> None:
    ax.set_xlabel(x, parse_math=False)
    ax.set_ylabel(y, parse_math=False)
    ax.grid(True, color="#e4e4e4", linewidth=0.5)
    ax.set_axisbelow(True)


def rendered(figure: Any, kind: str, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind.lstrip(".").lower(), **options)
    return content.getvalue()


def legend(ax: Axes, handles: Sequence[Artist], names: Sequence[str], **placing: Any) -> Legend:
    # Matplotlib would hide a name that starts with "_", and typeset one that holds "$".
    box = ax.legend(handles, ["."] * len(names), frameon=False, **placing)
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)
    return box
