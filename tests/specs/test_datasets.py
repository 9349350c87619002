"""Every dataset, from the SDK and from the program."""

import io
import json
from pathlib import Path

import pytest
from clinical_one import Client, errors
from clinical_one.cli import main
from clinical_one.export import DATASETS, dataset_table, export_dataset
from clinical_one.tables import SubjectQuery, SubjectRow

from tests.support.data_hub import PLACE, STUDY, TENANT, data_hub, live_hub, site
from tests.support.server import Reply
from wirewright.mock import serve

PATHS = {
    "subjects": ("v8.0", "test/subjects"),
    "forms": ("v15.0", "test/subjects/forms"),
    "form-items": ("v14.0", "test/subjects/formItems"),
    "blinded-visits": ("v12.0", "test/subjects/blindedVisits"),
    "unblinded-visits": ("v13.0", "test/subjects/unblindedVisits"),
    "form-actions": ("v2.0", "test/subjects/forms/actions"),
    "item-actions": ("v2.0", "test/subjects/items/actions"),
    "queries": ("v8.0", "test/queries"),
    "blinded-kits": ("v4.0", "test/blindedKits"),
    "unblinded-kits": ("v10.0", "test/unblindedKits"),
    "study-design": ("v8.0", "dataCollection"),
    "randomization-design": ("v7.0", "kitsAndRandomizations"),
    "codelists": ("v4.0", "codelists"),
}
OTHER_STUDY = "C" * 32


@pytest.fixture(autouse=True)
def rows(server):
    server.respond = data_hub([site(n, NUMBER=f"{n:04}") for n in range(60)])


@pytest.mark.parametrize("name", PATHS)
def test_a_dataset_is_exported_by_the_columns_named(program, server, hub_client, name):
    version, end = PATHS[name]
    mode = ["--mode", "test"] if end.startswith("test/") else []
    status, _, err = program(
        "--columns", "number", "-o", "a.jsonl", dataset=name, mode=mode
    )
    assert (status, err) == (0, "")
    assert (
        server.last.path
        == f"/ec-datahub-svc/rest/{version}/tenant/{TENANT}/studies/{STUDY}/{end}"
    )
    lines = Path("a.jsonl").read_text().splitlines()
    assert list(map(json.loads, lines)) == [{"NUMBER": f"{n:04}"} for n in range(60)]
    dataset = DATASETS[name]
    assert (
        dataset.right
        in getattr(hub_client.data_hub, f"query_{dataset.identifier}").__doc__
    )
    assert {(one.kind, one.sensitive) for one in dataset.table.columns.values()} == {
        ("text", True)
    }


def test_rows_are_text_and_hidden(hub_client):
    body = SubjectQuery().select("number", "version_start")
    row = next(hub_client.data_hub.query_subjects_iter(*PLACE, body=body))
    assert (row.number, row["NUMBER"]) == ("0000", "0000")
    assert row == SubjectRow(number="0000", version_start="2026-03-01T00:00:00.000Z")
    assert repr(row) == "SubjectRow(version_start=<hidden>, <1 undeclared>)"


def test_the_mock_serves_a_column_that_is_not_listed():
    spec = Path(__file__).parents[2] / "specs/clinical-one/openapi.yaml"
    body = SubjectQuery().select("subject_id", "number").where("number", "IS NOT")
    with serve(spec) as mock, Client(base_url=mock.url, token="t") as client:
        rows = list(client.data_hub.query_subjects_iter(*PLACE, body=body, limit=10))
    assert len({row.subject_id for row in rows}) == len(rows) > 10
    assert {row.number for row in rows} == {"NUMBER"}


def test_the_columns_must_be_named(program, hub_client, server):
    status, _, err = program("-o", "a.csv", dataset="subjects")
    assert status == 2 and "--columns: is needed" in err
    with pytest.raises(errors.RequestValidationError, match="at least one column"):
        dataset_table(hub_client, "subjects", *PLACE)
    assert not server.requests


def test_the_list_says_which_are_unblinded(capsys):
    assert main(["datasets"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()[1:]]
    assert [line[0] for line in lines] == ["sites", *PATHS]
    unblinded = [line[0] for line in lines if line[1] == "UNBLINDED"]
    assert unblinded == ["unblinded-visits", "unblinded-kits", "randomization-design"]


def test_a_misspelling_never_leads_to_unblinded_data(program):
    status, _, err = program("-o", "a.csv", dataset="unblinded-kit")
    assert status == 2 and "did you mean blinded-kits?" in err


def test_a_missing_mode_is_named(program):
    status, _, err = program("-o", "a.csv", mode=[])
    assert status == 2 and "--mode: is needed for sites" in err


def test_several_studies_get_a_since_that_covers_them_all(program, server):
    server.respond = live_hub([site(9), site(5, STUDY_ID=OTHER_STUDY)])
    more = ["--study-id", OTHER_STUDY, "--study-id", STUDY.lower()]
    _, out, _ = program(*more, "--columns", "study_id", "-o", "a.csv")
    assert Path("a.csv").read_text().split()[1:] == [STUDY, OTHER_STUDY]
    assert out.endswith("--since 2026-03-01T00:05:00.000Z\n")


def test_a_flag_that_is_given_twice_gets_a_warning(program):
    status, _, err = program("-o", "a.csv", "--output", "b.csv")
    assert status == 0 and "--output is given more than once" in err
    assert [path.name for path in Path().iterdir()] == ["b.csv"]


def test_ids_may_be_in_lower_case_and_have_hyphens(program, server):
    written = "fedcba98-7654-3210-fedc-ba9876543210"
    assert (
        program("-o", "a.csv", "--where", f"SITE_ID = {written}", study=written)[0] == 0
    )
    assert f"/studies/{STUDY}/" in server.last.path
    assert server.last.json["whereColumns"][0]["value"] == [STUDY]


def test_a_pipe_holds_only_the_rows(program):
    status, out, err = program(
        "--columns", "site_id_name", "--format", "csv", "-o", "-"
    )
    assert (status, out.splitlines()[:2]) == (0, ["SITE_ID_NAME", "000"])
    assert err.startswith("Wrote 60 rows") and not list(Path().iterdir())


@pytest.mark.parametrize("flags", [[], ["--format", "sqlite"]])
def test_a_pipe_needs_a_format_that_it_can_carry(program, server, flags):
    status, out, err = program("-o", "-", *flags)
    assert (status, out, server.requests) == (2, "", []) and "--format: " in err


def test_python_can_export_to_a_stream(hub_client):
    stream, body = io.BytesIO(), {"selectColumns": ["NUMBER"]}
    export_dataset(hub_client, "Subject", *PLACE, stream, format="jsonl", body=body)
    assert stream.getvalue().startswith(b'{"NUMBER":"0000"}\n')


def test_an_unreadable_time_is_not_dropped_in_silence(program, server):
    server.respond = data_hub([site(1, DH_TIMESTAMP="03/04/2026 10:00")])
    status, out, err = program("--columns", "city", "-o", "a.csv")
    assert status == 0 and "--since" not in out
    assert "DH_TIMESTAMP cannot be read as a time" in err


def test_the_advice_for_parquet_covers_every_page(program, server):
    cells = [{"MSA_END_DATE": "n/a"}] * 100 + [{"USER_WID": "n/a"}]
    server.respond = data_hub([site(n, **one) for n, one in enumerate(cells)])
    assert program("-o", "a.parquet")[2].endswith("--as-text MSA_END_DATE,USER_WID\n")
    assert program("-o", "a.parquet", "--as-text", "MSA_END_DATE,USER_WID")[0] == 0


@pytest.mark.parametrize(
    ("reply", "settings"),
    [
        (Reply("<html>Sign in</html>", media_type="text/html"), {}),
        (Reply(b"\x00\x01", 500, "application/octet-stream"), {}),
        (Reply(status=401), {}),
        (Reply(status=302, headers={"Location": "/login"}), {}),
        (Reply({"data": [["a"]]}), {}),
        (Reply(), {"BASE_URL": "tenant.example"}),
        (Reply(), {"TOKEN": "two\nlines"}),
        (Reply(), {"TOKEN": "", "CLIENT_ID": "id", "CLIENT_SECRET": "hush"}),
        (Reply(), {"TOKEN": "", "USERNAME": "noor"}),
    ],
)
def test_no_message_speaks_of_python(program, server, monkeypatch, reply, settings):
    server.reply(reply)
    for name, value in settings.items():
        monkeypatch.setenv(f"CLINICAL_ONE_{name}", value)
    status, _, err = program("-o", "a.csv")
    assert status and err.startswith("clinical-one: error: ")
    assert not [
        word for word in ("error's", "=", "_url", "options", "data_hub") if word in err
    ]
