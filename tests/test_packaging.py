"""The package as a user installs it, away from the checkout."""

import os
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = {"src/kclique": "kclique"} | {
    name: f"kclique/{name}" for name in ("graphs", "generators", "algos", "experiments", "conf")
}
pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", ROOT, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(clone, tmp_path_factory):
    """Built from the sdist, so that it tests that too."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, clone)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_every_file_and_no_other(clone, wheel):
    expected = {
        installed + path.removeprefix(folder)
        for folder, installed in FOLDERS.items()
        for path in run("git", "ls-files", folder, cwd=clone).splitlines()
        if not (clone / path).is_symlink()
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name} == expected


def test_it_works_from_a_wheel_and_from_git_without_writing_to_the_package(clone, wheel, tmp_path):
    venv.create(tmp_path / "env", with_pip=True)
    programs, work = tmp_path / "env" / "bin", tmp_path / "my folder"
    work.mkdir()
    (work / "algos.py").write_text("raise SystemExit('the wrong algos was imported')")
    (work / "edges.txt").write_text("a b\nb c\nc a\n")
    options = {"cwd": work, "env": os.environ | {"KCLIQUE_CACHE": str(tmp_path / "cache")}}
    install = [programs / "pip", "install", "--quiet", "--constraint", clone / "constraints.txt"]

    run(*install, wheel)
    package = next((tmp_path / "env").glob("lib/*/site-packages/kclique"))
    before = {path: path.stat().st_mtime_ns for path in package.rglob("*")}
    run("chmod", "-R", "a-w", package)
    assert run(programs / "kclique", "count", "edges.txt", "-k", "3", **options) == "1\n"
    report = run(programs / "kclique", "reproduce", "--only", "blocks", **options).splitlines()[-1]
    assert "report.html" in report and (work / "results" / "reproduce" / "report.html").is_file()
    assert {path: path.stat().st_mtime_ns for path in package.rglob("*")} == before  # root ignores the mode

    run("chmod", "-R", "u+w", package)
    run(*install, "--force-reinstall", "--no-deps", f"git+{clone.as_uri()}")
    assert run(programs / "python", "-m", "kclique", "count", "edges.txt", "-k", "2", **options) == "3\n"
