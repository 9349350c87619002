from pathlib import Path

import pytest

from wirewright.document.validation.conformance import check_conformance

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
