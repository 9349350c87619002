"""Workbooks, read back with another library than the one that writes them."""

from datetime import datetime

import openpyxl
import pytest
from clinical_one.export import ExportError, export_sites
from clinical_one.tables import SiteQuery

from tests.support.data_hub import PLACE, data_hub


@pytest.fixture
def export(hub_client, server, tmp_path):
    def run(*rows):
        server.respond, path = data_hub(rows), tmp_path / "a.xlsx"
        summary = export_sites(
            hub_client, *PLACE, path, body=SiteQuery().select(rows[0])
        )
        assert list(tmp_path.iterdir()) == [path]
        return openpyxl.load_workbook(path)["sites"], summary

    return run


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        ("SITE_ID_NAME", "007", "007"),
        ("SITE_WID", "-42", -42),
        ("SITE_WID", "9" * 15, 10**15 - 1),
        ("OBJECT_VERSION_NUMBER", "1.25", 1.25),
        ("VERSION_END", "2026-03-09T15:05:27.310+01:00", datetime(2026, 3, 9, 14, 5, 27, 310_000)),
        ("VERSION_END", "3099-12-31T00:00:00.000Z", datetime(3099, 12, 31)),
    ],
)  # fmt: skip
def test_cells_are_typed_under_a_frozen_header(export, column, text, value):
    sheet, summary = export({column: text})
    assert list(sheet.values) == [(column,), (value,)]
    assert (sheet.freeze_panes, summary.warnings) == ("A2", [])


def test_text_stays_text(export):
    texts = [
        "=1+1",
        "{=A1}",
        "+1",
        "@a",
        "#N/A",
        "http://a.example",
        " a\nb ",
        "<r>&</r>",
    ]
    sheet, _ = export(*({"CITY": text} for text in [*texts, "x" * 32_767]))
    assert [cell.value for cell in sheet["A"][1:]] == [*texts, "x" * 32_767]
    assert {(cell.data_type, cell.hyperlink) for cell in sheet["A"]} == {("s", None)}


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("SITE_WID", "1234567890123456"),
        ("SITE_WID", "n/a"),
        ("OBJECT_VERSION_NUMBER", "0.1234567890123456"),
        ("VERSION_END", "2026-03-09T14:05:27.310123Z"),
        ("VERSION_END", "1899-01-01T00:00:00Z"),
    ],
)
def test_what_excel_would_change_is_text_with_a_warning(export, column, text):
    sheet, summary = export({column: text})
    assert sheet["A2"].value == text
    assert summary.warnings[0].startswith(f"row 1, column {column}: cannot be")


@pytest.mark.parametrize("text", ["x" * 32_768, "\U0001f48a" * 16_384], ids=len)
def test_a_cell_that_is_too_long_is_an_error(export, tmp_path, text):
    with pytest.raises(ExportError, match="row 2, column CITY: has more than 32,767"):
        export({"CITY": "Lyon"}, {"CITY": text})
    assert not list(tmp_path.iterdir())


def test_too_many_rows_are_an_error_at_the_first_page(program, server, tmp_path):
    server.respond = data_hub([{}] * 100, totalResults=1_048_576)
    status, _, err = program("-o", "a.xlsx")
    assert status == 1 and "1,048,575 rows" in err
    assert (len(server.requests), list(tmp_path.iterdir())) == (1, [])
