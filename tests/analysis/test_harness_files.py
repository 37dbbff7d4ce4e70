"""Other harnesses' files give the right exponent, or a message that says what to pass."""

import json
import math
import random
from pathlib import Path

import pytest

from kclique._cli import main

TIMINGS = Path(__file__).parents[1] / "formats" / "data" / "timings"
SIZES = [128, 256, 512, 1024, 2048, 4096]


def seconds(n, a=2):
    return 1e-9 * n**3 / math.log2(n) ** a


def table(header, *rows):
    return "\n".join([header, *(row(n) for n in SIZES for row in rows)]) + "\n"


def records(key, *makers):
    found = [make(n) for n in SIZES for make in makers]
    return json.dumps({"context": {"caches": [{"size": 1}]}, key: found} if key else found)


@pytest.fixture
def fit(tmp_path, capsys):
    """The exponents, or the message of a refusal."""

    def run(content, *options):
        (tmp_path / "times").write_text(content)
        status = main(["fit", str(tmp_path / "times"), "--degree", "3", "--json", *options])
        out, err = capsys.readouterr()
        if status:
            assert (status, out) == (2, "")
            return err.splitlines()[-1]
        fits = json.loads(out)
        return [pytest.approx(one["a"], abs=0.01) for one in (fits if "--by" in options else [fits])]

    return run


def gbench(n, name="BM_Tri/{}", scale=1e9, unit="ns", a=2):
    return {"name": name.format(n), "iterations": 10**6 // n, "real_time": scale * seconds(n, a), "time_unit": unit}


def jmh(n, mode="avgt"):
    score = (
        {"score": 1e3 * seconds(n), "scoreUnit": "ms/op"}
        if mode == "avgt"
        else {"score": 1 / seconds(n), "scoreUnit": "ops/s"}
    )
    return {
        "benchmark": "x.Tri.count",
        "mode": mode,
        "params": {"size": str(n)},
        "primaryMetric": {**score, "rawData": [[1]]},
    }


@pytest.mark.parametrize(
    ("name", "options", "exponents"),
    [
        ("gbench.csv", [], [2]),
        ("gbench.csv", ["--y", "cpu_time"], [2]),
        ("hyperfine.json", [], [2]),
        ("jmh_gc.csv", [], [2]),
        ("jmh_gc.csv", ["--x", "Param: n", "--y", "Score"], [2]),
        ("jmh_throughput.csv", [], [2]),
        ("jmh_throughput.csv", ["--x", "Param: n", "--y", "Score"], [2]),
        ("jmh_throughput.csv", ["--y", "Score", "--invert"], [2]),
        ("pytest_two_tests.csv", ["--by", "name"], [0, 2]),
        ("pytest_two_tests.csv", ["--x", "param:n", "--y", "mean", "--by", "name"], [0, 2]),
    ],
)
def test_the_sample_files(fit, name, options, exponents):
    assert fit((TIMINGS / name).read_text(), *options) == exponents


@pytest.mark.parametrize(
    "content",
    [
        records("benchmarks", gbench, lambda n: gbench(n, "BM_Tri/{}_stddev", a=0), lambda n: gbench(n, "BM_Tri_BigO")),
        records("benchmarks", lambda n: gbench(n, "BM_Tri/{}_median"), lambda n: gbench(n, "BM_Tri/{}_cv", a=0)),
        records(
            "benchmarks", lambda n: gbench(n, "BM_Tri<8>/3/{}/threads:2", *((1e3, "ms") if n > 999 else (1e6, "us")))
        ),
        records("benchmarks", lambda n: {"name": f"test[{n}]", "params": {"n": n}, "stats": {"mean": seconds(n)}}),
        records("", lambda n: jmh(n, "thrpt")),
        table("command,mean,stddev,median", lambda n: f"./tri3 -k 3 {n},{seconds(n)},0,{seconds(n)}"),
        table("command,mean,parameter_n", lambda n: f"./tri g{n}.txt,{seconds(n)},{n}"),
        table("n,seconds,unit", lambda n: f"{n},{seconds(n)},s", lambda n: f"{n},{n},bytes"),
        table("n,seconds,unit", lambda n: f"{n},{seconds(n)},secs" if n > 999 else f"{n},{1e3 * seconds(n)},msec"),
        table("n,seconds,unit", lambda n: f"{n},{seconds(n) / 60},Minutes" if n > 999 else f"{n},{seconds(n)},second"),
        table("n,rep,seconds", lambda n: f"{n},7,{seconds(n)}", lambda n: f"{n},9,{3 * seconds(n)}"),
    ],
    ids=lambda content: content[:70],
)
def test_one_benchmark_in_any_dress(fit, content):
    assert fit(content) == [2]


@pytest.mark.parametrize(
    ("content", "column", "exponents"),
    [
        (records("benchmarks", gbench, lambda n: gbench(n, "BM_Plain/{}", a=0)), "name", [2, 0]),
        (records("benchmarks", lambda n: gbench(n, "BM/{}/1"), lambda n: gbench(n, "BM/{}/2", a=0)), "name", [2, 0]),
        (records("", jmh, lambda n: jmh(n, "thrpt")), "mode", [2, 2]),
        (table("n,lang,seconds", lambda n: f"{n},c,{seconds(n)}", lambda n: f"{n},go,{seconds(n)}"), "lang", [2, 2]),
        (table("n,p,seconds", lambda n: f"{n},0.1,{seconds(n)}", lambda n: f"{n},0.5,{seconds(n, 1)}"), "p", [2, 1]),
        (
            table("n,opt,seconds", lambda n: f"{n},0,{seconds(n, 0) / 90}", lambda n: f"{n},1,{seconds(n)}"),
            "opt",
            [0, 2],
        ),
        (
            table("n,tool,seconds", lambda n: f"{n},a,{seconds(n)}", lambda n: f"{64 * n},b,{seconds(64 * n, 1)}"),
            "tool",
            [2, 1],
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_several_benchmarks_are_not_pooled_unless_told(fit, content, column, exponents):
    assert f"--by {column} " in fit(content)
    assert fit(content, "--by", column) == exponents
    assert len(fit(content, "--pool", column)) == 1


def test_repeats_and_measurements_separate_nothing(fit):
    rng = random.Random(0)
    for _ in range(10):
        rows = [
            lambda n, i=i: f"{n},{i},{rng.random()},{rng.randrange(2)},{seconds(n) * rng.uniform(1, 1.3)}"
            for i in range(5)
        ]
        assert len(fit(table("n,i,load,found,seconds", *rows))) == 1


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (table("n,speed", lambda n: f"{n},{1 / seconds(n)}"), ["--y", "speed"], "--invert"),
        (table("name,vertices,mean", lambda n: f"g-{n // 64},{n},{seconds(n)}"), [], "--x"),
        (table("name,param:scale,mean,rounds", lambda n: f"t[{n.bit_length()}],{n.bit_length()},1,5"), [], "--x"),
        (records("benchmarks", lambda n: gbench(n, f"BM/{n}/{2 * n}")), [], "two numbers vary"),
        ("Benchmark    Time    CPU   Iterations\nBM_Tri/128   42 ns   42 ns   10\n", [], "--benchmark_format=csv"),
        (table("n,seconds,unit", lambda n: f"{n},{n},{'ticks' if n > 999 else 'cycles'}"), [], "several units"),
        ("# run 1\n" + records("benchmarks", gbench), [], "JSON with other text"),
        (table("name,real_time,time_unit", lambda n: f"BM/{n},,ns"), [], "column 'real_time' is empty"),
        (table("name,real_time,time_unit", lambda n: f"BM/{n},x{n},ns"), [], "in column 'real_time'"),
        (table("n,seconds,status", lambda n: f"{n},{n},success"), [], "the first has 'success'"),
        ('{"a": 1}', [], "list of records"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_says_what_to_pass(fit, content, options, message):
    assert message in fit(content, *options)


def test_our_own_measurements_are_fitted_by_series(fit):
    header = "series,code,task,answer,limit,started,n,seconds"
    rows = [lambda n, day=day: f"a,c1,count,0,,{day},{n},{seconds(n)}" for day in ("Monday", "Tuesday")]
    assert fit(table(header, *rows), "--by", "series") == [2]


def test_a_group_of_one_size_stops_no_other(fit):
    content = table("series,n,cpu,seconds", lambda n: f"a,{n},1,{seconds(n)}", lambda n: f"b,64,{n},{seconds(n)}")
    assert fit(content, "--by", "series") == [2]
