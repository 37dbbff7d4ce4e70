"""Running a task on each graph of a file, and printing the answers as UTF-8."""

import argparse
import csv
import io
import json
import re
import sys
import time
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain, islice
from typing import Any

from numba.core import event

from kclique._cli.reading import reading_options
from kclique.algos.core.job import Ledger
from kclique.algos.core.registry import check_clique_size, lookup
from kclique.algos.core.request import Outcome, Request, Run
from kclique.algos.core.task import task_named
from kclique.algos.core.watching import Watch, progress_bar
from kclique.graphs.graph import Graph
from kclique.graphs.lines import LineFormatter
from kclique.graphs.reading import read_all
from kclique.support.cells import formula_safe
from kclique.support.notices import notify

_SECONDS_WITHOUT_BAR = 2
_LARGE_K = 6  # smaller cliques are quicker to count one size at a time
_NEEDS_QUOTES = re.compile(r"""[\s"'\\]""")
_OTHER_LINE_BREAKS = re.compile("[\x7f-\x9f\u2028\u2029]")  # and terminal controls, all of which JSON lets pass


class _FirstCompile(event.Listener):
    """Numba tells of compiling, but not of reading the cache."""

    told = False

    def on_start(self, _: object) -> None:
        if not self.told:
            notify("compiling kernels for this CPU, which takes some seconds; later commands reuse them")
        self.told = True

    def on_end(self, _: object) -> None:
        pass


def print_answers(options: argparse.Namespace) -> None:
    # A slip in the arguments should not wait for a large file to be read.
    r, watch = 2 if options.r is None else options.r, Watch.checked(timeout=options.timeout)
    lookup(options.algo).check(options.task, options.k, r, options.params)
    for k in options.sizes or ():
        check_clique_size(k, r)
    shows_bar = sys.stderr.isatty() and not (task_named(options.task).takes_limit and sys.stdout.isatty())
    with event.install_listener("numba:compile", _FirstCompile()):
        graphs = read_all(options.file, **reading_options(options))
        opening = list(islice(graphs, 2))
        for graph in chain(opening, graphs):
            request = Request(
                graph, options.k, options.task, options.algo, options.threads, options.limit, options.params
            )
            with progress_bar(_SECONDS_WITHOUT_BAR) if shows_bar else nullcontext(False) as progress:
                request.watch = watch._replace(progress=progress)
                chunks = _chunks(request, options, is_one_of_several=len(opening) > 1)
                if request.task.takes_limit:
                    _print(chunks)
                else:
                    chunks = iter(list(chunks))  # the bar goes before the answer comes
            _print(chunks)


def _print(chunks: Iterator[bytes]) -> None:
    for chunk in chunks:
        sys.stdout.buffer.write(chunk)
        sys.stdout.buffer.flush()


def _chunks(request: Request, options: argparse.Namespace, is_one_of_several: bool) -> Iterator[bytes]:
    if request.task.takes_limit:
        yield from _list_as_json(request) if options.json else _list(request, is_one_of_several)
        return
    start = time.perf_counter()
    outcome = _count_sizes(request, options.sizes) if options.sizes else request.run()
    answer, facts = outcome.answer, _facts(request, start, outcome.details)
    if options.sizes:
        answer = {k: answer.get(k, 0) for k in options.sizes}
    columns = _columns(request.g, answer, options.by) if options.by or options.sizes is not None else None
    if options.json:
        rows = list(zip(*columns.values(), strict=True)) if columns and options.by else answer
        line = json.dumps({"answer": rows, **facts, "params": outcome.params})
    elif columns:
        line = _as_csv(columns) + "\n" * is_one_of_several
    elif not request.task.gives_cliques:
        line = ("yes" if answer else "no") if isinstance(answer, bool) else str(answer)
    elif answer is None and not is_one_of_several:
        notify(f"there is no {request.call.k}-clique")
        return
    else:
        line = " ".join(map(_word, answer or ()))
    yield f"{line}\n".encode(errors="backslashreplace")


def _count_sizes(request: Request, sizes: list[int]) -> Outcome:
    """One search for all sizes counts those in between too, and can take far longer than one for each."""
    if max(sizes) > _LARGE_K and len({k for k in sizes if k >= _LARGE_K}) > max(sizes) - _LARGE_K:
        request.limit = max(sizes)
        return request.run()
    run = Run(request, Ledger())
    counts = request.watch.run(lambda: {k: run.count(k=k) for k in sizes}, run.ledger)
    return Outcome(counts, run.ledger.counters, run.ledger.details, run.shape)


def _columns(g: Graph, counts: Any, by: str | None) -> dict[str, list[Any]]:
    if by is None:
        return {"k": list(counts), "count": list(counts.values())}
    if by == "vertex":
        return {"vertex": g.labels.tolist(), "count": counts.tolist()}
    names = ("source", "target") if g.r == 2 else (f"vertex_{place + 1}" for place in range(g.r))
    return dict(zip(names, g.edges().T.tolist(), strict=True)) | {"count": counts.tolist()}


def _as_csv(columns: dict[str, list[Any]]) -> str:
    text = io.StringIO()
    rows = zip(*(map(formula_safe, column) for column in columns.values()), strict=True)
    csv.writer(text, lineterminator="\n").writerows(chain([columns], rows))
    return text.getvalue().removesuffix("\n")


def _list(request: Request, is_one_of_several: bool) -> Iterator[bytes]:
    formatter = LineFormatter([_word(label) for label in request.g.labels])
    for batch in request.batches(labels=False):
        yield from formatter.format(batch)
    if is_one_of_several:
        yield b"\n"


def _list_as_json(request: Request) -> Iterator[bytes]:
    """Streamed too. Nothing is printed before the first clique, so an early error leaves no half a line."""
    formatter = LineFormatter([json.dumps(label) for label in request.g.labels], ", ", ", [", "]")
    details: dict[str, Any] = {}
    start = time.perf_counter()
    chunks = (chunk for batch in request.batches(labels=False, details=details) for chunk in formatter.format(batch))
    yield b'{"answer": [' + next(chunks, b"").removeprefix(b", ")

    def closing(**more: bool) -> bytes:
        return f"], {json.dumps(_facts(request, start, details) | more).removeprefix('{')}\n".encode()

    try:
        yield from chunks
    except TimeoutError:
        yield closing(timed_out=True)
        raise
    yield closing()


def _facts(request: Request, start: float, details: dict[str, Any]) -> dict[str, Any]:
    name = request.algorithm.name
    return {
        "task": request.task.name,
        "k": request.call.k if request.task.takes_k else None,
        "r": request.g.r,
        "vertices": request.g.num_vertices,
        "edges": request.g.num_edges,
        "algo": name,
        "chosen": details.get("chosen", name),
        "seconds": time.perf_counter() - start,
    }


def _word(label: str) -> str:
    """The label bare, or as a JSON string if a space, a quote or an unprintable character could mislead."""
    if label and label.isprintable() and not _NEEDS_QUOTES.search(label):
        return label
    return _OTHER_LINE_BREAKS.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(label, ensure_ascii=False))
