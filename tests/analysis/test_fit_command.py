import json
import subprocess
import sys

import pytest
from analysis.synthetic import shaved

from kclique._cli import main

ROWS = [(n, shaved(2, 1e-6)(n)) for n in (256, 512, 1024, 2048, 4096)]
PLAIN = "n,seconds\n" + "".join(f"{n},{seconds:.5f}\n" for n, seconds in ROWS)


@pytest.fixture
def fit(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "times.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return main(["fit", str(path), "--degree", "3", *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", ";"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", "   "),
        PLAIN.replace("\n", "\r"),
        "\ufeff" + PLAIN.replace("n,seconds", " N , Seconds"),
        "Times, in seconds\n\n" + PLAIN + ",\n",
        "n,seconds\n" + "".join(f'"{n:,}","{seconds:,.4f}"\n' for n, seconds in ROWS),
        "n,seconds\n" + "".join(f'{n},"{str(seconds).replace(".", ",")}"\n' for n, seconds in ROWS),
        PLAIN.replace("\n", ",ok\n").replace("ok", "status", 1) + "8192,60,timeout\n",
    ],
)
def test_spellings_of_one_table_give_one_fit(fit, content):
    status, out, _ = fit(content, "--json", "--expected", "2")
    assert status == 0
    assert json.loads(out)["a"] == pytest.approx(2, abs=1e-3)
    assert json.loads(out)["verdict"] == "consistent"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("n,seconds\n", "at least 4 sizes"),
        ("n,seconds\n2,1\n4,2\n8,3\n", "at least 4 sizes"),
        (PLAIN + "8192,0\n", "positive"),
        (PLAIN + "8192,-1\n", "positive"),
        (PLAIN + "8192,slow\n", "line 7"),
        (PLAIN.replace("seconds", "time"), "unknown column 'seconds'"),
        (PLAIN.replace(".", ","), "decimal commas"),
        ("n;seconds\n64;1,250\n128;9,125\n", "thousands"),
        ("n;seconds\n512;1,25\n1.024;9,125\n", "thousands"),
        ("tool,n,seconds\na,2,1\nTotal,2,1\n", "line 3 is a summary"),
        ("n,seconds,seconds\n", "two columns"),
        (b"PK\x03\x04\x00", "not a text file"),
        ("n,seconds,machine\n2,1,a\n2,1,b\n", "--by machine"),
    ],
)
def test_bad_files_get_one_line(fit, content, message):
    status, out, err = fit(content)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize("content", [b"", b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_empty_file_gets_no_line_from_a_library(content, tmp_path):
    (path := tmp_path / "times.csv").write_bytes(content)
    done = subprocess.run([sys.executable, "-m", "kclique", "fit", path, "--degree", "3"], capture_output=True)
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1


def test_groups(fit, tmp_path):
    table = "tool,n,seconds\n" + "".join(f"${a}\\$,{n},{shaved(a)(n)}\n" for a in (1, 2) for n, _ in ROWS)
    assert "--by tool" in fit(table)[2]
    status, out, err = fit(table + "short,8,1\n", "--by", "tool", "--json", "--plot", str(tmp_path / "fit.png"))
    assert status == 0
    assert {one["group"]["tool"]: round(one["a"]) for one in json.loads(out)} == {"$1\\$": 1, "$2\\$": 2}
    assert "no fit for tool=short" in err
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
