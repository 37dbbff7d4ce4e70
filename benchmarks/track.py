"""Track kclique's speed over its commits with asv. See docs/asv.md."""

import argparse
import contextlib
import json
import os
import re
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import asv_plugin
import asv_runs
from asv.commands.publish import Publish
from asv.config import Config
from asv.console import log
from asv.util import ProcessError, UserError
from dashboard.scripts import MissingScriptsError, with_local_copies
from dashboard.summary import summary
from regressions import Values, change, judge

import kclique

ROOT = Path(__file__).resolve().parents[1]
_GRID = '<div id="summarygrid-display"'  # asv shows it on the first page alone
_SOURCE = ("algos", "experiments", "generators", "graphs", "src")


def _git(*arguments: str) -> str:
    return subprocess.run(["git", *arguments], capture_output=True, text=True).stdout.strip()


def _commit(revision: str) -> str:
    commit = _git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
    if not re.fullmatch(r"[0-9a-f]+", commit):
        raise UserError(f"{revision!r} names no commit of this repository")
    return commit


def _warn_of_uncommitted_changes() -> None:
    if _git("--no-optional-locks", "status", "--porcelain", "--", *_SOURCE):
        print("Only commits are measured: your uncommitted changes are not.", file=sys.stderr)


def bench(revisions: list[str], only: str | None) -> int:
    """Measure commits into results/asv."""
    commits, head, conf = [_commit(revision) for revision in revisions], _commit("HEAD"), Config.load()
    _warn_of_uncommitted_changes()
    commits = sorted(set(commits), key=lambda commit: -int(_git("rev-list", "--count", commit)))
    succeeded = asv_runs.run(conf, commits, only)
    if commits[0] != head:  # the dashboard shows the benchmarks of the last commit that asv listed them on
        succeeded &= asv_runs.run(conf, [head], "just-discover")
    return 0 if succeeded else 1


def compare(base: str, head: str, only: str | None) -> int:
    """Measure two commits afresh, and fail if the second takes more time or work, or has a lower exponent."""
    base, head = _commit(base), _commit(head)
    _warn_of_uncommitted_changes()
    if base == head:
        print("Both are the same commit: nothing changed.")
        return 0

    def time_again(names: list[str]) -> tuple[Values, Values]:
        pattern = f"^({'|'.join(map(re.escape, names))})$"
        return asv_runs.measure_afresh(base, head, pattern, rounds=4)

    before, after = asv_runs.measure_afresh(base, head, f"^(?!.*[.]track_(memory|fit_time)_).*({only or ''})")
    findings = judge(before, after, time_again)
    log.flush()
    for finding in findings:
        print(f"{'FAIL' if finding.fails else 'note'} {finding.benchmark}: {finding.text}")
    compared = sum(before.get(name) is not None and value is not None for name, value in after.items())
    failures = sum(finding.fails for finding in findings)
    if not compared and not failures:
        raise UserError("no benchmark ran on both commits, so nothing was compared")
    print(f"{base[:8]} -> {head[:8]}: {compared} compared, {failures} failed.")
    return 1 if failures else 0


def _finish_site(site: Path, results: str, commits: list[str]) -> bool:
    """Add the first page, and the scripts. Without those, the first page stands alone and says so."""
    from asv_suite.suite import theories

    page, problem = (site / "index.html").read_text("utf-8"), ""
    try:
        page = with_local_copies(page, site, site.parent / "npm")
    except MissingScriptsError as error:
        page, problem = f'<!DOCTYPE html><meta charset="utf-8"><title>kclique</title>{_GRID}></div>', str(error)
        print(f"error: {problem}", file=sys.stderr)
    place = page.index(">", page.index(_GRID)) + 1
    first = summary(kclique.history(results), commits, theories(), problem)
    (site / "index.html").write_text(page[:place] + first + page[place:], "utf-8")
    return not problem


def publish() -> int:
    """Build the dashboard from results/asv, into .asv/html, and list the regressions that it flags."""
    conf = Config.load()
    if not Path(conf.results_dir, "benchmarks.json").exists():
        raise UserError(f"{conf.results_dir} holds no results; run `make bench` first")
    Publish.run(conf)
    log.flush()
    commits = json.loads(Path(conf.html_dir, "index.json").read_text("utf-8"))["revision_to_hash"]
    is_whole = _finish_site(Path(conf.html_dir), conf.results_dir, [commits[at] for at in sorted(commits, key=int)])
    flagged = json.loads(Path(conf.html_dir, "regressions.json").read_text("utf-8"))["regressions"]
    for name, *_, jumps in sorted(flagged, key=lambda regression: regression[0]):
        for _, revision, before, after in jumps:
            print(f"{name} at {commits[str(revision)][:8]}: {change(name, before, after)}")
    print(f"The dashboard flags {len(flagged)} regressions.")
    return 0 if is_whole else 1


def dashboard(port: int) -> int:
    """Build the dashboard, and serve it to this machine alone."""
    publish()
    handler = partial(SimpleHTTPRequestHandler, directory=Config.load().html_dir)
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), handler)  # `asv preview` would serve the whole network
    except (OSError, OverflowError) as error:
        raise UserError(f"cannot serve on port {port} ({error}); choose another with --port") from None
    with server, contextlib.suppress(KeyboardInterrupt):
        print(f"Serving at http://127.0.0.1:{server.server_port}/ until Ctrl-C.", flush=True)
        server.serve_forever()
    return 0


def _pattern(text: str) -> str:
    try:
        re.compile(f".*({text})")
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is no regular expression: {error.msg}") from None
    return text


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands, own = parser.add_subparsers(required=True), {}
    for command in (bench, compare, publish, dashboard):
        own[command] = commands.add_parser(command.__name__, help=command.__doc__, description=command.__doc__)
        own[command].set_defaults(command=command)
    own[bench].add_argument("revisions", nargs="*", default=["HEAD"], metavar="REV", help="default: HEAD")
    own[compare].add_argument("base")
    own[compare].add_argument("head", nargs="?", default="HEAD", help="default: HEAD")
    for command in (bench, compare):
        own[command].add_argument("--only", type=_pattern, metavar="REGEX", help="only benchmarks whose names match")
    own[dashboard].add_argument("--port", type=int, default=0, help="default: any free one")
    return parser


def main() -> int:
    arguments = vars(_parser().parse_args())
    os.chdir(ROOT)
    log.enable()
    asv_plugin.setup()
    try:
        return arguments.pop("command")(**arguments)
    except (UserError, ProcessError) as error:
        log.flush()
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
