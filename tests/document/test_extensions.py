import pytest

PAGING = "x-wirewright-paging: {style: offset, parameter: offset}"
TABLE = "x-wirewright-table: {name: Site, header: columns, select: select, "
COLUMNS = "columns: [{name: ID, type: integer, evidence: {basis: inferred}}]"


def operation(text):
    return f"paths: {{/a: {{get: {{{text}}}}}}}"


def schema(text):
    return f"components: {{schemas: {{A: {{{text}}}}}}}"


@pytest.mark.parametrize(
    "body",
    [
        operation(
            "x-wirewright-name: fetch, x-wirewright-retry: {safe: false, check: Look.}"
        ),
        operation(f"{PAGING}, {TABLE}{COLUMNS}}}"),
        operation("x-wirewright-evidence: [{basis: inferred, note: Why.}]"),
        schema(
            "type: integer, nullable: true, x-wirewright-epoch: {unit: seconds, as: date}"
        ),
        schema(
            "properties: {a: {x-wirewright-xml-text: true, x-wirewright-sensitive: true}}"
        ),
        schema("enum: [A], x-wirewright-xml-values: {A: a}"),
        schema("example: {x-wirewright-anything: 1}"),
    ],
)
def test_sound_extensions_pass(folder, body):
    folder.load(body)
    assert folder.warnings == []


@pytest.mark.parametrize(
    "body, words",
    [
        (operation("x-wirewright-retri: {}"), "Did you mean `x-wirewright-retry`?"),
        (
            schema("x-wirewrite-sensitive: true"),
            "Did you mean `x-wirewright-sensitive`?",
        ),
        (
            operation("x-wirewright-sensitive: true"),
            "Move it to a schema or a property",
        ),
        (schema("properties: {x-wirewright-sensitive: true}"), "cannot stand here"),
        (schema("x-wirewright-xml-text: true"), "Move it to a property"),
        (schema("x-wirewright-sensitive: yes"), "true or false"),
        (operation("x-wirewright-name: 'a(); b'"), "Python name"),
        (operation("x-wirewright-name: _a"), "Python name"),
        (operation("x-wirewright-retry: {check: Look.}"), "needs `safe`"),
        (operation("x-wirewright-paging: {style: ofset}"), "Did you mean `offset`?"),
        (
            operation("x-wirewright-paging: {style: cursor, parameter: c}"),
            "needs `next`",
        ),
        (
            operation("x-wirewright-paging: {style: link, item: a}"),
            "Did you mean `items`?",
        ),
        (operation(f"{TABLE}{COLUMNS}}}"), "paginated operation"),
        (operation("x-wirewright-envelope: {result: r, status: s}"), "together"),
        (
            schema("type: string, x-wirewright-epoch: {unit: seconds, as: date}"),
            "integer",
        ),
        (schema("enum: [A], x-wirewright-xml-values: {B: b}"), "not a member"),
    ],
)
def test_an_invalid_extension_is_an_error(folder, body, words):
    [error] = folder.errors(folder.load, body)
    assert words in f"{error.message} {error.hint}"
    assert error.position.line == 3


def test_an_envelopes_schema_is_linked(folder):
    folder.write("Envelope.yaml", "type: object\nnullable: true")
    body = operation(
        "x-wirewright-envelope: {result: r, schema: {$ref: Envelope.yaml}}"
    )
    document = folder.load(body)
    envelope = document.root["paths"]["/a"]["get"]["x-wirewright-envelope"]
    assert document.schema(envelope["schema"]["$ref"]) == {"type": ["object", "null"]}
