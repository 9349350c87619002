"""Refs within a file, across files and over HTTP."""

from pathlib import Path

import pytest

from wirewright.document import operations


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def test_other_objects_replace_their_refs(folder):
    folder.write(
        "paths/kits.yaml", "get: {responses: {200: {$ref: '../api.yaml#/x-ok'}}}"
    )
    document = folder.load("""
        paths:
          /kits:
            $ref: paths/kits.yaml
            parameters: [{$ref: "#/components/parameters/Lot", description: Own}]
        x-ok: {description: Fine}
        components:
          parameters: {Lot: {name: lot, in: query, description: Shared}}
    """)
    [(_, _, operation)] = operations(document.root)
    assert operation["parameters"] == [
        {"name": "lot", "in": "query", "description": "Own"}
    ]
    assert operation["responses"] == {"200": {"description": "Fine"}}
    assert document.root["components"]["parameters"]["Lot"]["description"] == "Shared"
    assert Path(document.position(operation).file).name == "kits.yaml"


def test_schemas_of_other_files_are_hoisted(folder):
    folder.write("parts/kit.yaml", "properties: {lot: {$ref: 'my%20lot.json#/Lot'}}")
    folder.write("parts/my lot.json", {"Lot": {"items": {"$ref": "kit.yaml"}}})
    document = folder.schemas("Box: {$ref: parts/kit.yaml}")
    assert document.root["components"]["schemas"] == {
        "Box": {"properties": {"lot": ref("Lot")}},
        "Lot": {"items": ref("Box")},
    }
    assert len(document.inputs) == 3
    assert document.position(document.schema(ref("Lot")["$ref"]), "items").line == 3


@pytest.mark.parametrize("order", [("a", "b"), ("b", "a")])
def test_clashing_names_do_not_depend_on_order(folder, order):
    for name in order:
        folder.write(f"{name}.yaml", f"Lot: {{title: {name}}}\nKit: {{title: {name}}}")
    refs = ", ".join(f"{{$ref: '{name}.yaml#/Lot'}}" for name in order)
    named = folder.named(f"Kit: {{anyOf: [{refs}, {{$ref: 'a.yaml#/Kit'}}]}}")
    titles = {name: schema.get("title") for name, schema in named.items()}
    assert titles == {"Kit": None, "a.Lot": "a", "b.Lot": "b", "a.Kit": "a"}


def test_a_deep_target_is_named_for_where_it_stands(folder):
    named = folder.named("""
        A: {properties: {b: {type: string, x-wirewright-name: bee}}}
        C: {items: {$ref: "#/components/schemas/A/properties/b"}}
    """)
    assert named == {
        "A": {"properties": {"b": {**ref("A.b"), "x-wirewright-name": "bee"}}},
        "C": {"items": ref("A.b")},
        "A.b": {"type": "string"},
    }


def test_a_target_under_paths_is_hoisted(folder):
    root = folder.load("""
        paths:
          /kits/{id}:
            get: {responses: {200: {content: {application/json: {schema: {type: string}}}}}}
        components:
          schemas:
            A: {$ref: "#/paths/~1kits~1%7Bid%7D/get/responses/200/content/application~1json/schema"}
    """).root
    name = "kits_id.get.responses.200"
    assert root["components"]["schemas"] == {"A": ref(name), name: {"type": "string"}}


def test_anchors_ids_and_defs(folder):
    named = folder.named("""
        A:
          $id: https://example.com/a
          prefixItems: [{$ref: "#/$defs/Lot"}, {$ref: "#here"}, {$ref: b}]
          $defs: {Lot: {type: string}, Spot: {$anchor: here, type: integer}}
        B: {$id: "https://example.com/b", type: boolean}
    """)
    assert named["A"] == {"prefixItems": [ref("Lot"), ref("Spot"), ref("B")]}
    assert named["Spot"] == {"type": "integer"}


def test_mappings_become_refs(folder):
    folder.write("vial.yaml", "type: object")
    named = folder.named("""
        A:
          discriminator:
            propertyName: kind
            mapping: {t: Tube, v: vial.yaml, gone: Gone}
            defaultMapping: Tube
        Tube: {type: object}
    """)
    assert named["A"]["discriminator"] == {
        "propertyName": "kind",
        "mapping": {"t": ref("Tube")["$ref"], "v": ref("vial")["$ref"]},
        "defaultMapping": ref("Tube")["$ref"],
    }
    assert ["Gone" in warning.message for warning in folder.warnings] == [True]


def test_all_broken_refs_are_reported_at_once(folder):
    errors = folder.errors(
        folder.schemas,
        """
        Kit: {items: {$ref: "#/components/schemas/Kitt"}}
        File: {$ref: none.yaml}
        Loop: {$ref: "#/components/schemas/Loop"}
        Map: {$ref: "#/components/schemas"}
        """,
    )
    assert sorted(error.position.line for error in errors) == [6, 7, 8, 9]
    assert "Did you mean `Kit`?" in [error.hint for error in errors]


def test_a_broken_ref_that_nothing_needs_is_a_warning(folder):
    root = folder.load("""
        x-other: {$ref: "#/none"}
        components:
          examples: {a: {$ref: "#/none"}}
          responses: {Unused: {content: {a/b: {schema: {$ref: "#/none"}}}}}
    """).root
    assert sorted(warning.position.line for warning in folder.warnings) == [3, 5, 6]
    assert root["components"]["examples"] == {}


def test_a_callback_that_contains_itself_is_cut(folder):
    root = folder.load("""
        paths:
          /a: {post: {callbacks: {again: {"{$url}": {$ref: "#/paths/~1a"}}}}}
    """).root
    assert "{$url}" not in root["paths"]["/a"]["post"]["callbacks"]["again"]
    assert "contains itself" in folder.warnings[0].message


def test_refs_to_the_wrong_kind_are_read_as_meant(folder):
    root = folder.load("""
        paths:
          /a: {get: {responses: {200: {$ref: "#/components/schemas/A"}}}}
        components:
          parameters: {Id: {name: id, in: query, schema: {type: integer}}}
          schemas:
            A: {type: array, items: {$ref: "#/components/parameters/Id"}}
    """).root
    response = root["paths"]["/a"]["get"]["responses"]["200"]
    assert response == {"content": {"application/json": {"schema": ref("A")}}}
    assert root["components"]["schemas"]["parameters.Id"] == {"type": "integer"}
    assert root["components"]["parameters"]["Id"]["name"] == "id"
    assert len(folder.warnings) == 2


def test_a_long_chain_of_schemas_needs_no_recursion(folder):
    parts = {f"S{n}": {"items": {"$ref": f"#/S{n + 1}"}} for n in range(3000)}
    folder.write("parts.json", {**parts, "S3000": {}})
    assert len(folder.named("A: {$ref: 'parts.json#/S0'}")) == 3001


@pytest.mark.parametrize("target", ["../outside.yaml", "link.yaml"])
def test_a_file_outside_needs_leave(folder, target):
    outside = folder.write("../outside.yaml", "type: string")
    (folder.path / "link.yaml").symlink_to(outside)
    read = []
    body = f"A: {{$ref: {target}}}"
    [error] = folder.errors(folder.named, body, on_read=read.append)
    assert "--allow-outside-refs" in error.hint
    assert read == [folder.path / "api.yaml"]
    for leave in ({"allow_outside": True}, {"project": folder.path.parent}):
        assert folder.named(body, **leave) == {"A": {"type": "string"}}


def test_on_read_hears_of_a_missing_file(folder):
    read = []
    folder.errors(folder.named, "A: {$ref: later.yaml}", on_read=read.append)
    assert folder.path / "later.yaml" in read


def test_a_remote_ref_needs_leave(folder, server):
    body = f"A: {{$ref: '{server.url}/kit.json'}}"
    assert "--allow-remote-refs" in folder.errors(folder.named, body)[0].hint
    assert server.requests == []
    server.reply({"items": {"$ref": "lot.json"}}, {"type": "string"})
    document = folder.schemas(body, allow_remote=True)
    assert document.root["components"]["schemas"]["lot"] == {"type": "string"}
    assert [request.path for request in server.requests] == ["/kit.json", "/lot.json"]
    assert document.uses_remote


def test_a_remote_file_cannot_reach_a_local_one(folder, server):
    server.reply({"$ref": folder.write("local.yaml", "type: string").as_uri()})
    body = f"A: {{$ref: '{server.url}/kit.json'}}"
    [error] = folder.errors(folder.named, body, allow_remote=True)
    assert "local file" in error.message
