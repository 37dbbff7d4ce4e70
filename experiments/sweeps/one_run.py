"""One run, inside a worker: get the instance, time the algorithm, check its answer."""

import json
import math
import os
import statistics
import time

from kclique.algos.core import registry as algos
from kclique.algos.core.counters import COUNTERS
from kclique.algos.core.plugins import Plugin
from kclique.algos.core.request import Request
from kclique.experiments.checking.answers import Checker
from kclique.experiments.evidence.twins import time_ratios
from kclique.experiments.measuring import Measurement, measure_request
from kclique.experiments.store.records import Record
from kclique.experiments.sweeps.fingerprints import source_fingerprint
from kclique.experiments.sweeps.instances import instance_for
from kclique.experiments.sweeps.planned import Case, as_cell
from kclique.experiments.sweeps.predicted import exact_columns, predicted
from kclique.experiments.sweeps.yardstick import seconds_queued, yardstick_seconds
from kclique.experiments.worker.child import describe_error, enter_phase, seconds_compiling
from kclique.experiments.worker.peak import peak_bytes, reset_peak
from kclique.experiments.worker.supervisor import RunFailedError
from kclique.generators.core import registry as families
from kclique.graphs.graph import Graph
from kclique.support.memory import GIB, describe_size

_TOO_SHORT = 0.002  # seconds; a call shorter than this is looped
_LOOP_SECONDS = 0.005
_FEWEST_LOOPS = 3
_WARM_ENOUGH = 1.0  # seconds; a cold start is lost in a call longer than this


def _request(case: Case, graph: Graph) -> Request:
    """Converts the graph for a peer, which its time-out must not pay for."""
    enter_phase("converting")
    try:
        return Request(graph, case.k, case.task, case.algo, case.threads, case.limit, case.algo_params)
    except algos.UnsupportedError as error:
        raise RunFailedError("skipped", describe_error(error)) from None


def _call(request: Request) -> Measurement:
    enter_phase("running")
    return measure_request(request)


def _on_the_wall(call: Measurement) -> float:
    return call.details.get("wall_seconds", call.seconds)


def _loop(request: Request) -> list[Measurement]:
    calls: list[Measurement] = []
    end = time.perf_counter() + _LOOP_SECONDS
    while time.perf_counter() < end or len(calls) < _FEWEST_LOOPS:
        calls.append(_call(request))
    return calls


def _rounded(value: float | None, digits: int = 6) -> float | None:
    return None if value is None else float(f"{value:.{digits}g}")


def _columns(case: Case, instance: families.Instance, calls: list[Measurement]) -> Record:
    last = calls[-1]
    algorithm = algos.lookup(case.algo)
    growth = algorithm.growth(case.k, case.r, case.algo_params) or ()
    bound = growth if algorithm.keeps_bound(case.algo_params) else growth[:1]  # the degree holds for any parameters
    own = {name: count for name, count in last.counters.items() if name not in COUNTERS}
    groups = {"algo": last.params, "generator": instance.params, "detail": last.details, "counter": own}
    columns = {
        "n": instance.graph.num_vertices if case.n is None else None,
        "seconds": _rounded(statistics.median(call.seconds for call in calls)),
        "cpu_seconds": _rounded(statistics.median(call.cpu_seconds for call in calls), 4),
        "loops": len(calls),
        "work": int(last.work),
        **{name: int(count) for name, count in last.counters.items() if count and name not in own},
        "density": _rounded(instance.graph.density, 5),
        "model_work": last.model_work,
        **dict(zip(("degree", "a_theory", "loglog_power"), bound, strict=False)),
        **{f"{group}.{name}": as_cell(value) for group, values in groups.items() for name, value in values.items()},
    }
    return json.loads(json.dumps({name: value for name, value in columns.items() if value is not None}))


def _clock() -> float:
    return time.perf_counter() - seconds_compiling()


def _watched_call(request: Request, memory: float) -> tuple[Measurement, int | None]:
    """Also gives the bytes that the call added at its peak, unless compiling hid them."""
    before, compiled = reset_peak(), seconds_compiling()
    call = _call(request)
    peak = peak_bytes()
    if before is None or peak is None or seconds_compiling() > compiled:
        return call, None
    if peak > memory:  # between two looks from outside
        raise RunFailedError("memory", f"took more than {describe_size(memory)} while running")
    return call, max(0, peak - before)


def run_once(
    case: Case, seed: int, codes: tuple[str, ...], folder: str, memory: float, warm: bool, checking: tuple[float, float]
) -> Record:
    """The record of one run. Its `cost` is the seconds spent once an instance, and those spent each run.

    Its check gets a multiple of the run's time, and at least some seconds: the two numbers of `checking`.
    """
    os.chdir(folder)
    os.environ["KCLIQUE_MEMORY"] = repr(memory / GIB)
    if (not warm or isinstance(algos.lookup(case.algo), Plugin)) and source_fingerprint(case) not in codes:
        raise RunFailedError("error", "the code has changed since it was loaded; start the sweep afresh")
    enter_phase("generating")
    start = _clock()
    case, prediction = predicted(case, seed)
    instance, instance_hash, references = instance_for(case, seed, memory)
    generated = warmed = _clock()

    calls, request = [], _request(case, instance.graph)
    yardstick, queued = yardstick_seconds(), seconds_queued()
    call, peak = _watched_call(request, memory)
    if case.timed and not warm and _on_the_wall(call) < _WARM_ENOUGH:
        calls.append(call)
        warmed, yardstick, queued = _clock(), yardstick_seconds(), seconds_queued()
        call, peak = _watched_call(request, memory)
    queued = max(0, min(seconds_queued() - queued, call.seconds - call.cpu_seconds, 0.99 * call.seconds))
    timed = _loop(request) if case.timed and _on_the_wall(call) - queued < _TOO_SHORT else []
    yardstick = math.sqrt(yardstick * yardstick_seconds()) / (1 if timed or not queued else 1 - queued / call.seconds)
    calls += [call, *timed]
    ratios: dict[str, float] = {}
    if case.twin:
        twin = _request(case.twin, instance.graph)
        ratios, sample = time_ratios(call, lambda: _call(request), lambda: _call(twin))
    measured = _clock()

    enter_phase("checking")
    checker = Checker(
        request, {case.k: instance.known_count}, references, max(checking[0] * _on_the_wall(call), checking[1])
    )
    verdicts = [checker.check(each.answer) for each in calls]
    verdict = next((verdict for verdict in verdicts if verdict.fault), verdicts[0])
    if case.twin and not verdict.fault and (fault := checker.check(sample.answer).fault):
        raise RunFailedError("error", f"its twin, {case.twin.algo}, is wrong: {fault}")
    return {
        **({"status": "wrong", "reason": verdict.fault} if verdict.fault else {"status": "ok"}),
        "instance": instance_hash,
        "answer": verdict.answer,
        "checked_by": verdict.checked_by,
        **_columns(case, instance, timed or [call]),
        **{name: _rounded(ratio) for name, ratio in ratios.items()},
        "peak_memory": peak,
        "yardstick": _rounded(yardstick, 3),
        "cost": [_rounded(generated - start, 2), _rounded(measured - warmed, 2)],
        **(exact_columns(case, prediction, call.counters) if prediction else {}),
    }
