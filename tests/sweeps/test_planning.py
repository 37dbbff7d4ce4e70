import re
from pathlib import Path

import hydra
import pytest
import yaml
from hydra.core.global_hydra import GlobalHydra
from hydra.core.utils import JobReturn

import kclique
from kclique._cli import main
from kclique.experiments.sweeps import hydra_adapter
from kclique.experiments.sweeps.composition import experiment_files
from kclique.experiments.sweeps.order import rounds
from kclique.experiments.sweeps.sweep import Sweep


def planned(*overrides, **options):
    return Sweep.of(overrides, **options).planned


def test_commas_sweep_except_in_list_keys():
    all_series = planned("algo=naive,bitset", "k=3,4", "sizes=32,16", "seeds=5,6")
    assert {(one.fixed["algo"], one.fixed["k"]) for one in all_series} == {
        (a, k) for a in ("naive", "bitset") for k in (3, 4)
    }
    assert {(one.points, one.seeds) for one in all_series} == {((16, 32), (5, 6))}


def test_hydra_syntax():
    all_series = planned(
        "algo=glob(nai*)", "k=range(3,5)", "sizes=range(8,25,8)", "+generator.p=choice(0.5,1)", "threads=${k}"
    )
    assert [(one.fixed["k"], one.fixed["threads"], one.fixed["generator.p"]) for one in all_series] == [
        (3, 3, 0.5), (3, 3, 1), (4, 4, 0.5), (4, 4, 1),
    ]  # fmt: skip
    assert all_series[0].points == (8, 16, 24)


def test_an_interpolation_reaches_parameters_their_defaults_and_names():
    def ks(*overrides):
        return [one.fixed["k"] for one in planned("generator=hidden_clique", "k=${generator.size}", *overrides)]

    assert ks("generator.size=5,6") == [5, 6]
    (one,) = planned("generator=gnp", "algo=naive", "budget=${generator.p}")
    assert one.budget == 0.5 and one.setting == ""
    assert planned("algo=afs", "k=4", "generator=planted", "generator.t=${k}")[0].fixed["generator.t"] == 4


def test_an_experiment_may_have_a_defaults_list():
    Path("base.yaml").write_text("defaults: [{override /algo: naive}]\ngenerator: [circle, turan]\nk: 4\nbudget: 3\n")
    Path("study.yaml").write_text(
        "# @package _global_\ndefaults: [base, _self_, {override /hydra/launcher: joblib}]\n"
        "k: 5\ngenerator: {p: 0.5}\nhydra: {launcher: {n_jobs: 2}}\n"
    )
    Path("first.yaml").write_text("defaults: [_self_, base]\nk: 5\n")

    def shown(*overrides):
        return [(one.method, one.family, one.fixed["k"], one.budget) for one in planned(*overrides)]

    assert shown("+experiment=study.yaml") == [("naive", "circle p=0.5", 5, 3), ("naive", "turan p=0.5", 5, 3)]
    assert shown("experiment=first.yaml", "algo=bitset", "generator=turan") == [("bitset", "turan", 4, 3)]
    assert Sweep.of(["experiment=study.yaml"]).composition.config.hydra.launcher.n_jobs == 2
    with pytest.raises(kclique.InputError, match="different launchers"):
        planned("experiment=study.yaml,base.yaml")


@pytest.mark.parametrize("defaults", ["[config, {override algo: naive}, _self_]", "[{algo: naive}, _self_]"])
def test_a_config_name_may_be_written_as_a_primary_config(defaults, capsys):
    Path("config.yaml").write_text(f"defaults: {defaults}\nk: 4\n")
    assert main(["sweep", "-cd", ".", "-cn", "config", "--dry-run"]) == 0
    assert capsys.readouterr().out.startswith("config-naive-parity-detect-k4-")


def test_an_experiment_builds_on_a_shipped_one_a_group_file_and_its_own_plugin():
    Path("conf/experiment").mkdir(parents=True)
    Path("conf/algo").mkdir()
    Path("conf/algo/wide.yaml").write_text("defaults: [own]\nwidth: 7\n")
    Path("conf/experiment/own.py").write_text(
        "import kclique\nkclique.algorithm('own', task='detect')(lambda g, k, width=1: False)\n"
    )
    Path("conf/experiment/mine.yaml").write_text("defaults: [{override /algo: wide}]\nplugins: own.py\n")
    Path("conf/experiment/more.yaml").write_text("defaults: [blocks, _self_]\nseeds: [9]\n")
    assert [one.method for one in planned("experiment=mine", config_dir=Path("conf"))] == ["own width=7"]
    Path("conf/algo/vassilevska.yaml").write_text("block: 2\n")
    chosen = planned("experiment=mine", "algo=wide,naive,vassilevska", "algo.width=8", config_dir=Path("conf"))
    assert [one.method for one in chosen] == ["own width=8", "naive", "vassilevska block=2"]
    more, blocks = planned("experiment=more", config_dir=Path("conf")), planned("experiment=blocks")
    assert [one.fixed for one in more] == [one.fixed for one in blocks] and more[0].seeds == (9,)


def test_hydra_composes_once_an_experiment_and_leaves_the_callers_alone(monkeypatch):
    calls, real = [], hydra_adapter.Hydra.compose_config
    with hydra.initialize_config_module("kclique.conf", version_base="1.2"):
        theirs = GlobalHydra.instance().hydra
        monkeypatch.setattr(hydra_adapter.Hydra, "compose_config", lambda *given: calls.append(1) or real(*given))
        assert len(planned("experiment=blocks", "threads=range(1,9)")) > 20 and len(calls) == 1
        assert GlobalHydra.instance().hydra is theirs and str(hydra.version.getbase()) == "1.2"


def test_private_names_are_where_the_adapter_expects_and_nowhere_else():
    from joblib.externals.loky import reusable_executor

    assert reusable_executor.get_reusable_executor(1) is reusable_executor._executor
    hydra_adapter.stop_joblib_workers()
    with pytest.raises(RuntimeError, match="shutdown"):
        reusable_executor._executor.submit(int)
    for name in ("compose_config", "show_info"):
        assert callable(getattr(hydra_adapter.Hydra, name))
    job = JobReturn()
    job.return_value = "text"
    assert hydra_adapter.value_of(job) == "text"
    adapter = Path(hydra_adapter.__file__)
    users = [path for path in adapter.parents[1].rglob("*.py") if re.search(r"\._internal|\.loky", path.read_text())]
    assert users == [adapter]


def test_a_generators_parameter_may_depend_on_n():
    def values(*overrides):
        return [[case.generator_params for case in one.cases()] for one in planned("sizes=16,64", *overrides)]

    assert values("generator=gnp", "generator.p=8/n,0.25,min(1, max(0, 2*n^(-1/(k-1))))") == [
        [{"p": 0.5}, {"p": 0.125}], [{"p": 0.25}, {"p": 0.25}], [{"p": 0.5}, {"p": 0.25}],
    ]  # fmt: skip
    assert values("generator=hidden_clique", "generator.p=0.25", "generator.size=1.1*log(n)/log(1/p)") == [
        [{"p": 0.25, "size": 2}, {"p": 0.25, "size": 3}]
    ]
    assert values("generator=gnp", "axis=generator.p", "values=1/n,sqrt(n)/n") == [
        [{"p": 1 / 16}, {"p": 1 / 4}], [{"p": 1 / 64}, {"p": 1 / 8}],
    ]  # fmt: skip
    kclique.generator("own")(lambda n, k, r, rng, width=1, mode="a": None)
    assert values("generator=own", "generator.width=auto,n/32", "generator.mode=n") == [
        [{"width": "auto", "mode": "n"}] * 2, [{"width": 0.5, "mode": "n"}, {"width": 2, "mode": "n"}],
    ]  # fmt: skip


def test_a_parameter_goes_to_those_that_have_it(zoo):
    all_series = planned(zoo, "algo=naive,sound", "algo.scale=1,2")
    assert [(one.fixed["algo"], one.setting) for one in all_series] == [
        ("naive", ""), ("sound", "algo.scale=1"), ("sound", "algo.scale=2"),
    ]  # fmt: skip


def test_another_axis_gives_a_series_a_size():
    all_series = planned("algo=four_russians_tiny", "sizes=16,32", "axis=algo.block", "values=1,[2,1,1],2x2x1")
    assert [(one.fixed["n"], one.points) for one in all_series] == [(n, (1, "2x1x1", "2x2x1")) for n in (16, 32)]


def test_the_axis_own_key_gives_its_values():
    assert [one.points for one in planned("axis=k", "k=3,5", "sizes=8")] == [(3, 5)]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("algo=naiv", "did you mean naive"),
        ("generator=parit", "did you mean parity"),
        ("size=16", "did you mean sizes"),
        ("experiment=triangle", "did you mean triangles"),
        ("experiment=absent.yaml", "cannot read absent.yaml"),
        ("algo=naive algo.block=3", "algo.block"),
        ("algo=four_russians algo.block=0", "block must be"),
        ("algo=four_russians k=4", "nothing can run"),
        ("generator.p=2", "p must be"),
        ("generator.p=10/n sizes=8,16", "generator.p=10/n at n=8: p must be a number from 0 to 1, not 1.25"),
        ("generator.p=10/m", "unknown name 'm'"),
        ("generator.p=sqr(n)", "did you mean sqrt"),
        ("generator.p=10n", "not arithmetic"),
        ("generator.p=1/(n-128)", "at n=128: it has no value"),
        ("generator.p=9^9^9^9", "it has no value"),
        ("generator.p=(-n)^0.5", "it has no value"),
        ("generator.p=open('x','w')", "unknown function 'open'"),
        ("generator=file generator.path=absent.txt", "absent.txt"),
        ("task=cont", "did you mean count"),
        ("k=0", "k must be"),
        ("k=", "k must be"),
        ("k=[3", "cannot read"),
        ("k=${nothing}", "interpolation"),
        ("axis=generator.p values=1 generator.noise=${generator.p}", "it is the axis"),
        ("k=interval(3,5)", "cannot read"),
        ("sizes=16,x", "sizes must be"),
        ("sizes=[]", "sizes needs a value"),
        ("sizes=range(1,1000000000000)", "more than"),
        ("repeats=1000000000", "more than"),
        ("seeds=-1", "seeds must be"),
        ("timeout=0", "timeout must be"),
        ("budget=nan", "budget must be"),
        ("limit=5", "limit goes with"),
        ("values=1,2", "values goes with"),
        ("axis=k k=3 values=4", "k is the axis"),
        ("axis=k", "needs values"),
        ("axis=colour values=1", "unknown axis"),
        ("plugins=absent.py", "cannot read the plug-in"),
        ("hydra/launcher=slurm", "submitit_slurm"),
        ("hydra.sweep.dir=elsewhere", "only under out"),
        ("out=", "out must name"),
        ("naive", "KEY=VALUE"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(overrides, message, capsys):
    assert main(["sweep", *overrides.split()]) == 2
    error = capsys.readouterr().err
    assert message in error and error.count("\n") == 1
    assert not list(Path().iterdir())


def test_a_broken_plugin_names_its_line():
    Path("bad.py").write_text("import kclique\n\n1 / 0\n")
    with pytest.raises(kclique.InputError, match=r"bad.py, line 3 .*ZeroDivisionError"):
        planned("plugins=bad.py")


def test_an_experiment_of_ones_own():
    Path("my study").mkdir()
    Path("my study/own.py").write_text("import kclique\nkclique.algorithm('own', task='detect')(lambda g, k: False)\n")
    Path("my study/é.yaml").write_text(
        "title: Mine\nplugins: [own.py]\nbudget: 2\nfull: {budget: 50}\ngrids:\n"
        "  - {algo: [own, naive], sizes: [8, 16], full: {sizes: [8, 16, 32]}}\n"
        "  - {algo: naive, k: 4, sizes: [4]}\n"
    )

    def shown(*overrides, **options):
        return [
            (one.fixed["algo"], one.points, one.budget)
            for one in planned("experiment=my study/é.yaml", *overrides, **options)
        ]

    assert shown() == [("own", (8, 16), 2), ("naive", (8, 16), 2), ("naive", (4,), 2)]
    assert shown(full=True) == [("own", (8, 16, 32), 50), ("naive", (8, 16, 32), 50), ("naive", (4,), 50)]
    assert shown("algo=own", "budget=7", full=True) == [("own", (8, 16, 32), 7), ("own", (4,), 7)]


@pytest.mark.parametrize(
    "text",
    [
        "- a list",
        "grids: 3",
        "grids: [3]",
        "algos: naive",
        "k: [3",
        "full: {size: 2}",
        "7",
        "hydra: 3",
        "defaults: [absent]",
        "defaults: 3",
        "defaults: [_]",
        "defaults: [{override /colour: red}]",
        "hydra: {sweep: {dir: x}}",
    ],
)
def test_a_bad_experiment_file_is_named(text):
    Path("bad.yaml").write_text(text)
    with pytest.raises(kclique.InputError, match=r"bad\.yaml"):
        planned("experiment=bad.yaml")


@pytest.mark.parametrize("name", sorted(experiment_files()))
@pytest.mark.parametrize("full", [False, True])
def test_every_shipped_experiment_plans(name, full):
    for peer in ("igraph", "networkit", "graphblas") if name in ("race", "files") else ():
        pytest.importorskip(peer)
    Path("g.txt").write_text("0 1\n")
    extra = ["generator.path=g.txt"] if name == "files" else []
    assert any(series.cases() for series in planned(f"experiment={name}", *extra, full=full))


def test_dry_run_lists_the_series_and_writes_nothing(capsys):
    assert main(["sweep", "-m", "algo=naive,four_russians", "--dry-run", "k=3,4", "budget=10", "timeout=3"]) == 0
    *series, total = capsys.readouterr().out.splitlines()
    assert len(series) == 4 and sum("skipped: four_russians cannot" in line for line in series) == 1
    assert "3 to measure" in total and "30 s" in total and "at most" in total
    assert not list(Path().iterdir())


def test_hydras_flags_show_the_config(capsys, zoo):
    assert main(["sweep", zoo, "algo=naive,sound", "algo.scale=5", "--cfg", "job"]) == 0
    assert [job["algo"] for job in yaml.safe_load_all(capsys.readouterr().out)] == [
        {"name": "naive"},
        {"name": "sound", "scale": 5},
    ]
    Path("conf/hydra/launcher").mkdir(parents=True)
    Path("conf/hydra/launcher/ours.yaml").write_text("defaults: [submitit_slurm]\npartition: night\n")
    assert main(["sweep", "-cd", "conf", "hydra/launcher=ours", "--cfg", "hydra", "-p", "hydra.launcher"]) == 0
    assert yaml.safe_load(capsys.readouterr().out)["partition"] == "night"
    launcher = ("hydra/launcher=submitit_slurm", "hydra.launcher.cpus_per_task=${threads}", "threads=2,3")
    assert main(["sweep", *launcher, r"out=\${x}", "--cfg", "all", "--resolve"]) == 0
    own, *jobs = yaml.safe_load_all(capsys.readouterr().out)
    assert (own["hydra"]["launcher"]["cpus_per_task"], own["hydra"]["sweep"]["dir"], len(jobs)) == (3, "${x}", 2)


def test_rounds_climb_once_and_then_shuffle():
    sizes = list(range(1, 10))
    climb, *later = rounds(sizes, [0, 1], 3, "a")
    assert climb == [(n, 0, 0) for n in sizes]
    assert len({run for runs in (climb, *later) for run in runs}) == 9 * 6
    orders = {tuple(n for n, _, _ in runs) for runs in later}
    assert len(orders) == 5 and all(sorted(order) == sizes != list(order) for order in orders)
    assert later == rounds(sizes, [0, 1], 3, "a")[1:] != rounds(sizes, [0, 1], 3, "b")[1:]
