"""Comparisons and the dashboard, end to end."""

import getpass
import json
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

NAIVE = r"^naive\..*_k3_"
FIT = "naive.track_fit_work_detect_circle_k3_r2_n256"
DRAWN = "$('#main-graph').data('plot')?.getData()[0]?.data.map(point => point[1])"


def failures(output):
    return sorted(set(re.findall(r"^FAIL (\S+?)_detect_", output, re.MULTILINE)))


def test_an_unchanged_commit_is_not_flagged(scratch):
    status, output = scratch.track("compare", "base", "unchanged", "--only", NAIVE)
    assert status == 0 and "6 compared, 0 failed" in output, output


def test_a_slowdown_in_a_shared_helper_is_flagged(scratch):
    status, output = scratch.track("compare", "unchanged", "slower", "--only", NAIVE)
    assert (status, failures(output)) == (1, ["naive.time"]), output


def test_more_work_is_flagged_and_a_new_algorithm_is_not(scratch):
    status, output = scratch.track("compare", "base", "--only", r"(naive|a_newcomer)\.track_work.*_k3_")
    assert (status, failures(output)) == (1, ["naive.track_work"]), output
    assert re.search(r"^note a_newcomer\.track_work.*not compared", output, re.MULTILINE), output


def test_a_lower_exponent_is_flagged_and_a_higher_one_is_not(scratch):
    """`busier` adds work of a lower order, which raises the exponent."""
    only = ("--only", r"^naive\.track_fit_work")
    assert scratch.track("compare", "base", "busier", *only)[0] == 0
    status, output = scratch.track("compare", "busier", "base", *only)
    assert (status, failures(output)) == (1, ["naive.track_fit_work"]), output


def test_the_commands_of_asv_work_and_leave_no_host_name(scratch):
    only = ("--bench", r"^(naive|a_newcomer)\.track_fit_work")
    for words in (("run", *only), ("continuous", "base", "busier", *only), ("publish",)):
        status, output = scratch.asv(*words)
        assert status == 0, output
    status, output = scratch.asv("continuous", "busier", "base", *only)
    assert status == 1 and "PERFORMANCE DECREASED" in output, output
    assert [path.name.endswith("cpu") for path in scratch.folder.glob("results/asv/*/")] == [True]


@pytest.fixture(scope="module")
def history(scratch):
    """The stored fit of three commits, oldest first."""
    status, output = scratch.track("bench", "busier", "base", "unchanged", "--only", r"^naive\.track_.*work.*k3")
    assert status == 0, output
    stored = [json.loads(path.read_text()) for path in scratch.folder.glob("results/asv/*/*-virtualenv-*.json")]
    commits = subprocess.check_output(["git", "rev-list", "--reverse", "HEAD"], cwd=scratch.folder, text=True).split()
    stored.sort(key=lambda results: commits.index(results["commit_hash"]))
    return [results["results"][FIT][0][0] for results in stored]


def test_stored_results_name_no_host_user_or_path(scratch, history):
    assert history[0] == history[1] != history[2]
    results = scratch.folder / "results/asv"
    assert "a_newcomer" in (results / "benchmarks.json").read_text(), "the list of benchmarks must be HEAD's"
    for path in results.rglob("*.json"):
        text = f"{path.relative_to(results)} {path.read_text()}"
        assert str(scratch.folder) not in text and str(Path.home()) not in text
        assert not {platform.node(), getpass.getuser()} & set(re.split(r'["/ ]', text))


@pytest.fixture
def address(scratch, history):
    if not shutil.which("npm"):
        pytest.skip("needs npm, for the dashboard's scripts")
    options = {"env": scratch.environment, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(scratch.command("dashboard"), **options) as server:
        try:
            yield next(found[1] for line in server.stdout if (found := re.search(r"Serving at (\S+)", line)))
        finally:
            server.terminate()


@pytest.fixture
def page():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium")
    with playwright.sync_playwright() as driver, driver.chromium.launch(executable_path=chromium) as browser:
        yield browser.new_page()


def test_the_dashboard_works_offline(page, address, history, tmp_path):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.route(lambda url: not url.startswith(address), lambda route: (errors.append(route.request.url), route.abort()))
    page.goto(address)
    assert "naive.track_work_detect_circle_k3_r2" in page.inner_text("#summary .worse")
    page.get_by_text("naive: a on work, higher is better").click()
    page.wait_for_function(f"{DRAWN}?.length > 0")
    page.screenshot(path=tmp_path / "dashboard.png")
    assert page.evaluate(DRAWN) == pytest.approx(history)
    assert page.locator("#main-graph canvas").first.is_visible()
    page.goto(f"{address}#naive.track_work_detect_circle_k3_r2?x-axis=n")
    page.wait_for_function(f"{DRAWN}?.length == 4")
    assert page.evaluate(DRAWN) == sorted(page.evaluate(DRAWN))
    assert not errors
