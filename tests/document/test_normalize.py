"""The one form that every version, and every mistake that can be repaired, comes out in."""

import copy
import json

import pytest
import yaml

from wirewright.diagnostics import InputError
from wirewright.document import operations
from wirewright.document.validation.conformance import check_conformance
from wirewright.document.validation.examples import check_examples

NULL = {"type": "null"}
B = {"$ref": "#/components/schemas/B"}


@pytest.mark.parametrize(
    "written, expected, warned",
    [
        ("{type: string, nullable: true}", {"type": ["string", "null"]}, 0),
        ("{enum: [a], x-nullable: true}", {"enum": ["a", None]}, 0),
        ("{type: string, nullable: false}", {"type": "string"}, 0),
        (
            f"{{allOf: [{json.dumps(B)}], nullable: true, readOnly: true}}",
            {"readOnly": True, "anyOf": [{"allOf": [B]}, NULL]},
            0,
        ),
        (json.dumps({**B, "nullable": True}), {"anyOf": [B, NULL]}, 0),
        ("{minimum: 1, exclusiveMinimum: true}", {"exclusiveMinimum": 1}, 0),
        ("{maximum: 1, exclusiveMaximum: false}", {"maximum": 1}, 0),
        ("{type: file}", {"type": "string", "format": "binary"}, 0),
        ("{type: String}", {"type": "string"}, 1),
        ("{type: long}", {"type": "integer", "format": "int64"}, 1),
        ("{type: widget}", {}, 1),
        ("{items: [{type: string}]}", {"items": {"type": "string"}}, 1),
        ("{items: [{}, true]}", {"items": {"anyOf": [{}, True]}}, 1),
        (
            "{items: [{}], additionalItems: false}",
            {"prefixItems": [{}], "items": False},
            1,
        ),
        ("{properties: null}", {}, 1),
        ("{properties: {a: null}}", {"properties": {"a": {}}}, 1),
        (
            "{properties: {a: {required: true}}}",
            {"properties": {"a": {}}, "required": ["a"]},
            1,
        ),
        ("{maximum: '5', minLength: -1}", {"maximum": 5}, 2),
        ("{description: 1.50, title: []}", {"description": "1.50"}, 2),
        ("{type: string, enum: [010, a]}", {"type": "string", "enum": ["010", "a"]}, 1),
        ("{readOnly: yes}", {"readOnly": True}, 1),
        ("{discriminator: {}}", {}, 1),
    ],
)
def test_schemas(folder, written, expected, warned):
    assert folder.named(f"A: {written}\nB: {{}}", "3.0.3")["A"] == expected
    assert [warning.position.line for warning in folder.warnings] == [6] * warned


def test_path_items_pass_on_parameters_and_servers(folder):
    root = folder.load(
        """
        paths:
          x-note: text
          /kits:
            servers: [{url: /v2}]
            parameters: [{name: a, in: query}, {name: b, in: query}]
            query: {parameters: [{name: a, in: query, required: true}]}
            additionalOperations: {COPY: {servers: [{url: /v3}]}}
        x-ms-paths: {"/kits?all": {get: {}}}
        """,
        "3.2.0",
    ).root
    query, other, extra = operations(root)
    assert [found[:2] for found in (query, other, extra)] == [
        *[("/kits", "QUERY"), ("/kits", "COPY"), ("/kits?all", "GET")]
    ]
    assert [p.get("required") for p in query[2]["parameters"]] == [True, None]
    assert (query[2]["servers"], other[2]["servers"]) == (
        [{"url": "/v2"}],
        [{"url": "/v3"}],
    )


def test_slips_in_an_operation_are_mended(folder):
    root = folder.load("""
        paths:
          kits:
            GET:
              tags: kits
              parameters: [{in: query}, null, {name: id, in: Path, type: integer}]
              responses: {200: null, 4xx: Rejected, ok: {}}
    """).root
    assert root["paths"]["/kits"]["get"] == {
        "tags": ["kits"],
        "parameters": [
            {
                "name": "id",
                "in": "path",
                "required": True,
                "schema": {"type": "integer"},
            }
        ],
        "responses": {"200": {}, "4XX": {"description": "Rejected"}},
    }
    assert {warning.position.line for warning in folder.warnings} == {4, 5, 6, 7, 8}


@pytest.mark.parametrize(
    "body",
    [
        "paths: {/a: {get: null}}",
        "paths: {/a: {gett: {responses: {}}}}",
        "paths: {/a: {/b: {get: {}}}}",
        "paths: {/a: {get: {post: {responses: {}}}}}",
        "paths: [/a]",
        "path: {/a: {get: {}}}",
        "paths: {/a: {$ref: none.yaml}}",
        "paths: {/a: {additionalOperations: {'GET /b': {}}}}",
    ],
)
def test_what_would_lose_an_operation_is_an_error(folder, body):
    assert [error.position.line for error in folder.errors(folder.load, body)] == [3]


def test_examples_come_in_one_form(folder):
    folder.write("a.json", {"lot": 1})
    folder.write("a.xml", b"<a>\r\n</a>")
    document = folder.load("""
        components:
          mediaTypes:
            A:
              example: 1
              examples:
                json: {externalValue: a.json}
                xml: {externalValue: a.xml}
                far: {externalValue: "https://example.com/a.json"}
                data: {dataValue: [2], serializedValue: "2"}
                gone: {externalValue: none.json}
    """)
    examples = document.root["components"]["mediaTypes"]["A"]["examples"]
    values = {name: one["value"] for name, one in examples.items() if "value" in one}
    assert values == {"example": 1, "json": {"lot": 1}, "xml": "<a>\n</a>", "data": [2]}
    assert {path.name for path in document.inputs} == {"api.yaml", "a.json", "a.xml"}
    assert [warning.position.line for warning in folder.warnings] == [12]


SWAGGER = """
host: example.com
basePath: /v1/
schemes: [http, https]
produces: [application/json, application/xml]
securityDefinitions:
  basic: {type: basic}
  oauth: {type: oauth2, flow: application, tokenUrl: /token, scopes: {read: Read}}
parameters:
  Kit: {name: kit, in: body, required: true, schema: {$ref: "#/definitions/Kit"}}
paths:
  /kits:
    put:
      consumes: [application/xml]
      parameters:
        - $ref: "#/parameters/Kit"
        - {name: a, in: query, type: array, items: {type: string}}
        - {name: b, in: query, type: array, items: {type: string}, collectionFormat: tsv}
        - {name: c, in: query, type: array, items: {type: string}, collectionFormat: multi}
        - {name: d, in: header, type: array, items: {type: string}}
      responses:
        200:
          description: ok
          schema: {$ref: "#/definitions/Kit"}
          headers: {Left: {type: integer}}
          examples: {application/json: {kind: Kit}}
    post:
      parameters:
        - {name: scan, in: formData, type: file, required: true, description: The label}
      responses: {204: {description: ok}}
definitions:
  Kit: {type: object, discriminator: kind, properties: {kind: {type: string}}}
"""


def test_swagger_is_converted(folder):
    document = folder.load(SWAGGER, "2.0")
    root, kit = document.root, {"schema": {"$ref": "#/components/schemas/Kit"}}
    assert set(root) == {"openapi", "info", "paths", "components", "servers"}
    assert [s["url"] for s in root["servers"]] == [
        *["https://example.com/v1", "http://example.com/v1"]
    ]
    flow = {"tokenUrl": "/token", "scopes": {"read": "Read"}}
    assert root["components"]["securitySchemes"] == {
        "basic": {"type": "http", "scheme": "basic"},
        "oauth": {"type": "oauth2", "flows": {"clientCredentials": flow}},
    }
    assert root["components"]["schemas"]["Kit"]["discriminator"] == {
        "propertyName": "kind"
    }
    put, post = root["paths"]["/kits"].values()
    assert put["requestBody"] == {"required": True, "content": {"application/xml": kit}}
    assert [(p["style"], p["explode"]) for p in put["parameters"]] == [
        *[("form", False), ("tabDelimited", False), ("form", True), ("simple", False)]
    ]
    assert put["responses"]["200"] == {
        "description": "ok",
        "headers": {"Left": {"schema": {"type": "integer"}}},
        "content": {
            "application/json": {
                **kit,
                "examples": {"example": {"value": {"kind": "Kit"}}},
            },
            "application/xml": kit,
        },
    }
    scan = {"type": "string", "format": "binary", "description": "The label"}
    form = {"type": "object", "properties": {"scan": scan}, "required": ["scan"]}
    assert post["requestBody"]["content"] == {"multipart/form-data": {"schema": form}}
    assert document.position(put["requestBody"], "required").line == 11
    assert document.position(put["parameters"][0]["schema"], "items").line == 18
    assert folder.warnings == check_conformance(document) == []


OPENAPI = """
servers: [{url: "/{v}", variables: {v: {default: a, enum: [a]}}}]
security: [{key: []}]
tags: [{name: kits, parent: kits}]
paths:
  /kits/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}, example: 1}]
    post:
      x-wirewright-paging: {style: link}
      x-wirewright-envelope: {result: result, schema: {$ref: "#/components/schemas/A"}}
      requestBody: {content: {a/b: {encoding: {a: {style: form}}, examples: {a: {value: 1}}}}}
      responses: {200: {$ref: "#/components/responses/Ok"}}
components:
  responses: {Ok: {content: {a/json: {schema: {$ref: "#/components/schemas/A"}, example: {}}}}}
  securitySchemes: {key: {type: oauth2, flows: {password: {tokenUrl: /t, scopes: {a: b}}}}}
  schemas:
    A:
      oneOf: [{$ref: "#/components/schemas/B"}]
      discriminator: {propertyName: k, mapping: {b: B}}
    B:
      allOf: [{$ref: "#/components/schemas/A"}]
      required: [k]
      properties: {k: {type: [string], enum: [b], default: b, x-wirewright-xml-values: {b: B}}}
"""


def _slots(node, path=()):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield (*path, key)
        if isinstance(node[key], dict | list):
            yield from _slots(node[key], (*path, key))


@pytest.mark.parametrize(
    "junk", [None, True, "text", [[]], {"a": 1}, {"$ref": "#"}], ids=str
)
@pytest.mark.parametrize(
    "head, body",
    [("swagger: '2.0'", SWAGGER), ("openapi: 3.2.0", OPENAPI)],
    ids=["2", "3"],
)
def test_junk_in_any_place_is_repaired_or_rejected(folder, head, body, junk):
    sound = json.loads(json.dumps(yaml.safe_load(head + body)))
    for *parents, last in _slots(sound):
        node = root = copy.deepcopy(sound)
        for key in parents:
            node = node[key]
        node[last] = junk
        folder.write("api.json", root)
        try:
            document = folder.open("api.json")
        except InputError as error:
            found = error.diagnostics
        else:
            assert json.loads(json.dumps(document.root)) == document.root
            found = folder.warnings + check_examples(document)
            found += check_conformance(document) if junk is None else []
        assert all(one.position and one.hint for one in found), (parents, last)
