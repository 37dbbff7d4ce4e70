"""Everything that is rebuilt from a result folder: measurements.csv, fits.csv, tables, figures and report.html."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from kclique.experiments.analysis import verdicts
from kclique.experiments.analysis.contests import contests, tunings
from kclique.experiments.analysis.crossover import HORIZON
from kclique.experiments.analysis.series import Measured, split
from kclique.experiments.analysis.speedups import BASELINE, speedups_of
from kclique.experiments.analysis.table import as_frame, fit_all
from kclique.experiments.claims import claims
from kclique.experiments.evidence.chains import STEP_ONLY, Chain, chains, evidence_frame
from kclique.experiments.evidence.outcomes import ordinary
from kclique.experiments.report import (
    cells,
    comparisons,
    evidence,
    findings,
    headline,
    provenance,
    terminal,
    typesetting,
)
from kclique.experiments.report.canvas import canvas
from kclique.experiments.report.sections import Section, in_reading_order, sections
from kclique.experiments.report.tables import Formula, Table, spoken, write_tables
from kclique.experiments.spreadsheet import write_csv
from kclique.experiments.store.frames import load, load_headings, write_measurements
from kclique.support.errors import InputError

Folder = str | os.PathLike[str]


def _render(**values: Any) -> str:
    loader = jinja2.PackageLoader("kclique.experiments.report")
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters["formula"] = typesetting.html
    pages.filters["cell"] = lambda cell: typesetting.html(cell) if isinstance(cell, Formula) else spoken(cell)
    pages.globals |= {"verdicts": verdicts, "evidence": evidence, "horizon": HORIZON, "baseline": BASELINE}
    pages.globals["step_only"] = STEP_ONLY
    return pages.get_template("report.html").render(**values).lstrip()


def _all_fits(body: Sequence[Section]) -> Table:
    panels = [(panel.title, panel.table) for section in body for panel in section.panels if panel.table]
    header = ("instances", *cells.FIT_HEADER[:-1])
    return Table("exponents", header, [(title, *row[:-1]) for title, table in panels for row in table.rows])


def _contents(frame: pd.DataFrame) -> tuple[list[Chain], list[Measured]]:
    return chains(frame), in_reading_order(split(ordinary(frame)))


def _write(frame: pd.DataFrame, folder: Path, style: str) -> None:
    headings, (tested, everyone) = load_headings(folder), _contents(frame)
    fitted, races, tuned = fit_all(everyone), contests(everyone), tunings(everyone)
    introductions = {head["columns"]["experiment"]: (head["title"], head["description"]) for head in headings}
    with canvas(folder / "figures", style) as figures:
        for name in ("figures", "tables"):
            (folder / name).mkdir(exist_ok=True)
        opening = headline.figures(figures, tested, everyone)
        overview = evidence.overview(figures, tested)
        shown = [evidence.shown(figures, chain) for chain in tested]
        body = sections(figures, everyone, fitted, introductions)
    crossovers = comparisons.against_baseline(everyone)
    tables = [
        *(evidence.table(tested), comparisons.fastest(races), comparisons.best_values(tuned)),
        *(comparisons.overtaking(crossovers, everyone), _all_fits(body)),
    ]
    searches = comparisons.searches(everyone)
    write_measurements(frame, folder)
    write_csv(as_frame(fitted), folder / "fits.csv")
    write_tables(tables, folder / "tables")
    # For programs these have numbers as numbers, or more rows than a page takes.
    numeric = {"evidence": evidence_frame(tested), "speedups": speedups_of(everyone, BASELINE)}
    for name, rows in (numeric | {"searches": pd.DataFrame(searches.rows, columns=searches.header)}).items():
        write_csv(rows, folder / "tables" / f"{name}.csv")
    practice = [*findings.on_speed(races), *findings.on_faithful(crossovers)]
    practice += [*findings.on_tunings(tuned), *findings.on_searches(everyone), *findings.on_exponents(everyone)]
    pictures = [picture for section in body for panel in section.panels for picture in panel.pictures]
    all_series = [*everyone, *split(frame.drop(ordinary(frame).index))]
    page = _render(
        tables={table.name: table for table in (*tables, searches, comparisons.winners(races))},
        findings=[*findings.on_claims(tested), *practice] or [findings.NONE],
        overview=overview or next(iter(pictures), None),
        opening=opening,
        claims=shown,
        unmeasured=[claim.title for name, claim in claims().items() if all(name != one.name for one in tested)],
        runs=int((frame["status"] == "ok").sum()),
        failed=int(frame["status"].isin(["wrong", "error"]).sum()),
        unchecked=int((frame["checked_by"] == "nobody").sum()),
        series=len(all_series),
        sections=body,
        unfinished=provenance.unfinished(all_series),
        machines=provenance.machines(headings, all_series),
        commands=dict.fromkeys(heading["command"] for heading in headings),
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")


def _build(frame: pd.DataFrame, folder: Folder, style: str = "paper") -> Path:
    try:
        _write(frame, Path(folder), style)
    except OSError as error:
        raise InputError(f"cannot write {error.filename or folder}: {error.strerror}") from None
    return Path(folder) / "report.html"


def build_report(folder: Folder, *, style: str = "paper") -> Path:
    return _build(load(folder), folder, style)


def summary(folder: Folder) -> str:
    return terminal.of_sweep(*_contents(load(folder)))


def report_sweep(folder: Folder, series: Collection[str]) -> str:
    """Build the report of the whole folder. Gives the result of these series, and then the report's path."""
    frame = load(folder)
    return f"{terminal.of_sweep(*_contents(frame[frame['series'].isin(series)]))}\n{_build(frame, folder)}"


def report_experiments(folder: Folder, names: Collection[str]) -> str:
    frame = load(folder)
    tested, everyone = _contents(frame[frame["experiment"].isin(names)])
    lines = (terminal.of_reproduce if tested else terminal.of_sweep)(tested, everyone)
    return f"{lines}\n\nReport: {_build(frame, folder)}"
