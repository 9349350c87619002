"""What the export writes, in each format."""

import csv
import json
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from clinical_one import errors
from clinical_one.export import ExportError, export_sites, sites_table
from clinical_one.tables import SiteColumn, SiteQuery
from pyarrow import parquet

from tests.support.data_hub import PLACE, data_hub

EXACT = "12345678901234567890.123456789012345678"
CELLS = {
    "SITE_ID_NAME": "007",
    "SITE_WID": "-42",
    "OBJECT_VERSION_NUMBER": EXACT,
    "VERSION_START": "2026-03-09T15:05:27.123456+01:00",
    "VERSION_END": "31-DEC-3099 12.00.00.000000 AM",
    "CITY": '=1,"Zürich"\n%s',
    "REASON": "",
    "COMMENTS": None,
}


@pytest.fixture
def export(hub_client, server, tmp_path):
    def run(name, rows, **more):
        if rows is not None:
            server.respond = data_hub(rows)
            more.setdefault("body", SiteQuery().select(rows[0]) if rows else None)
        return export_sites(hub_client, *PLACE, tmp_path / name, **more)

    return run


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def stamped(*seconds):
    return [{"DH_TIMESTAMP": f"2026-03-09T14:07:{second}Z"} for second in seconds]


def test_parquet_is_typed_and_exact(export, hub_client, tmp_path):
    export("a.parquet", [CELLS])
    table = parquet.read_table(tmp_path / "a.parquet")
    assert table.to_pylist() == [
        CELLS
        | {
            "SITE_WID": -42,
            "OBJECT_VERSION_NUMBER": Decimal(EXACT),
            "VERSION_START": datetime(2026, 3, 9, 14, 5, 27, 123456, UTC),
            "VERSION_END": datetime(3099, 12, 31, tzinfo=UTC),
        }
    ]
    assert (
        sites_table(hub_client, *PLACE, body={"select_columns": list(CELLS)}) == table
    )


def test_parquet_spans_row_groups(hub_client, server, tmp_path):
    server.respond = data_hub([{"SITE_WID": str(n)} for n in range(30_000)], cap=5_000)
    body = SiteQuery().select("SITE_WID")
    export_sites(hub_client, *PLACE, tmp_path / "a.parquet", body=body, limit=5_000)
    file = parquet.ParquetFile(tmp_path / "a.parquet")
    assert file.num_row_groups == 2
    assert file.read()["SITE_WID"].to_pylist() == list(range(30_000))


def test_json_lines_are_exact(export, tmp_path):
    export("a.jsonl", [CELLS | {"REASON": "\ud800"}])
    line = (tmp_path / "a.jsonl").read_text(encoding="utf-8")
    typed = {"SITE_WID": -42, "OBJECT_VERSION_NUMBER": Decimal(EXACT)}
    assert json.loads(line, parse_float=Decimal) == CELLS | typed | {"REASON": "\ud800"}


def test_csv_guards_text_but_not_numbers(export, tmp_path):
    texts = ["=1", "+1", "-1", "@a", "\ta", "\ra"]
    rows = [{"CITY": text, "SITE_WID": "-1"} for text in texts]
    export("a.csv", [*rows, {"CITY": "a=1", "SITE_WID": "-1+2"}])
    assert (
        (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfCITY,SITE_WID\r\n")
    )
    guarded = [[f"'{text}", "-1"] for text in texts]
    assert csv_rows(tmp_path / "a.csv")[1:] == [*guarded, ["a=1", "'-1+2"]]


def test_verbatim_csv_is_the_servers_text(export, tmp_path):
    export("a.CSV", [CELLS], verbatim=True)
    assert (tmp_path / "a.CSV").read_bytes().startswith(b"SITE_ID_NAME")
    assert csv_rows(tmp_path / "a.CSV")[1] == [text or "" for text in CELLS.values()]


def test_no_rows_still_give_every_column(export, tmp_path):
    for name in ("a.parquet", "a.csv", "a.jsonl"):
        assert export(name, []).rows == 0
    assert parquet.read_table(tmp_path / "a.parquet").column_names == list(SiteColumn)
    assert csv_rows(tmp_path / "a.csv") == [list(SiteColumn)]
    assert (tmp_path / "a.jsonl").read_bytes() == b""


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("SITE_WID", "forty"),
        ("SITE_WID", ""),
        ("SITE_WID", str(2**63)),
        ("OBJECT_VERSION_NUMBER", EXACT + "9"),
        ("OBJECT_VERSION_NUMBER", "1e20"),
        ("VERSION_END", "31-DEC-99"),
        ("VERSION_END", "9999-12-31T23:00:00-05:00"),
        ("PHONE", "555\ud800"),
    ],
)
def test_parquet_rejects_a_cell_that_it_cannot_hold(export, tmp_path, column, text):
    with pytest.raises(ExportError, match=f"row 61, column {column}") as caught:
        export("a.parquet", [{column: None}] * 60 + [{column: text}])
    assert not text or text not in str(caught.value)
    assert not list(tmp_path.iterdir())


def test_a_column_can_be_kept_as_text(export, tmp_path):
    export("a.parquet", [{"VERSION_END": "31-DEC-99"}], as_text=["version_end"])
    assert parquet.read_table(tmp_path / "a.parquet")[0].to_pylist() == ["31-DEC-99"]


@pytest.mark.parametrize("name", ["a.csv", "a.jsonl"])
def test_text_formats_keep_and_report_misfits(export, tmp_path, name):
    summary = export(name, [{"SITE_WID": "1"}] + [{"SITE_WID": "forty"}] * 70)
    assert (tmp_path / name).read_text(encoding="utf-8").count("forty") == 70
    assert summary.warnings[0].startswith("row 2, column SITE_WID: ")
    assert summary.warnings[20:] == ["and 50 more cells that do not fit"]


def test_nanoseconds_are_not_lost_in_silence(hub_client, server):
    server.respond = data_hub(stamped("02.123456000", "02.123456789"))
    with pytest.warns(UserWarning, match="row 2, column DH_TIMESTAMP") as caught:
        sites_table(hub_client, *PLACE)
    assert len(caught) == 1


def test_since_loses_no_row_that_shares_the_last_time(export):
    rows, body = stamped("01.000000", "02.115001"), SiteQuery().select("CITY")
    first = export("a.csv", rows, body=body)
    assert (first.next_since, first.columns) == (
        "2026-03-09T14:07:02.115001Z",
        ["CITY"],
    )
    rows += stamped("02.115001", "03.000001")
    second = export("a.csv", rows, body=body, since=first.next_since)
    assert (second.rows, second.next_since) == (3, "2026-03-09T14:07:03.000001Z")
    assert export("a.csv", rows, since="2027-01-01").next_since.startswith("2027-01-01")


def test_missing_rows_fail_unless_allowed(export, server, tmp_path):
    server.respond = data_hub(stamped("01.000", "02.000"), totalResults=3)
    with pytest.raises(ExportError, match="2 rows were read.* total is 3"):
        export("a.csv", None)
    assert not list(tmp_path.iterdir())
    summary = export("a.csv", None, allow_incomplete=True)
    assert (summary.rows, summary.next_since, len(summary.warnings)) == (2, None, 1)


def test_a_replaced_file_keeps_its_links_and_rights(export, tmp_path):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "link.csv").symlink_to("real.csv")
    export("link.csv", [CELLS])
    assert (tmp_path / "link.csv").is_symlink()
    assert len(csv_rows(tmp_path / "real.csv")) == 2
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600


def test_a_bad_query_sends_nothing(export, server):
    with pytest.raises(errors.RequestValidationError, match="selectColumns"):
        export("a.csv", None, body={})
    assert not server.requests
