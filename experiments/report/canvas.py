"""Making and saving the report's figures: each is one column wide, as PNG and PDF."""

import base64
import io
import re
import textwrap
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from kclique.experiments.analysis import style
from kclique.experiments.choices import STYLES
from kclique.support.cells import shortened
from kclique.support.errors import unknown_name

_WIDTH, _BELOW, _TITLE_LINE, _LEGEND_ROW = 3.4, 0.42, 0.14, 0.135  # inches


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: str  # base64


@dataclass(frozen=True)
class Canvas:
    scale: float
    is_free: Callable[[str], bool]  # whether a file of the report may have this name
    taken: set[str] = field(default_factory=set)
    files: dict[str, bytes] = field(default_factory=dict)

    def unique(self, name: str) -> str:
        """A file name or anchor that says nothing but letters and digits of the user's text."""
        stem = re.sub(r"[^a-z0-9]+", "-", name.lower().replace("=", "")).strip("-")[:100] or "figure"
        name, copies = stem, 1
        while name in self.taken or not all(self.is_free(f"figures/{name}.{kind}") for kind in ("png", "pdf")):
            copies += 1
            name = f"{stem}-{copies}"
        self.taken.add(name)
        return name

    def axes(self, title: str = "", height: float = 1.9, left: float = 0.7) -> Axes:
        """Lengths are in inches. Fixed margins cost a third of a layout engine's time."""
        lines = textwrap.wrap(title, 52, max_lines=3)
        total = _BELOW + height + 0.16 + _TITLE_LINE * len(lines)
        figure = Figure(figsize=(_WIDTH * self.scale, total * self.scale), dpi=200 / self.scale**0.5)
        ax = figure.add_axes((left / _WIDTH, _BELOW / total, 1 - (left + 0.14) / _WIDTH, height / total))
        ax.annotate("\n".join(lines), (0.5, 0.99), xycoords="figure fraction", ha="center", va="top")
        return ax

    def legend(self, ax: Axes, names: Mapping[Any, str]) -> None:
        """The name of each handle, in room that is added under the axes."""
        figure, columns = ax.figure, _columns(names.values())
        assert isinstance(figure, Figure)
        old, box = figure.get_figheight(), ax.get_position()
        new = old + self.scale * _LEGEND_ROW * -(-len(names) // columns)
        figure.set_figheight(new)
        ax.set_position((box.x0, (box.y0 * old + new - old) / new, box.width, box.height * old / new))
        shown = [shortened(name, 60) for name in names.values()]
        anchor = {"bbox_to_anchor": (0.5, 0), "bbox_transform": figure.transFigure}
        style.legend(ax, list(names), shown, loc="lower center", ncols=columns, **anchor)

    def save(self, ax: Axes, name: str, caption: str) -> Picture:
        figure, name = ax.figure, self.unique(name)
        assert isinstance(figure, Figure)
        raster = FigureCanvasAgg(figure)
        raster.draw()
        # A palette makes the file a third of the size, and the report holds every figure.
        image = Image.frombytes("RGBA", raster.get_width_height(), bytes(raster.buffer_rgba())).convert("RGB")
        png = io.BytesIO()
        image.quantize(128, Image.Quantize.MAXCOVERAGE).save(png, "PNG", dpi=(figure.dpi, figure.dpi))
        self.files[f"figures/{name}.png"] = png.getvalue()
        self.files[f"figures/{name}.pdf"] = style.rendered(figure, "pdf", metadata={"CreationDate": None})
        return Picture(name, caption, base64.b64encode(png.getvalue()).decode())


def _columns(names: Collection[str]) -> int:
    return 2 if max(map(len, names), default=0) <= 27 else 1


def _settings(scale: float) -> dict[str, Any]:
    lengths = {"font.size": 8, "lines.linewidth": 1.1, "lines.markersize": 4, "lines.markeredgewidth": 0.8}
    lengths |= {"axes.linewidth": 0.6, "xtick.labelsize": 7, "ytick.labelsize": 7, "legend.fontsize": 7}
    return {name: length * scale for name, length in lengths.items()} | {
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.labelspacing": 0.3,
        "legend.columnspacing": 0.8,
        "legend.handletextpad": 0.4,
        "legend.borderaxespad": 0.1,
        "text.parse_math": False,
        "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    }


@contextmanager
def canvas(look: str, is_free: Callable[[str], bool] = lambda _: True) -> Iterator[Canvas]:
    if look not in STYLES:
        raise unknown_name("style", look, STYLES)
    with matplotlib.style.context(["default", _settings(STYLES[look])]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Canvas(STYLES[look], is_free)
