"""A document with a little of everything, to edit and compare with itself."""

DEPOT = """\
openapi: 3.1.0
info: {title: Depot, version: 1.4.2}
servers: [{url: "https://depot.example/v1"}]
security: [{key: []}]
paths:
  /sites/{site}/kits/{id}:
    get:
      operationId: getKit
      summary: Read a kit.
      tags: [kits]
      parameters:
        - {name: site, in: path, required: true, schema: {type: string}}
        - {name: id, in: path, required: true, schema: {type: integer}}
        - {name: fullDetail, in: query, schema: {type: boolean}}
      responses:
        "200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Kit"}}}}
        "404": {description: none, content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}}
  /kits:
    get:
      operationId: listKits
      tags: [kits]
      x-wirewright-paging: {style: offset, parameter: offset, items: data}
      parameters: [{name: offset, in: query, schema: {type: integer}}]
      responses:
        "200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Page"}}}}
  /rows:
    post:
      operationId: queryRows
      x-wirewright-retry: {safe: true}
      x-wirewright-paging: {style: page, parameter: page, items: rows}
      x-wirewright-table:
        name: Site
        header: columns
        select: select
        columns: [{name: SITE_ID, type: integer}, {name: ARM, type: text, sensitive: true}]
      parameters: [{name: page, in: query, schema: {type: integer}}]
      requestBody:
        content: {application/json: {schema: {properties: {select: {type: array, items: {type: string}}}}}}
      responses:
        "200":
          description: ok
          content:
            application/json:
              schema:
                properties:
                  columns: {type: array, items: {type: string}}
                  rows: {type: array, items: {type: array, items: {type: string}}}
  /label:
    get:
      operationId: getLabel
      responses: {"200": {description: ok, content: {application/pdf: {}}}}
  /orders:
    post:
      operationId: placeOrder
      tags: [orders]
      requestBody:
        required: false
        content:
          application/json: {schema: {$ref: "#/components/schemas/Order"}}
          application/xml: {schema: {$ref: "#/components/schemas/Order"}}
      responses: {"204": {description: placed}}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}
  schemas:
    Kit:
      required: [label]
      properties:
        label: {type: string}
        doses: {type: integer, maximum: 9}
        state: {$ref: "#/components/schemas/State"}
        parts: {type: array, items: {$ref: "#/components/schemas/Kit"}}
        place: {$ref: "#/components/schemas/Place"}
        drug: {$ref: "#/components/schemas/Drug"}
        notes: {$ref: "#/components/schemas/Tree"}
        extra: {}
    State: {type: string, enum: [new, used]}
    Tree: {oneOf: [{type: boolean}, {type: array, items: {$ref: "#/components/schemas/Tree"}}]}
    Page: {properties: {data: {type: array, items: {$ref: "#/components/schemas/Kit"}}}}
    Fault: {properties: {code: {type: integer}}}
    Drug:
      required: [form]
      discriminator: {propertyName: form}
      properties: {form: {type: string}, strength: {type: number}}
    Pill: {allOf: [{$ref: "#/components/schemas/Drug"}, {properties: {scored: {type: boolean}}}]}
    Place:
      properties:
        city: {type: string, maxLength: 30}
        stamp: {type: string, readOnly: true, maxLength: 31}
        pin: {type: string, writeOnly: true, maxLength: 32}
    Stamped: {properties: {by: {type: string, maxLength: 33}}}
    Order:
      allOf: [{$ref: "#/components/schemas/Stamped"}]
      additionalProperties: true
      required: [depot, schema]
      properties:
        depot: {type: string, maxLength: 40, pattern: "^[A-Z]"}
        schema: {type: string, enum: [v1]}
        shipSpeed: {type: string, enum: [slow, fast]}
        count: {type: integer, multipleOf: 4, minimum: 4}
        to: {$ref: "#/components/schemas/Place"}
    Spare: {properties: {size: {type: integer}}}
"""


def edited(*replacements):
    """The document, with each text replaced by the one after it."""
    text = DEPOT
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text
