"""What a release offered is still offered, and what it stored still opens. Each folder here records one release."""

from pathlib import Path

import pandas as pd
import pytest
from release import surface

from kclique.algos.core import registry

each_release = pytest.mark.parametrize(
    "release", sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt")), ids=lambda path: path.name
)


def recorded(path):
    return set(path.read_text("utf-8").splitlines())


@pytest.fixture(scope="module")
def offered(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(registry.Algorithm, "installed", True)  # a peer is offered even where its library is missing
        return surface.names(tmp_path_factory.mktemp("surface"))


@each_release
def test_every_name_is_still_offered(release, offered):
    assert sorted(recorded(release / "names.txt") - offered) == []


@each_release
def test_its_results_load_value_for_value(release):
    stored = pd.read_csv(release / "values.csv", dtype=str, keep_default_na=False)
    pd.testing.assert_frame_equal(pd.DataFrame(surface.values(release))[stored.columns], stored)


@each_release
def test_its_results_report_with_every_file_and_column(release, tmp_path):
    missing = recorded(release / "columns.txt") - surface.columns(release, tmp_path)
    assert sorted(line for line in missing if "tables/claims." not in line) == []  # the changelog has its upgrade step
    stored = pd.read_csv(release / "values.csv")
    assert pd.read_csv(tmp_path / "measurements.csv")["series"].tolist() == stored["series"].tolist()
    page = (tmp_path / "report.html").read_text("utf-8")
    assert [algo for algo in stored["algo"].unique() if algo not in page] == []
