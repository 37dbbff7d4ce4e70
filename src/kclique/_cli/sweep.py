"""kclique sweep: Hydra's overrides and flags, and the report at the end."""

import argparse
from pathlib import Path

from kclique._cli import Parser
from kclique.support.errors import InputError

_KEYS = """\
keys (commas sweep, except in sizes, values, seeds and plugins):
  experiment            a named experiment, or the path of a YAML file
  algo, generator       see `kclique algos`; algo.X and generator.X set their parameters;
                        those of a generator may depend on n, as in generator.p=10/n
  task, k, r, limit     what is asked, such as detect or count; the clique's size; an edge's size; the most to list
  sizes                 the values of n
  axis, values          vary something else: k, threads, limit, algo.X or generator.X
  seeds, repeats        the instances at each point, and the runs on each
  threads               for each run
  budget, timeout       seconds a series, and seconds a run
  checking              the time for checking an answer, as a multiple of the run's own
  memory                GiB for a worker
  plugins               Python files with your own algorithms and generators
  test                  put a bound to a test, as in test=growth control.algo.block=3; test.X sets its terms
  out                   the result folder; the same command resumes
  hydra/launcher        basic, joblib or submitit_slurm

example:
  kclique sweep algo=naive,four_russians,bitset generator=circle sizes=128,256,512,1024 out=results/first
"""
_TOPICS = ("all", "config", "defaults", "defaults-tree", "plugins", "searchpath")


def _parse(command: str, arguments: list[str]) -> argparse.Namespace:
    parser = Parser(command)
    parser.epilog, parser.formatter_class = _KEYS, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("overrides", nargs="*", metavar="KEY=VALUE")
    add("--dry-run", action="store_true", help="list the series and the most time they can take")
    add("--force", action="store_true", help="measure finished runs again, too")
    add("-m", "--multirun", "-r", "--run", action="store_true", help="change nothing: commas always sweep")
    add("-c", "--cfg", choices=("job", "hydra", "all"), help="show the config instead of running")
    add("-p", "--package", help="with --cfg: show only this part")
    add("--resolve", action="store_true", help="with --cfg: resolve Hydra's own interpolations")
    add("-i", "--info", nargs="?", const="all", choices=_TOPICS, help="show Hydra's information")
    add("-cd", "--config-dir", "-cp", "--config-path", type=Path, metavar="DIR", help="a folder of your configs")
    add("-cn", "--config-name", metavar="NAME", help="the experiment NAME.yaml, in that folder or this one")
    add("--hydra-help", action="help", help=argparse.SUPPRESS)
    options = parser.parse_intermixed_args(arguments)
    if options.config_dir is not None and not options.config_dir.is_dir():
        raise InputError(f"{options.config_dir} is not a folder")
    if options.config_name:
        name = options.config_name.removesuffix(".yaml") + ".yaml"
        options.overrides.insert(0, f"experiment={(options.config_dir or Path()) / name}")
    return options


def main(command: str, arguments: list[str]) -> int:
    options = _parse(command, arguments)

    from kclique.experiments.store.outputs import REPORT_FILES
    from kclique.experiments.sweeps import dry_run, hydra_flags
    from kclique.experiments.sweeps.sweep import Sweep

    sweep = Sweep.of(options.overrides, config_dir=options.config_dir)
    if options.cfg:
        hydra_flags.print_config(sweep, options.cfg, options.package, options.resolve)
    elif options.info:
        hydra_flags.print_info(options.info, sweep.composition)
    elif options.dry_run:
        dry_run.print_plan(sweep.planned, sweep.pending(options.force))
    else:
        sound = sweep.run(options.force, REPORT_FILES)

        from kclique.experiments.report.build import report_sweep

        print(report_sweep(sweep.out, [series.name for series in sweep.planned]))
        return 0 if sound else 1
    return 0
