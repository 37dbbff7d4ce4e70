"""Running a task on each graph of a file, and printing the answers as UTF-8."""

import argparse
import json
import re
import sys
import time
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from kclique._cli.reading import reading_options
from kclique.algos.core.registry import lookup
from kclique.algos.core.request import Request
from kclique.graphs.lines import LineFormatter
from kclique.graphs.reading import read_all
from kclique.support.notices import notify

_NEEDS_QUOTES = re.compile(r"""[\s"'\\]""")
_OTHER_LINE_BREAKS = re.compile("[\x7f-\x9f\u2028\u2029]")  # and terminal controls, all of which JSON lets pass


def print_answers(task: str, options: argparse.Namespace) -> None:
    # A slip in the arguments should not wait for a large file to be read.
    lookup(options.algo).check(task, options.k, 2 if options.r is None else options.r, options.params)
    graphs = read_all(options.file, **reading_options(options))
    opening = list(islice(graphs, 2))
    for graph in chain(opening, graphs):
        request = Request(graph, options.k, task, options.algo, options.threads, options.limit, options.params)
        if request.task.takes_limit and options.json:
            chunks = _list_as_json(request)
        elif request.task.takes_limit:
            chunks = _list(request, is_one_of_several=len(opening) > 1)
        else:
            chunks = _answer(request, options.json, is_one_of_several=len(opening) > 1)
        for chunk in chunks:
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()


def _answer(request: Request, as_json: bool, is_one_of_several: bool) -> Iterator[bytes]:
    start = time.perf_counter()
    outcome = request.run()
    answer = outcome.answer
    if as_json:
        line = json.dumps({"answer": answer, **_facts(request, start, outcome.details), "params": outcome.params})
    elif not request.task.gives_cliques:
        line = ("yes" if answer else "no") if isinstance(answer, bool) else str(answer)
    elif answer is None and not is_one_of_several:
        notify(f"there is no {request.call.k}-clique")
        return
    else:
        line = " ".join(map(_word, answer or ()))
    yield f"{line}\n".encode(errors="backslashreplace")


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
    yield from chunks
    yield f"], {json.dumps(_facts(request, start, details)).removeprefix('{')}\n".encode()


def _facts(request: Request, start: float, details: dict[str, Any]) -> dict[str, Any]:
    name = request.algorithm.name
    return {
        "task": request.task.name,
        "k": request.call.k,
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
