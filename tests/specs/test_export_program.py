"""The `clinical-one` program, and the examples on its pages."""

import os
import pty
import re
import shlex
import signal
import subprocess
import sys
import termios
import threading
from functools import partial
from pathlib import Path

import pytest
from clinical_one.cli import main
from clinical_one.cli.filters import query_of
from clinical_one.export import DATASETS
from clinical_one.tables import SiteColumn
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.data_hub import STUDY, TENANT, data_hub, site
from tests.support.server import Reply

DOCS = Path(__file__).parents[2] / "docs"
EXPORT = [
    "export",
    "sites",
    "--tenant-id",
    TENANT,
    "--study-id",
    STUDY,
    "--mode",
    "test",
]
ROW = {
    "SITE_ID_NAME": "007",
    "SITE_WID": "4207",
    "CITY": "Lyon",
    "DH_TIMESTAMP": "2026-03-09T14:07:02.115Z",
}


@pytest.fixture(autouse=True)
def export(program, server):
    server.respond = data_hub([ROW] * 3)
    return partial(program, "-o", "sites.csv")


def start(*flags, before="", **streams):
    code = (
        f"{before}\nimport runpy; runpy.run_module('clinical_one', run_name='__main__')"
    )
    command = [sys.executable, "-c", code, *EXPORT, *flags]
    return subprocess.Popen(command, **{"stderr": subprocess.PIPE} | streams)


def examples(language):
    names = ("tables.md", "export.md", "clinical-one.md")
    pages = [(DOCS / name).read_text(encoding="utf-8") for name in names]
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", "\n".join(pages))


def test_the_summary_gives_the_next_since(export, server):
    status, out, err = export("--columns", "city", "--current", "--since", "2026-03-01")
    assert (status, err) == (0, "")
    assert out.splitlines() == [
        "Wrote 3 rows and 1 column to sites.csv",
        "Next run: --since 2026-03-09T14:07:02.115Z",
    ]
    assert [list(one.values()) for one in server.last.json["whereColumns"]] == [
        ["IS_CURRENT", "=", ["Y"]],
        ["DH_TIMESTAMP", ">=", ["2026-03-01T00:00:00.000Z"]],
    ]


@pytest.mark.parametrize(
    ("text", "sent"),
    [
        ("city=New York", ["CITY", "=", ["New York"]]),
        ("CITY == a,b=c", ["CITY", "=", ["a,b=c"]]),
        ("COUNTRY <> Trinidad and Tobago", ["COUNTRY", "<>", ["Trinidad and Tobago"]]),
        ("CITY not  in ('a,b', 'L''Isle', 007)", ["CITY", "NOT IN", ["a,b", "L'Isle", "007"]]),
        ("CITY like L'I%", ["CITY", "LIKE", ["L'I%"]]),
        ("SITE_WID between 1 and 9", ["SITE_WID", "BETWEEN", ["1", "9"]]),
        ("VERSION_END<2026-01-01", ["VERSION_END", "<", ["2026-01-01T00:00:00.000Z"]]),
        ("CITY = \u2018Lyon\u2019", ["CITY", "=", ["Lyon"]]),
        ("CITY IN (\u201ca, b\u201d, \u2018L\u2019Isle\u2019)", ["CITY", "IN", ["a, b", "L\u2019Isle"]]),
        ("CITY = \xab\xa0Lyon\xa0\xbb", ["CITY", "=", ["Lyon"]]),
        ("\ufeffCITY\xa0=\xa0Lyon\u200b", ["CITY", "=", ["Lyon"]]),
        ("PHONE is not null", ["PHONE", "IS NOT", ["NULL"]]),
    ],
)  # fmt: skip
def test_filters_are_read(export, server, text, sent):
    assert export("--where", text)[0] == 0
    assert list(server.last.json["whereColumns"][0].values()) == sent


@settings(database=None)
@given(st.lists(st.text(" ,'\"()=%a0\n\u2018\u2019\u201c"), min_size=1))
def test_quoted_values_arrive_as_they_were(values):
    listed = ", ".join("'" + one.replace("'", "''") + "'" for one in values)
    query = query_of(DATASETS["sites"], [], [f"CITY IN ({listed})"], False)
    assert query["whereColumns"][0]["value"] == values


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--columns", "city,site_cuntry"], "did you mean SITE_COUNTRY"),
        (["--columns", ","], "at least one"),
        (["--where", "CTY = secret"], "did you mean CITY"),
        (["--where", "secret"], "an operator"),
        (["--where", "CITY ="], "one value, not 0"),
        (["--where", "CITY => secret"], "an operator"),
        (["--where", "CITY = 'secret"], "its quote"),
        (["--where", "CITY = \u2018secret"], "its quote"),
        (["--where", "\u201cCITY", "=", "secret\u201d"], "curly quotes"),
        (["--where", "CITY IN secret,,b"], "missing"),
        (["--where", "CITY IS secret"], "just NULL"),
        (["--where", "CITY = secret AND SITE_WID = 1"], "its own --where"),
        (["--where", "CITY = \udcff"], "Unicode"),
        (["--where", "SITE_WID = secret"], "integer values"),
        (["--since", "yesterday"], "--since: must be a time"),
        (["--study-id", "abc"], "--study-id: "),
        (["--page-size", "0"], "whole number"),
        (["-o", "sites.xls"], ".parquet"),
        (["-o", "nowhere/sites.csv"], "cannot be written"),
    ],
)
def test_a_bad_argument_sends_nothing(export, server, tmp_path, flags, message):
    status, _, err = export(*flags)
    assert (status, server.requests, list(tmp_path.iterdir())) == (2, [], [])
    assert message in err
    assert "secret" not in err


def test_a_folder_is_not_replaced(export, server, tmp_path):
    (tmp_path / "sites.csv").mkdir()
    assert (export()[0], server.requests) == (2, [])


def test_a_missing_setting_is_named(export, monkeypatch):
    monkeypatch.delenv("CLINICAL_ONE_TOKEN")
    monkeypatch.setenv("CLINICAL_ONE_CLIENT_ID", "id")
    status, _, err = export()
    assert status == 2 and "CLINICAL_ONE_CLIENT_SECRET" in err


def test_the_base_url_is_demanded(export, monkeypatch):
    monkeypatch.delenv("CLINICAL_ONE_BASE_URL")
    monkeypatch.setattr("clinical_one.cli.Client", None)
    status, _, err = export()
    assert status == 2 and "CLINICAL_ONE_BASE_URL" in err


def test_a_missing_extra_is_named(server):
    hide = "import sys; sys.modules['pyarrow'] = None"
    process = start("-o", "sites.parquet", before=hide)
    assert b"clinical-one[export]" in process.communicate()[1]
    assert (process.returncode, server.requests) == (2, [])


@pytest.mark.parametrize("name", ["sites.csv", "sites.jsonl", "sites.parquet"])
def test_a_failure_leaves_the_earlier_file_alone(export, server, tmp_path, name):
    healthy, denied = server.respond, Reply("Under maintenance", 403, "text/plain")
    server.respond = lambda r: healthy(r) if len(server.requests) == 1 else denied
    (tmp_path / name).write_bytes(b"yesterday")
    status, _, err = export("-o", name, "--page-size", "1")
    assert status == 1 and "Under maintenance" in err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"yesterday"]


def test_a_full_disk_is_a_plain_failure(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    before = f"import sys; sys.dont_write_bytecode = True; {limit}"
    process = start("-o", "sites.parquet", before=before)
    [line] = process.communicate()[1].splitlines()
    assert b"cannot be written" in line
    assert (process.returncode, list(tmp_path.iterdir())) == (1, [])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_earlier_file_alone(server, tmp_path, number):
    healthy, midway = server.respond, threading.Event()

    def respond(request):
        if len(server.requests) == 1:
            return healthy(request)
        midway.set()
        return Reply(delay=60)

    server.respond = respond
    (tmp_path / "sites.parquet").write_bytes(b"yesterday")
    # A background job inherits an ignored SIGINT.
    before = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    process = start("-o", "sites.parquet", "--page-size", "1", before=before)
    assert midway.wait(60)
    process.send_signal(number)
    assert process.communicate()[1] == b"clinical-one: interrupted\n"
    assert process.returncode == 128 + number
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"yesterday"]


@pytest.mark.parametrize("width", [0, 40])
def test_a_terminal_gets_a_progress_bar_that_fits(width):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (width, width))
    os.set_blocking(screen, False)
    assert start("-o", "sites.csv", "--page-size", "2", stderr=terminal).wait() == 0
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"2/3" in shown and b"3/3" in shown
    assert max(map(len, shown.decode().splitlines())) <= (width or 80)


def test_columns_are_listed(capsys):
    assert main(["columns", "sites"]) == 0
    lines = [line.split(None, 2) for line in capsys.readouterr().out.splitlines()]
    assert [line[0] for line in lines] == list(SiteColumn)
    assert ["SITE_WID", "integer", "The site's numeric key."] in lines


@pytest.mark.parametrize("code", examples("python"))
def test_a_python_example_prints_what_it_says(code, capsys):
    exec(code, {"TENANT": TENANT, "STUDY": STUDY})  # noqa: S102
    printed = capsys.readouterr().out
    promises = re.findall(r"print\(.*\)  # (.*)", code)
    assert promises and all(promise in printed for promise in promises)


@pytest.mark.parametrize("script", [s for s in examples("sh") if "pip " not in s])
def test_a_shell_example_succeeds(server, script):
    server.respond = data_hub([site(n) for n in range(3)])
    script = script.replace("\\\n", "").replace("$TENANT", TENANT)
    for line in script.replace("$STUDY", STUDY).splitlines():
        program, *arguments = shlex.split(line)
        assert (program, main(arguments)) == ("clinical-one", 0)


@pytest.mark.parametrize("flags", [["--token", "hush"], ["--token=hush"], ["hush"]])
def test_a_secret_given_as_a_flag_is_not_repeated(export, server, flags):
    status, out, err = export(*flags)
    assert (status, server.requests) == (2, [])
    assert "hush" not in out + err
    assert ("--token" in err) == (flags != ["hush"])


@pytest.mark.parametrize("start", "\n\uff1d\uff0b\uff0d\uff20")
def test_the_rarer_starts_of_a_formula_are_guarded(export, server, start):
    server.respond = data_hub([{"CITY": f"{start}1"}])
    assert export("--columns", "city")[0] == 0
    assert f"'{start}1".encode() in Path("sites.csv").read_bytes()
