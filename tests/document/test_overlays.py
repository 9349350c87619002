import textwrap
from pathlib import Path

import pytest

API = """
paths:
  /kits:
    get:
      tags: [kits]
      parameters: [{name: a, in: query}, {name: b, in: query}, {name: c, in: query}]
  /lots: {$ref: parts/lots.yaml}
components:
  schemas:
    Kit: {$ref: parts/kit.yaml}
"""


@pytest.fixture
def overlaid(folder):
    folder.write("parts/lots.yaml", "get: {operationId: lots}\nput: {}")
    folder.write(
        "parts/kit.yaml", "properties: {lot: {type: string}, kit: {$ref: kit.yaml}}"
    )

    def load(actions, body=API, version="3.1.0"):
        text = f"overlay: 1.1.0\nactions:{textwrap.dedent(actions)}"
        return folder.load(body, version, overlays=[folder.write("../fix.yaml", text)])

    return load


def test_update_merges_appends_and_replaces(overlaid):
    document = overlaid("""
        - {target: "$.paths['/kits'].get", update: {tags: [more], operationId: kits}}
        - {target: "$.paths['/kits'].get.tags", update: last}
        - {target: $.info.version, update: 2.10}
    """)
    operation = document.root["paths"]["/kits"]["get"]
    assert operation["tags"] == ["kits", "more", "last"]
    assert document.root["info"]["version"] == "2.10"
    at = document.position(operation, "operationId")
    assert (Path(at.file).name, at.line) == ("fix.yaml", 3)
    assert Path(at.file) in document.inputs


def test_remove_takes_several_items_of_a_list(overlaid):
    root = overlaid("""
        - {target: "$..parameters[?@.name != 'b']", remove: true}
    """).root
    assert root["paths"]["/kits"]["get"]["parameters"] == [{"name": "b", "in": "query"}]


def test_copy_and_remove_move_a_path(overlaid):
    root = overlaid("""
        - {target: $.paths, update: {/batches: {}}}
        - {target: "$.paths['/batches']", copy: "$.paths['/lots']"}
        - {target: "$.paths['/lots']", remove: true}
    """).root
    assert list(root["paths"]) == ["/kits", "/batches"]
    assert root["paths"]["/batches"]["get"]["operationId"] == "lots"


def test_targets_reach_into_other_files(overlaid):
    root = overlaid("""
        - {target: "$.paths['/lots'].put", remove: true}
        - {target: $, update: {paths: {/lots: {get: {summary: Lots}}}}}
        - {target: $..properties.lot, update: {x-wirewright-sensitive: true}}
        - target: $.components.schemas.Kit
          update: {properties: {next: {$ref: "#/components/schemas/Kit"}}}
    """).root
    assert root["paths"]["/lots"] == {
        "get": {"operationId": "lots", "summary": "Lots", "responses": {}}
    }
    kit = {"$ref": "#/components/schemas/Kit"}
    lot = {"type": "string", "x-wirewright-sensitive": True}
    assert root["components"]["schemas"] == {
        "Kit": {"properties": {"lot": lot, "kit": kit, "next": kit}}
    }


def test_targets_address_swagger_as_written(overlaid):
    actions = "\n- {target: $.definitions.Kit, update: {x-nullable: true}}"
    root = overlaid(actions, "definitions: {Kit: {type: string}}", "2.0").root
    assert root["components"]["schemas"]["Kit"] == {"type": ["string", "null"]}


def test_an_overlay_fixes_a_broken_ref(overlaid):
    actions = "\n- {target: \"$..[?@['$ref'] == 'gone.yaml']\", update: {$ref: parts/kit.yaml}}"
    root = overlaid(actions, "components: {schemas: {Kit: {$ref: gone.yaml}}}").root
    assert "lot" in root["components"]["schemas"]["Kit"]["properties"]


def test_a_target_that_matches_nothing_is_a_warning(overlaid, folder):
    overlaid("\n- {target: \"$.paths['/kit'].get\", remove: true}")
    [warning] = folder.warnings
    assert (warning.position.line, "matches nothing" in warning.message) == (3, True)
    assert "Did you mean `/kits`?" in warning.hint


@pytest.mark.parametrize(
    "action, words",
    [
        ("{target: $.paths./kits, remove: true}", "JSONPath"),
        ("{target: $, remove: true}", "whole document"),
        ("{target: $.info, updat: {}}", "updat"),
        ("{update: {}}", "target"),
        ("{target: $.info, update: text}", "cannot merge"),
        ("{target: $.info, copy: $.paths.*}", "one node"),
        ("text", "object"),
    ],
)
def test_an_invalid_action_is_placed(overlaid, folder, action, words):
    [error] = folder.errors(overlaid, f"\n- {action}")
    assert (error.position.line, words in error.message) == (3, True), error
