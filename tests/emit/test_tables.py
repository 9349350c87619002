"""A table from a document whose names clash with everything."""

import json
import subprocess
import sys

from wirewright.emit.layout import format_with_black

NAMES = [
    "class", "to_dict", "UNCONVERTED", "name", "value", "mro", "int", "a b", "A_B", "a",
    "A", "1st", "_texts", "__table__", "Größe", "名前", 'say "hi"\\', "%",
]  # fmt: skip
STRINGS = {"type": "array", "items": {"type": "string"}}
READ = """
import json, sys
from odd import Client
from odd.tables import TextColumn, TextQuery, TextRow

with Client(base_url=sys.argv[1]) as client:
    [row] = client.read_iter(body=TextQuery())
cells = TextRow.__table__.columns.values()
values = {cell.name: getattr(row, cell.attribute) for cell in cells}
assert values == row.to_dict() and row.unconverted() == [] and repr(row)
print(json.dumps([values, list(TextColumn)]))
"""


def content(**properties):
    schema = {"type": "object", "properties": properties}
    return {"content": {"application/json": {"schema": schema}}}


def document():
    page = content(head=STRINGS, rows={"type": "array", "items": STRINGS})
    columns = [{"name": n, "type": "integer", "description": '"""\\'} for n in NAMES]
    operation = {
        "operationId": "read",
        "parameters": [
            {"name": "tables", "in": "query", "schema": {"type": "integer"}}
        ],
        "requestBody": content(pick=STRINGS),
        "responses": {"200": {"description": "A page.", **page}},
        "x-wirewright-paging": {
            "style": "page",
            "parameter": "tables",
            "items": "rows",
        },
        "x-wirewright-table": {
            "name": "Text",
            "header": "head",
            "select": "pick",
            "columns": columns,
        },
    }
    info = {"title": "Odd", "version": "1"}
    return {"openapi": "3.1.0", "info": info, "paths": {"/": {"post": operation}}}


def run(*arguments, folder):
    command = [sys.executable, *arguments]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_every_column_gets_its_own_attribute_and_member(tmp_path, server):
    (tmp_path / "odd.json").write_text(json.dumps(document()), encoding="utf-8")
    run("-m", "wirewright", "generate", "odd.json", "-o", "sdk", folder=tmp_path)
    cells = [str(number) for number in range(len(NAMES))]
    server.reply({"head": NAMES, "rows": [cells]}, {"rows": []})

    values, members = json.loads(
        run("-c", READ, server.url, folder=tmp_path / "sdk/src")
    )

    assert values == {name: number for number, name in enumerate(NAMES)}
    assert members == NAMES
    assert server.last.json == {"pick": NAMES}
    text = (tmp_path / "sdk/src/odd/tables.py").read_text(encoding="utf-8")
    assert format_with_black(text) == text
