import importlib

import pytest

DEPOT = """
components:
  securitySchemes:
    login: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}
security: [{login: []}]
paths:
  /kits:
    get:
      operationId: listKits
      tags: [kits]
      x-wirewright-paging: {style: offset, parameter: offset, size: limit}
      parameters:
        - {name: offset, in: query, schema: {type: integer}}
        - {name: limit, in: query, schema: {type: integer}}
        - {name: packedOn, in: query, schema: {type: string, format: date}}
      responses:
        "200": {description: "", content: {application/json: {schema: {type: array, items: ref(Kit)}}}}
    post:
      operationId: addKit
      tags: [kits]
      requestBody: &kit {content: {application/json: {schema: ref(Kit)}, application/xml: {schema: ref(Kit)}}}
      responses:
        "201": {description: "", <<: *kit}
        "409": {description: "", content: {application/json: {schema: ref(Problem)}}}
  /kits/{id}:
    parameters: [&id {name: id, in: path, required: true, schema: {type: integer}}]
    get: {operationId: kits_getKit, tags: [kits], responses: {"200": {description: "", <<: *kit}}}
    delete: {operationId: destroyKit, tags: [kits], responses: {"204": {description: ""}}}
  /kits/{id}/photo:
    parameters: [*id]
    get:
      operationId: getPhoto
      tags: [kits]
      responses: {"200": {description: "", content: {image/png: {}}}}
    put:
      operationId: putPhoto
      tags: [kits]
      requestBody:
        content:
          multipart/form-data:
            schema: {properties: {caption: {type: string}, photo: {type: string, format: binary}}}
      responses: {"204": {description: ""}}
  /arrivals:
    get:
      operationId: followArrivals
      responses: {"200": {description: "", content: {application/jsonl: {schema: ref(Kit)}}}}
"""
SCHEMAS = """
Kit:
  type: object
  required: [lotNumber]
  properties:
    id: {type: integer, readOnly: true}
    lotNumber: {type: string, maxLength: 8}
    doses: {type: integer}
Problem:
  type: object
  properties: {code: {type: integer}, message: {type: string}}
"""


@pytest.fixture(scope="session")
def depot(make_sdk):
    return make_sdk(DEPOT, schemas=SCHEMAS)


@pytest.fixture(scope="session")
def testing(depot):
    return importlib.import_module(f"{depot.__name__}.testing")


@pytest.fixture
def api(testing):
    return testing.FakeApi()


@pytest.fixture
def client(api):
    with api.client() as client:
        yield client
