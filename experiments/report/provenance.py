"""Where the results come from: machines, commands, and the runs that did not finish well."""

from collections.abc import Sequence

from kclique.experiments.analysis.measured import Measured
from kclique.experiments.report import cells
from kclique.experiments.report.tables import Table
from kclique.experiments.store.records import Record
from kclique.experiments.store.validation import WRONG
from kclique.support.memory import GIB

_WIDEST_FIRST = ("avx512vpopcntdq", "avx512f", "avx2", "sve", "neon")


def machines(headings: Sequence[Record], all_series: Sequence[Measured]) -> Table:
    table = Table("machines", ("machine", "processor", "memory", "load while measuring", "software", "commit"))
    for name, facts in {heading["machine"]["id"]: heading["machine"] for heading in headings}.items():
        own = [one for one in all_series if one.machine == name]
        loads = sorted(load for one in own for load in one.rows["load"].dropna())
        vectors = [extension for extension in _WIDEST_FIRST if extension in facts["vector_extensions"]]
        software = [facts["system"], *(f"{library} {version}" for library, version in facts["versions"].items())]
        commits = sorted({commit for one in own for commit in one.rows["commit"].unique() if commit})
        table.rows.append(
            (
                name,
                ", ".join([facts["cpu"], f"{facts['cores']} cores", *vectors]),
                f"{facts['memory'] / GIB:.0f} GiB",
                f"median {loads[len(loads) // 2]:.1f}, at most {loads[-1]:.1f}" if loads else cells.NOTHING,
                ", ".join(software),
                ", ".join(commits) or cells.NOTHING,
            )
        )
    return table


def unfinished(all_series: Sequence[Measured]) -> Table:
    """Wrong answers and crashes come first."""
    table = Table("unfinished", ("status", "algorithm", "instances", "runs", "first at", "reason"))
    for one in all_series:
        for status, rows in one.rows[one.rows["status"] != "ok"].groupby("status"):
            first = rows.iloc[0]
            at = cells.where(one, first[one.axis])
            table.rows.append((str(status), one.method, one.instances, str(len(rows)), at, first["reason"]))
    table.rows.sort(key=lambda row: (row[0] not in (*WRONG, "error"), row[0] == "skipped"))
    return table
