"""The docs' examples run, their links lead somewhere, and their tables follow the registries."""

import doctest
import inspect
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import kclique
from kclique import _cli
from kclique.algos.core import registry as algorithms
from kclique.generators.core import registry as generators

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page",
    ["README.md", "docs/api.md", "docs/formats.md", "docs/generators.md", "docs/predicting.md", "docs/products.md"],
)
def test_python_examples_run(page, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    done = subprocess.run([sys.executable, "-c", "\n".join(blocks)], cwd=tmp_path, capture_output=True, text=True)
    assert blocks and done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", [name for name in kclique.__all__ if name != "InputError"])
def test_docstring_examples_run(name, monkeypatch, tmp_path):
    kclique.algorithms()
    monkeypatch.setattr(algorithms, "_ALGORITHMS", dict(algorithms._ALGORITHMS))
    monkeypatch.setattr(generators, "_GENERATORS", dict(generators.generators()))
    monkeypatch.chdir(tmp_path)
    public = getattr(kclique, name)
    examples = doctest.DocTestParser().get_doctest(public.__doc__, dict(vars(inspect.getmodule(public))), name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("name", [name for name in kclique.__all__ if inspect.isfunction(getattr(kclique, name))])
def test_docstrings_explain_each_argument(name):
    public = getattr(kclique, name)
    prose = public.__doc__.partition(">>>")[0]
    assert [one for one in inspect.signature(public).parameters if not re.search(rf"\b{one}\b", prose)] == []


@pytest.mark.parametrize("command", _cli._COMMANDS)
def test_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit):
        _cli.main([command, "--help"])
    assert f"kclique {command}" in capsys.readouterr().out.partition("\n\n")[2]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_tables_follow_the_registries():
    script = runpy.run_path(str(ROOT / "docs" / "update_tables.py"))
    assert script["updated_page"]() == script["PAGE"].read_text("utf-8"), "run: make docs"
    page = (ROOT / "docs" / "generators.md").read_text("utf-8")
    assert all(f"| `{name}` |" in page for name, family in generators.generators().items() if family.built_in)


def test_the_readme_quotes_the_reference_run():
    evidence = pd.read_csv(ROOT / "results/reference/tables/evidence.csv").query("test == 'exact'")
    line = "`{claim}` {theory:g} {measured:.2f} {control:z.2f} {verdict}"
    stored = {line.format(**row) for row in evidence.to_dict("records")}
    pattern = r"^\| (`\w+`) \| [^|]+ \| (\S+) \| (\S+) \| (\S+) \| (\w+) \|$"
    rows = re.findall(pattern, PAGES[0].read_text("utf-8"), re.M)
    assert len(rows) >= 8 and {" ".join(row).replace("−", "-") for row in rows} <= stored


def test_the_reference_report_links_only_to_committed_files():
    folder = ROOT / "results/reference"
    linked = set(re.findall(r'href="(?!#|data:)([^"]+)"', (folder / "report.html").read_text("utf-8")))
    committed = subprocess.run(["git", "ls-files"], cwd=folder, capture_output=True, text=True, check=True).stdout
    assert linked and linked - set(committed.splitlines()) == set()
