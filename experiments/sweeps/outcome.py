"""Saying how a sweep went."""

from collections import Counter
from collections.abc import Sequence

from kclique.experiments.store.records import RunKey, Stored
from kclique.experiments.store.validation import STATUSES, WRONG
from kclique.experiments.sweeps.planned import Planned
from kclique.support.notices import notify

Runs = dict[Planned, dict[RunKey, Stored | None]]  # every planned run, or None where it is unfinished
_MOST_NOTICES = 20


def tell_outcome(planned: Runs, overruled: Sequence[Stored]) -> bool:
    """Returns whether no run was wrong, crashed or left unfinished, nor contradicts an earlier sweep's."""
    made = [(series, one) for series, runs in planned.items() for one in runs.values() if one]
    statuses = Counter(one.run["status"] if one else "unfinished" for runs in planned.values() for one in runs.values())
    instances = {one.run.get("instance") for _, one in made}
    contradicted = [one for one in overruled if one.run["instance"] in instances]
    failed = {series for series, one in made if one.run["status"] not in ("ok", "skipped", *WRONG)}
    troubles: dict[object, tuple[str, str]] = {}

    def note(one: Stored) -> None:
        name, point, status = one.cell("series"), one.key[0], one.run["status"]
        where = name if point is None else f"{name} at {one.cell('axis')}={point}"
        troubles.setdefault((name, status), (status, f"{where}: {one.run['reason']}"))

    for series, one in made:
        is_consequence = one.run["status"] == "skipped" and series in failed
        if reason := series.unsupported.get(one.key[0]):
            troubles[reason] = "skipped", reason
        elif one.run.get("reason", series.over_budget) != series.over_budget and not is_consequence:
            note(one)
    for one in contradicted:
        note(one)
    for status, text in sorted(troubles.values(), key=lambda trouble: STATUSES.index(trouble[0]))[:_MOST_NOTICES]:
        notify(f"{status}: {text}")
    if len(troubles) > _MOST_NOTICES:
        notify(f"and {len(troubles) - _MOST_NOTICES} more; see the column `reason` of measurements.csv")
    if unchecked := sum(one.run["status"] == "ok" and one.run.get("checked_by") == "nobody" for _, one in made):
        notify(
            f"{unchecked} run(s) were too large to check in the time that `checking` allows; their checked_by is nobody"
        )
    if crowded := sum(one.cell("threads") > one.cell("cores") for _, one in made):
        notify(f"{crowded} run(s) had more threads than cores")
    notify(f"{len(planned)} series; runs: {', '.join(f'{count} {status}' for status, count in statuses.most_common())}")
    return not (contradicted or any(statuses[status] for status in (*WRONG, "error", "unfinished")))
