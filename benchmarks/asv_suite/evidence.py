"""The exponents of the paper's claims, as their experiments define them: exact ones, and that of Theorem 2's step."""

import contextlib
import dataclasses
import io
import tempfile
from functools import partial
from importlib import resources

import numpy as np

import kclique

_EXACT = {  # the values of k in each claim's tests
    **dict.fromkeys(("four_russians", "four_russians_tiny", "sparse_lemma", "chan", "yu"), (3,)),
    **dict.fromkeys(("vassilevska", "theorem_3"), (4,)),
    **dict.fromkeys(("theorem_1", "corollary_1"), (4, 5)),
}


def _first_test(claim: str, out: str, **wanted: object):
    """A sweep of the measured arm of the first test that has these columns."""
    from kclique.experiments.sweeps.sweep import Sweep

    sweep = Sweep.of([f"experiment={claim}", f"out={out}"])
    own = [one for one in sweep.planned if (wanted | {"test.arm": "measured"}).items() <= one.fixed.items()]
    return dataclasses.replace(
        sweep, planned=[one for one in own if one.fixed["test.label"] == own[0].fixed["test.label"]]
    )


def exact_exponent(claim: str, k: int) -> float:
    from kclique.experiments.analysis.computed import Computed
    from kclique.experiments.curves import along_n, in_logarithms

    (series,) = _first_test(claim, "unused", **{"test.kind": "exact", "k": k}).planned
    points = along_n(**series.cases()[0].curve, sizes=[2**2**power for power in (12, 14, 16)])
    log_n, log_work, families = zip(*map(in_logarithms, points), strict=True)
    curve = Computed(claim, "", np.array(log_n), np.array(log_work), families)
    return round(curve.exponent(series.fixed["test.degree"], series.fixed["test.loglog_power"]).value, 6)


def measured_exponent(claim: str, kind: str) -> float:
    from kclique.experiments.evidence.outcomes import outcomes

    with tempfile.TemporaryDirectory() as out, contextlib.redirect_stderr(io.StringIO()):  # the progress bar
        _first_test(claim, out, **{"test.kind": kind}).run()
        runs = kclique.load(out)
    (found,) = outcomes(runs)
    if found.measured is None or (runs["status"] != "ok").any():
        raise AssertionError(f"{claim}: {found.reason}")
    return round(found.measured.value, 6)


def theory(claim: str, k_or_kind: int | str) -> float:
    wanted = {"test.kind": k_or_kind} if isinstance(k_or_kind, str) else {"test.kind": "exact", "k": k_or_kind}
    return _first_test(claim, "unused", **wanted).planned[0].fixed["test.theory"]


def exponents() -> dict[tuple[str, str], partial]:
    """By claim and test, for those that this commit has."""
    found = {}
    if (resources.files("kclique.conf") / "experiment" / "theorem_2.yaml").is_file():
        found["theorem_2", "envelope"] = partial(measured_exponent, "theorem_2", "envelope")
    if hasattr(kclique, "predict"):
        found |= {(claim, f"exact_k{k}"): partial(exact_exponent, claim, k) for claim in _EXACT for k in _EXACT[claim]}
    return found
