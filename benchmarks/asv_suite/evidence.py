"""The tests of the paper's claims that take a few seconds, each as the exponent that it measures on counted work."""

import contextlib
import dataclasses
import io
import tempfile
from importlib import resources

import kclique

# By claim: the kind of its test, and overrides that shorten it.
_QUICK = {
    "four_russians": ("growth", "sizes=128,256,512,1024,2048"),
    "four_russians_tiny": ("parameter",),
    "vassilevska": ("growth", "sizes=32,64,128,256"),
    "chan": ("envelope",),
    "yu": ("envelope",),
    "theorem_1": ("envelope",),
    "corollary_1": ("envelope",),
    "sparse_lemma": ("parameter",),
    "theorem_2": ("envelope",),
    "theorem_3": ("parameter",),
}


def quick_tests() -> dict[str, str]:
    """The kind of each claim's test, for those that this commit has."""
    experiments = resources.files("kclique.conf") / "experiment"
    return {claim: kind for claim, (kind, *_) in _QUICK.items() if (experiments / f"{claim}.yaml").is_file()}


def exponent(claim: str) -> float:
    """That of the claim's first test of its kind, with the sign that makes a larger saving higher."""
    from kclique.experiments.evidence.outcomes import outcomes
    from kclique.experiments.sweeps.sweep import Sweep

    kind, *overrides = _QUICK[claim]
    with tempfile.TemporaryDirectory() as out, contextlib.redirect_stderr(io.StringIO()):  # the progress bar
        sweep = Sweep.of([f"experiment={claim}", f"out={out}", *overrides])
        tests = [(one.fixed["test.kind"], one.fixed["test.arm"], one.fixed["test.label"]) for one in sweep.planned]
        first = next(test for test in tests if test[:2] == (kind, "measured"))
        own = [series for series, test in zip(sweep.planned, tests, strict=True) if test == first]
        dataclasses.replace(sweep, planned=own).run()
        runs = kclique.load(out)
    (found,) = outcomes(runs)
    if found.measured is None or (runs["status"] != "ok").any():
        raise AssertionError(f"{claim}: {found.reason}")
    return round(found.measured.value if found.theory > 0 else -found.measured.value, 6)
