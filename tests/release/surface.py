"""All that a program may rely on, as lines of text, found through the public interface alone.

To record a release, put some result files that it wrote into `VERSION/series/`, and run this with it installed:

    python tests/release/surface.py tests/release/VERSION
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

import kclique
from kclique._cli import main

NO_SUCH = "@@@"  # like no name, so that the error lists them all
ENTRY = ("name", "summary", "source", "bound", "tasks", "parameters", "supports")
GRAPH = ("num_vertices", "num_edges", "r", "density", "labels", "parts", "edges", "bits", "matrix")
LATER_TASKS = ("max", "count_by_size", "count_by_vertex", "count_by_edge", "product")  # known to `supports` alone


def printed(*words):
    """What a command writes to both of its streams."""
    stream = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with contextlib.redirect_stdout(stream), contextlib.redirect_stderr(stream), contextlib.suppress(SystemExit):
        main([str(word) for word in words])
    return stream.buffer.getvalue().decode()


def known(*words):
    """The names that a command offers in place of a wrong one."""
    return printed(*words).partition("known: ")[2].replace(",", " ").split()


def arguments(name, function):
    """A positional argument keeps its place, and an optional one stays optional."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            yield f"argument {name}({argument.kind.description})"
            continue
        yield f"argument {name}({argument.name})"
        if argument.kind is argument.POSITIONAL_OR_KEYWORD:
            yield f"argument {name}({argument.name}) in place {place}"
        if argument.default is not argument.empty:
            yield f"argument {name}({argument.name}) is optional"


def attributes(kind, value, names=None):
    for name in names or [field.name for field in dataclasses.fields(value)]:
        if hasattr(value, name):
            yield f"attribute {kind}.{name}"
            if inspect.ismethod(method := getattr(value, name)):
                yield from arguments(f"{kind}.{name}", method)


def python():
    for name in kclique.__all__:
        yield f"name {name}"
        if inspect.isfunction(function := getattr(kclique, name)):
            yield from arguments(name, function)
    g = kclique.generate("circle", n=16, k=3)
    fit = kclique.fit(pd.DataFrame({"n": [8, 16, 32, 64], "seconds": [1.0, 7, 50, 380]}))
    yield from attributes("Graph", g, GRAPH)
    yield from attributes("Algorithm", kclique.algorithms()["naive"], ENTRY)
    yield from attributes("Measurement", kclique.measure(g, 3, algo="naive"))
    yield from attributes("Partition", kclique.partition(g), ("rows", "columns", "pieces", "best_cut", "epsilon"))
    yield from attributes("Prediction", prediction := kclique.predict("naive", 16, 3))
    yield from attributes("Prediction", prediction, ["instance"])
    yield from attributes("Fit", fit)
    yield from attributes("Fit", fit, ["predict"])


def commands():
    for command in re.findall(r"^  ([a-z]+)  ", printed("--help"), re.MULTILINE):
        yield f"command {command}"
        for line in re.findall(r"^  (-.*?)(?:  |$)", printed(command, "--help"), re.MULTILINE):
            flags = re.findall(r"(?:^|, )(-[\w-]+)", line)
            yield from (f"flag {command} {flag}" for flag in flags)
            for choices in re.findall(r"{(.*?)}", line):
                yield from (f"flag {command} {flags[-1]} {choice}" for choice in choices.split(","))


def registries(graph):
    for name, entry in kclique.algorithms().items():
        yield from (f"algorithm {name} parameter {parameter}" for parameter in entry.parameters)
        for k, r in ((3, 2), (4, 2), (4, 3)):
            tasks = [task for task in (*entry.tasks, *LATER_TASKS) if entry.supports(task, k, r)]
            yield from (f"algorithm {name} {task} k={k} r={r}" for task in tasks)
    for name in known("generate", NO_SUCH):
        yield f"generator {name}"
        yield from (f"generator {name} parameter {word}" for word in known("generate", name, "zzzzzz=1"))
    yield from (f"format read {name}" for name in known("count", graph, "-k", 3, "--format", NO_SUCH))
    yield from (f"format write {name}" for name in known("generate", "gnp", "n=3", "--format", NO_SUCH))
    yield from (f"experiment {name}" for name in known("sweep", "--dry-run", f"experiment={NO_SUCH}"))
    yield from (f"experiment {name} of reproduce" for name in known("reproduce", "--only", NO_SUCH))
    yield from (f"key {name}" for name in known("sweep", "--dry-run", "zzzzzz=1"))


def json_keys(graph, times):
    for task in ("count", "detect", "find", "list"):
        line = printed(task, graph, "-k", 3, "--algo", "naive", "--json")
        yield from (f"json {task} {key}" for key in json.loads(line))
    yield from (f"json max {key}" for key in json.loads(printed("max", graph, "--json")))
    for words in (["-k", "all"], ["-k", "3", "--by", "vertex"], ["-k", "3", "--by", "edge"]):
        name = " ".join(["count", *words])
        yield from (f"json {name} {key}" for key in json.loads(printed("count", graph, *words, "--json")))
        yield f"csv {name} {printed('count', graph, *words).splitlines()[0]}"
    yield from (f"json fit {key}" for key in json.loads(printed("fit", times, "--degree", 3, "--json")))


def sweep(out):
    """A series keeps its name, or its stored runs would be neither resumed nor compared."""
    frame = kclique.sweep(f"experiment={Path(__file__).with_name('every_key.yaml')}", f"out={out}")
    yield from (f"series {row.series} is {row.status}" for row in frame.itertuples())
    yield from (f"column sweep {column}" for column in frame)


def names(scratch):
    graph, times = scratch / "graph.txt", scratch / "times.csv"
    graph.write_text("1 2\n2 3\n1 3\n")
    times.write_text("n,seconds\n8,1\n16,7\n32,50\n64,380\n")
    return {*python(), *commands(), *registries(graph), *json_keys(graph, times), *sweep(scratch / "sweep")}


def columns(release, scratch):
    """Of all that is made from a release's results, which are reported in `scratch`."""
    shutil.copytree(release / "series", scratch / "series")
    assert main(["report", str(scratch)]) == 0
    frame = kclique.load(scratch)
    found = {f"column load {name}" for name in frame} | {f"column fits {name}" for name in kclique.fits(frame)}
    found |= {f"column speedups {name}" for name in kclique.speedups(frame)}
    found |= {f"column compare {name}" for name in kclique.compare(frame, frame)}
    for path in (*scratch.glob("*.*"), *scratch.glob("tables/*")):
        name = path.relative_to(scratch).as_posix()
        found.add(f"file {name}")
        if path.suffix == ".csv":
            found |= {f"column {name} {cell}" for cell in next(csv.reader(path.read_text("utf-8").splitlines()))}
    return found


def values(release):
    """Each loaded column's values, in full. A missing one is empty."""
    frame = kclique.load(release)
    return {name: ["" if pd.isna(cell) else str(cell) for cell in frame[name].tolist()] for name in frame}


def record(release):
    with tempfile.TemporaryDirectory() as scratch:
        found = {"names": names(Path(scratch)), "columns": columns(release, Path(scratch, "report"))}
    for kind, lines in found.items():
        (release / f"{kind}.txt").write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
    pd.DataFrame(values(release)).to_csv(release / "values.csv", index=False)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
