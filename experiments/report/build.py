"""Everything that is rebuilt from a result folder: measurements.csv, fits.csv, tables, figures and report.html."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from kclique.experiments.analysis import verdicts
from kclique.experiments.analysis.crossover import HORIZON
from kclique.experiments.analysis.series import split
from kclique.experiments.analysis.table import Fitted, as_frame, fit_all
from kclique.experiments.claims import checks
from kclique.experiments.report import cells, claims, comparisons, provenance
from kclique.experiments.report.canvas import STYLES, canvas
from kclique.experiments.report.sections import Section, in_reading_order, sections
from kclique.experiments.report.tables import Table, write_table
from kclique.experiments.spreadsheet import write_csv
from kclique.experiments.store.frames import load, load_headings, write_measurements
from kclique.support.errors import InputError, unknown_name

_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|([\w.]+))")


def _powers(text: str) -> Markup:
    return Markup(_POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", escape(text)))


def _render(**values: Any) -> str:
    loader = jinja2.PackageLoader("kclique.experiments.report")
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters["powers"] = _powers
    page = pages.get_template("report.html").render(
        verdicts=("consistent", "below", "above", "inconclusive"),
        counted_tolerance=verdicts.COUNTED_TOLERANCE,
        timed_tolerance=verdicts.TIMED_TOLERANCE,
        horizon=HORIZON,
        baseline=comparisons.BASELINE,
        **values,
    )
    return page.lstrip()


def _all_fits(body: Sequence[Section]) -> Table:
    panels = [(panel.title, panel.table) for section in body for panel in section.panels if panel.table]
    header = ("instances", *cells.FIT_HEADER[:-1])
    return Table("exponents", header, [(title, *row[:-1]) for title, table in panels for row in table.rows])


def _build(folder: Path, style: str) -> list[Fitted]:
    frame, headings = load(folder), load_headings(folder)
    write_measurements(frame, folder)
    everyone = in_reading_order(split(frame))
    fitted = fit_all(everyone)
    write_csv(as_frame(fitted), folder / "fits.csv")
    introductions = {head["columns"]["experiment"]: (head["title"], head["description"]) for head in headings}
    with canvas(folder / "figures", style) as figures:
        body = sections(figures, everyone, fitted, introductions)
    anchors = {one: panel.anchor for section in body for panel in section.panels for one in panel.series}
    findings = claims.findings(fitted)
    crossovers = comparisons.against_baseline(everyone)
    fastest, winners = comparisons.fastest(everyone)
    tables = [claims.claims_table(findings), fastest, comparisons.overtaking(crossovers, everyone)]
    for table in (*tables, _all_fits(body)):
        write_table(table, folder / "tables")
    page = _render(
        **{table.name: table for table in tables},
        runs=int((frame["status"] == "ok").sum()),
        failed=int(frame["status"].isin(["wrong", "error"]).sum()),
        series=len(everyone),
        sections=body,
        claim_links=[anchors.get(finding.shown[0].series) for finding in findings],
        unmeasured=[claim.name for claim in checks() if all(claim != one.claim for one in findings)],
        losses=claims.losses(findings, crossovers),
        winners=Counter(winners),
        ahead=[one.method for one, result in crossovers.items() if result.ahead_from is not None],
        unfinished=provenance.unfinished(everyone),
        machines=provenance.machines(headings, everyone),
        commands=dict.fromkeys(heading["command"] for heading in headings),
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")
    return fitted


def build_with_summary(folder: str | os.PathLike[str], *, style: str = "paper") -> tuple[Path, str]:
    """The report's path, and the table of fits for a terminal."""
    if style not in STYLES:
        raise unknown_name("style", style, STYLES)
    try:
        fitted = _build(Path(folder), style)
    except OSError as error:
        raise InputError(f"cannot write {error.filename or folder}: {error.strerror}") from None
    return Path(folder) / "report.html", cells.summary(fitted)


def build_report(folder: str | os.PathLike[str], *, style: str = "paper") -> Path:
    return build_with_summary(folder, style=style)[0]
