from pathlib import Path

import pytest

from wirewright.document.validation.conformance import check_conformance
from wirewright.document.validation.spec_validator import run_spec_validator

OK = "responses: {200: {description: ok}}"


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0", "3.2.0"])
@pytest.mark.parametrize(
    "paths, words",
    [
        (f"/a: {{get: {{sumary: A, {OK}}}}}", "Did you mean `summary`?"),
        (f"/a: {{get: {{externalDocs: {{}}, {OK}}}}}", "lacks the required `url`"),
        (f"'/a/{{id}}': {{get: {{{OK}}}}}", "`{id}` in GET /a/{id} has no parameter"),
        (
            f"/a: {{get: {{operationId: a, {OK}}}, put: {{operationId: a, {OK}}}}}",
            "already that of GET /a",
        ),
        (
            (
                "/a: {get: {parameters: [{name: a, in: query, schema: {type: integer, "
                f"default: x}}}}], {OK}}}}}"
            ),
            "the default breaks its schema: it must be an integer, not text",
        ),
    ],
)
def test_a_finding_is_short_and_placed(folder, version, paths, words):
    [found] = check_conformance(folder.load(f"paths:\n  {paths}", version))
    assert words in f"{found.message} {found.hint}"
    assert (found.severity, found.position.line) == ("warning", 4)


def test_the_declared_version_decides(folder):
    body = "A: {properties: {a: {const: 1}}}"
    assert check_conformance(folder.schemas(body, "3.1.0")) == []
    [found] = check_conformance(folder.schemas(body, "3.0.3"))
    assert found.message == "not valid OpenAPI 3.0: `const` is not allowed here"


def test_other_files_are_checked(folder):
    folder.write("a.yaml", "get:\n  responses:\n    200: {}")
    [found] = check_conformance(folder.load("paths: {/a: {$ref: a.yaml}}", "3.0.3"))
    assert (Path(found.position.file).name, found.position.line) == ("a.yaml", 3)


def test_what_loading_said_is_not_repeated(folder):
    body = "A: {type: String, properties: {a: {required: true}, b: null}, items: [{}]}"
    assert check_conformance(folder.schemas(body, "3.0.3")) == []
    assert len(folder.warnings) == 4


def test_unquoted_versions_are_no_mistake(folder):
    folder.write("api.yaml", "openapi: 3.0\ninfo: {title: 1, version: 1}\npaths: {}")
    assert check_conformance(folder.open()) == []


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0", "3.2.0"])
@pytest.mark.parametrize(
    "field, is_valid",
    [
        ("server: {url: 'https://depot.example'}", True),
        ("parameters: {limit: 5}", True),
        ("body: {url: 'https://depot.example'}", False),
        ("server: {url: /, port: 1}", False),
    ],
)
def test_a_link_is_held_to_the_text_of_the_specification(
    folder, version, field, is_valid
):
    text = f"paths: {{}}\ncomponents: {{links: {{Next: {{operationId: a, {field}}}}}}}"
    document = folder.load(text, version)
    found = check_conformance(document)
    assert bool(found) != is_valid
    assert run_spec_validator(document, found) == []


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0", "3.2.0"])
def test_example_and_examples_exclude_each_other(folder, version):
    both = "{name: a, in: query, schema: {}, example: 1, examples: {b: {value: 2}}}"
    text = f"paths: {{/a: {{get: {{parameters: [{both}], {OK}}}}}}}"
    [found] = check_conformance(folder.load(text, version))
    assert "example" in found.message
    assert "examples" in found.message
