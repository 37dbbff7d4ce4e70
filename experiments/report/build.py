"""Everything that is rebuilt from a result folder: measurements.csv, fits.csv, tables, figures and report.html."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from kclique.experiments.analysis import verdicts
from kclique.experiments.analysis.crossover import REACH
from kclique.experiments.analysis.measured import Measured, split
from kclique.experiments.analysis.races import races_among, tunings
from kclique.experiments.analysis.speedups import BASELINE, require_baseline, speedups_of
from kclique.experiments.analysis.table import as_frame, fit_all
from kclique.experiments.evidence.claim_results import STEP_ONLY, ClaimResult, claim_results, evidence_frame
from kclique.experiments.evidence.claims import claims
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
from kclique.experiments.report.tables import Formula, Table, in_words, table_files
from kclique.experiments.spreadsheet import as_csv
from kclique.experiments.store.frames import (
    current_runs,
    load,
    load_headings,
    measurements,
    unfinished_runs,
    without_tests,
)
from kclique.experiments.store.outputs import FITS, MEASUREMENTS, REPORT, REPORT_FILES, Outputs
from kclique.experiments.store.validation import WRONG

Folder = str | os.PathLike[str]


def _render(**values: Any) -> str:
    loader = jinja2.PackageLoader("kclique.experiments.report")
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters["formula"] = typesetting.html
    pages.filters["cell"] = lambda cell, column: (
        typesetting.html(cell) if isinstance(cell, Formula) else in_words(column, cell)
    )
    pages.globals |= {"verdicts": verdicts, "evidence": evidence, "reach": REACH}
    pages.globals["step_only"] = STEP_ONLY
    return pages.get_template("report.html").render(**values).lstrip()


def _all_fits(body: Sequence[Section]) -> Table:
    panels = [(panel.title, panel.table) for section in body for panel in section.panels if panel.table]
    header = ("instances", *cells.FIT_HEADER[:-1])
    return Table("exponents", header, [(title, *row[:-1]) for title, table in panels for row in table.rows])


def _contents(frame: pd.DataFrame) -> tuple[list[ClaimResult], list[Measured]]:
    return claim_results(frame), in_reading_order(split(without_tests(frame)))


def _build(
    everything: pd.DataFrame,
    folder: Path,
    warnings: Sequence[str],
    style: str = "paper",
    over: str = BASELINE,
    y: str = "seconds",
) -> Path:
    outputs, frame = Outputs(folder), current_runs(everything)
    outputs.require_free(REPORT_FILES)
    headings, (tested, all_series) = load_headings(folder), _contents(frame)
    fitted, races, tuned = fit_all(all_series), races_among(all_series), tunings(all_series)
    introductions = {head["columns"]["experiment"]: (head["title"], head["description"]) for head in headings}
    with canvas(style, outputs.is_free) as figures:
        opening = headline.figures(figures, tested, all_series)
        overview = evidence.overview(figures, tested)
        shown = [evidence.shown(figures, claim) for claim in tested]
        body = sections(figures, all_series, fitted, introductions)
    crossovers = comparisons.against(all_series, over, y)
    tables = [
        *(evidence.table(tested), comparisons.fastest(races), comparisons.best_values(tuned)),
        *(comparisons.overtaking(crossovers, all_series, over, y), _all_fits(body)),
    ]
    searches = comparisons.searches(all_series)
    files = {MEASUREMENTS: measurements(everything, folder), FITS: as_csv(as_frame(fitted)), **table_files(tables)}
    # For programs these have numbers as numbers, or more rows than a page takes.
    numeric = {"evidence": evidence_frame(tested), "speedups": speedups_of(all_series, over, y)}
    files |= {f"tables/{name}.csv": as_csv(rows) for name, rows in (numeric | {"searches": searches.frame()}).items()}
    practice = [*findings.on_speed(races), *findings.on_faithful(crossovers if y == "seconds" else {}, over)]
    practice += [*findings.on_tunings(tuned), *findings.on_searches(all_series), *findings.on_exponents(all_series)]
    pictures = [picture for section in body for panel in section.panels for picture in panel.pictures]
    with_tests = [*all_series, *split(frame.drop(without_tests(frame).index))]
    page = _render(
        tables={table.name: table for table in (*tables, searches, comparisons.winners(races))},
        findings=[*findings.on_claims(tested), *practice] or [findings.NONE],
        overview=overview or next(iter(pictures), None),
        opening=opening,
        baseline=over,
        claims=shown,
        unmeasured=[claim.title for name, claim in claims().items() if all(name != one.name for one in tested)],
        runs=int((frame["status"] == "ok").sum()),
        failed=int(frame["status"].isin([*WRONG, "error"]).sum()),
        warnings=warnings,
        unchecked=int((frame["checked_by"] == "nobody").sum()),
        series=len(with_tests),
        sections=body,
        unfinished=provenance.unfinished(with_tests),
        machines=provenance.machines(headings, with_tests),
        commands=dict.fromkeys(heading["command"] for heading in headings),
    )
    outputs.write({**files, **figures.files, REPORT: page.encode(errors="replace")})
    return folder / REPORT


def _load(folder: Folder) -> tuple[pd.DataFrame, list[str]]:
    """With what a reader must know first."""
    frame = load(folder)
    return frame, findings.warnings(current_runs(frame), unfinished_runs(folder))


def build_report(folder: Folder, *, style: str = "paper", over: str | None = None, y: str = "seconds") -> Path:
    """`over` is the baseline of the tables, and `y` the cost that they compare."""
    frame, warnings = _load(folder)
    if over:
        require_baseline(split(without_tests(frame)), over)
    return _build(frame, Path(folder), warnings, style, over or BASELINE, y)


def summary(folder: Folder) -> str:
    frame, warnings = _load(folder)
    return "\n".join([*warnings, terminal.of_sweep(*_contents(frame))])


def report_sweep(folder: Folder, series: Collection[str]) -> str:
    """Build the report of the whole folder. Gives the result of these series, and then the report's path."""
    frame, warnings = _load(folder)
    lines = terminal.of_sweep(*_contents(frame[frame["series"].isin(series)]))
    return "\n".join([*warnings, lines, str(_build(frame, Path(folder), warnings))])


def report_experiments(folder: Folder, names: Collection[str]) -> str:
    frame, warnings = _load(folder)
    tested, all_series = _contents(frame[frame["experiment"].isin(names)])
    lines = (terminal.of_reproduce if tested else terminal.of_sweep)(tested, all_series)
    return "\n".join([*warnings, lines, "", f"Report: {_build(frame, Path(folder), warnings)}"])
