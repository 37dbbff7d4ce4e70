"""The body of the report: a section for each experiment, and in it a panel for each set of instances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kclique.algos.core.registry import Role
from kclique.experiments.analysis.measured import Measured, grouped
from kclique.experiments.analysis.table import Fitted
from kclique.experiments.report import cells, curves
from kclique.experiments.report.canvas import Canvas, Picture
from kclique.experiments.report.comparisons import machine
from kclique.experiments.report.headline import HEADLINE
from kclique.experiments.report.tables import Table

# Those that `reproduce` runs besides the claims' own, in reading order.
PAPER_EXPERIMENTS = (
    HEADLINE,
    "triangles",
    "cliques",
    "planted",
    "random",
    "blocks",
    "reduction",
    "recursion",
    "listing",
    "hypercliques",
    "crossover",
)
Introductions = Mapping[str, tuple[str, str]]  # experiment -> its title and description


@dataclass(frozen=True)
class Panel:
    anchor: str
    title: str
    pictures: list[Picture]
    table: Table | None = None


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    description: str
    panels: list[Panel]


def _group_panel(canvas: Canvas, group: Sequence[Measured], all_fits: Sequence[Fitted], name: str, title: str) -> Panel:
    fitted = [found for found in all_fits if found.series in group]
    name = f"{name} {group[0].instances}"
    blocks = [found for found in fitted if found.fit and found.expected_from == "theorem"]
    outputs = [found for found in fitted if found.fit and (found.model, found.y) == ("linear", "seconds")]
    brief = group[0].experiment in PAPER_EXPERIMENTS  # of their many curves, `kclique plot` draws any other view
    if blocks:
        times = [] if brief else curves.curves(canvas, group, name, brief=True)
        pictures = [*times, curves.with_fits(canvas, blocks, name)]
    elif outputs:
        pictures = [curves.with_fits(canvas, outputs, name)]
    else:
        pictures = curves.curves(canvas, group, name, brief)
    return Panel(canvas.unique(name), title, pictures, cells.fit_table(group, fitted))


def _section(canvas: Canvas, series: Sequence[Measured], all_fits: Sequence[Fitted], texts: Introductions) -> Section:
    experiment = series[0].experiment
    name = experiment or "sweep"
    panels, entrants = [], []
    for group in grouped(series, lambda one: one.conditions):
        if all(one.rows[one.axis].nunique() == 1 for one in group):
            entrants += group
        else:
            title = cells.heading(group[0]) + machine(group[0], series)
            panels.append(_group_panel(canvas, group, all_fits, name, title))
    if pictures := curves.race_figures(canvas, entrants, name):
        panels.append(Panel(canvas.unique(f"{name} at one size each"), "At one size each", pictures))
    title, description = texts.get(experiment, ("", ""))
    return Section(canvas.unique(f"experiment {name}"), title or experiment or "Sweep", description, panels)


def in_reading_order(all_series: Sequence[Measured]) -> list[Measured]:
    def rank(series: Measured) -> tuple[int, bool, int, int, str, bool, str]:
        name = series.experiment
        experiment = PAPER_EXPERIMENTS.index(name) if name in PAPER_EXPERIMENTS else len(PAPER_EXPERIMENTS)
        problem = series.axis != "n", series.get("r", 2), series.get("k", 0)
        return experiment, *problem, series.family, series.role is not Role.CONTROL, series.method

    return sorted(all_series, key=rank)


def sections(
    canvas: Canvas, all_series: Sequence[Measured], all_fits: Sequence[Fitted], texts: Introductions
) -> list[Section]:
    experiments = grouped((one for one in all_series if len(one.ok)), lambda one: one.experiment)
    return [_section(canvas, series, all_fits, texts) for series in experiments]
