"""What operations, security schemes and the extensions on them become."""

import pytest

from tests.support.sdks import api_of, write_document
from wirewright.diagnostics import InputError


@pytest.fixture
def described(tmp_path):
    return lambda text, **more: api_of(write_document(tmp_path, text, **more))


def test_every_operation_gets_a_name_of_its_own(described):
    api, _ = described("""
        paths:
          /a: {get: {operationId: close}, put: {operationId: pets}, post: {operationId: import}}
          /b: {get: {operationId: listPets, tags: [Pets]}, put: {operationId: list_pets, tags: [pets]}}
          /c/{id}: {get: {tags: [Pet Shop, other]}}
        """)
    assert [operation.call for operation in api.operations] == [
        "close_",
        "pets_",
        "import_",
        "pets.list_pets_",
        "pets.list_pets",
        "pet_shop.get_c_by_id",
    ]


def test_parameters_are_mended_with_a_warning(described):
    api, warnings = described("""
        paths:
          /a/{id}/{missing}:
            post:
              parameters:
                - {name: id, in: query}
                - {name: body, in: query}
                - {name: Accept, in: header}
                - {name: unused, in: path, required: true}
                - {name: id, in: path, required: true}
              requestBody: {content: {application/json: {}}}
        """)
    assert [(p.name, p.location) for p in api.operations[0].parameters] == [
        ("id", "path"),
        ("missing", "path"),
        ("id_", "query"),
        ("body_", "query"),
    ]
    said = " ".join(warning.message for warning in warnings)
    assert all(name in said for name in ("{missing}", "Accept", "{unused}"))


@pytest.mark.parametrize(
    "media_type, schema, format",
    [
        ("application/vnd.a+json; v=2", "{}", "json"),
        ("application/json", "{type: string, format: binary}", "binary"),
        ("*/*", "{type: object}", "json"),
        ("*/*", "{type: string}", "text"),
        ("*/*", "{}", "binary"),
        ("application/atom+xml", "{properties: {a: {}}}", "xml"),
        ("application/xml", "{type: string}", "text"),
        ("image/svg+xml", "{}", "binary"),
        ("text/csv", "{type: string}", "text"),
        ("application/yaml", "{}", "text"),
        ("application/pdf", "{type: string}", "binary"),
        ("application/x-ndjson", "{}", "json-lines"),
        ("text/event-stream", "{}", "events"),
    ],
)
def test_formats(described, media_type, schema, format):
    content = f"{{'{media_type}': {{schema: {schema}}}}}"
    api, _ = described(
        f"paths: {{/a: {{get: {{responses: {{'200': {{content: {content}}}}}}}}}}}"
    )
    assert api.operations[0].results[0].format == format


def test_json_is_preferred_and_inline_types_are_shared(described):
    api, _ = described("""
        paths:
          /a:
            put:
              operationId: putA
              requestBody:
                content:
                  application/xml: &same {schema: {properties: {a: {}}}}
                  application/*+json: *same
                  application/json: *same
              responses:
                "200": {content: {application/json: *same}}
                "404": {$ref: "#/components/responses/NotFound"}
                "409": {content: {application/json: *same}}
        components:
          responses: {NotFound: {content: {application/json: *same}}}
        """)
    assert [content.media_type for content in api.operations[0].body.contents] == [
        "application/json",
        "application/*+json",
        "application/xml",
    ]
    assert sorted(api.definitions) == [
        "NotFoundResponse",
        "PutA409Error",
        "PutARequest",
        "PutAResponse",
    ]


SCHEMES = {
    "appKey": "{type: apiKey, in: header, name: A}",
    "userKey": "{type: apiKey, in: query, name: b}",
    "jwt": "{type: http, scheme: Bearer}",
    "admin": "{type: http, scheme: bearer}",
    "login": "{type: http, scheme: basic}",
    "web": "{type: oauth2, flows: {implicit: {authorizationUrl: /a, scopes: {}}}}",
    "app": "{type: oauth2, flows: {password: {tokenUrl: /t, scopes: {}}}}",
}


@pytest.mark.parametrize(
    "schemes, keywords",
    [
        ("appKey", "api_key"),
        ("appKey userKey", "app_key user_key"),
        ("jwt web", "token"),
        ("jwt admin web", "jwt admin token"),
        (
            "login app",
            "login_username login_password token client_id client_secret token_url scope app_username app_password",
        ),
    ],
)
def test_credential_keywords(described, schemes, keywords):
    declared = ", ".join(f"{name}: {SCHEMES[name]}" for name in schemes.split())
    api, _ = described(f"components: {{securitySchemes: {{{declared}}}}}")
    found = dict.fromkeys(k for scheme in api.schemes for k in scheme.keywords.values())
    assert list(found) == keywords.split()


def test_each_operation_has_its_own_security(described):
    api, _ = described(f"""
        security: [{{jwt: []}}]
        paths:
          /a: {{get: {{}}, put: {{security: []}}, post: {{security: [{{jwt: [], appKey: []}}, {{}}]}}}}
        components: {{securitySchemes: {{jwt: {SCHEMES["jwt"]}, appKey: {SCHEMES["appKey"]}}}}}
        """)
    assert [o.security for o in api.operations] == [
        (("jwt",),),
        (),
        (("jwt", "appKey"), ()),
    ]


def test_paging_that_names_nothing_is_refused_with_all_its_faults(described):
    with pytest.raises(InputError) as caught:
        described("""
            paths:
              /a:
                get:
                  parameters: [{name: offset, in: query, schema: {type: integer}}]
                  x-wirewright-paging: {style: offset, parameter: ofset, items: name, more: hasMor}
                  responses:
                    "200":
                      content:
                        application/json:
                          schema: {properties: {name: {type: string}, hasMore: {}}}
            """)
    more, items, parameter = (each.hint for each in caught.value.diagnostics)
    assert (more, parameter) == ("Did you mean hasMore?", "Did you mean offset?")
    assert items.startswith("Set `items` to the path of the list")
    assert all(fault.position for fault in caught.value.diagnostics)


@pytest.mark.parametrize(
    "content", ["{json: {schema: {}}}", "{application/json: {}, examples: {}}"]
)
def test_a_key_that_is_no_media_type_is_never_sent(described, content):
    api, [warning] = described(
        f"paths: {{/a: {{put: {{requestBody: {{content: {content}}}}}}}}}"
    )
    [only] = api.operations[0].body.contents
    assert only.media_type == "application/json"
    assert "not a media type" in warning.message


def test_swagger_may_log_in_with_a_header_parameter(tmp_path):
    path = tmp_path / "api.yaml"
    path.write_text(
        'swagger: "2.0"\ninfo: {title: T, version: "1"}\n'
        "paths: {/a: {get: {parameters: [{name: Authorization, in: header, type: string}]}}}",
        encoding="utf-8",
    )
    api, _ = api_of(path)
    assert [one.name for one in api.operations[0].parameters] == ["authorization"]
