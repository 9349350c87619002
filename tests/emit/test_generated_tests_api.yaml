openapi: 3.2.0
info: {title: Library, version: "1"}
security: [{key: [], basic: []}]
paths:
  /books/{id}:
    put:
      operationId: saveBook
      tags: [books]
      deprecated: true
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}, example: a/b}
        - {name: dryRun, in: query, schema: {type: boolean}}
        - {name: X-Trace, in: header, schema: {type: string}}
      requestBody:
        required: true
        content: &book
          application/json:
            schema: {$ref: "#/components/schemas/Book"}
            examples:
              fine: {value: {title: Tides, price: 9.5}}
              broken: {value: {title: 7}}
          application/xml:
            schema: {$ref: "#/components/schemas/Book"}
            example: <book isbn="1"><heading>Tides</heading></book>
      responses:
        "200": {description: "", content: *book}
        "404":
          description: ""
          content:
            application/problem+json:
              schema:
                properties: {errorCode: {type: integer}}
                additionalProperties: true
        5XX: {description: "", content: {text/plain: {schema: {type: string}}}}
  /styles/{dotted}/{matrix}:
    post:
      operationId: styles
      security: [{token: []}]
      parameters:
        - {name: dotted, in: path, required: true, style: label, explode: true, schema: &numbers {type: array, items: {type: integer}}}
        - {name: matrix, in: path, required: true, style: matrix, schema: *numbers}
        - {name: pipes, in: query, style: pipeDelimited, schema: *numbers}
        - {name: deep, in: query, style: deepObject, schema: &point {properties: {x: {type: integer}}}}
        - {name: json, in: query, content: {application/json: {schema: *point}}}
        - {name: since, in: query, schema: {type: string, format: date-time}}
        - {name: crumb, in: cookie, schema: {type: string}, example: a b}
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {properties: {note: {type: string, example: a b&c}, at: *point, n: *numbers}}
          multipart/form-data:
            schema: {properties: {scan: {type: string, format: binary}, at: *point}}
            encoding: {scan: {contentType: image/png}}
          image/*: {}
      responses:
        "204": {description: ""}
        "502": {description: ""}
  /cover:
    get:
      operationId: getCover
      responses: {"200": {description: "", content: {image/*: {}}}}
  /changes:
    get:
      operationId: watch
      responses:
        "200":
          description: ""
          content:
            text/event-stream: {schema: *point}
            application/jsonl: {itemSchema: *point}
  /by-cursor:
    get:
      operationId: byCursor
      x-wirewright-paging: {style: cursor, parameter: after, items: books, next: meta.next}
      parameters: [{name: after, in: query, schema: {type: string}}]
      responses: &page
        "200":
          description: ""
          content:
            application/json:
              schema:
                properties:
                  books: {type: array, items: {$ref: "#/components/schemas/Book"}}
                  meta: {properties: {next: {type: string}}}
  /by-page:
    get:
      operationId: byPage
      x-wirewright-paging: {style: page, parameter: page, items: books}
      parameters: [{name: page, in: query, schema: {type: integer}}]
      responses: *page
  /by-link:
    get:
      operationId: byLink
      x-wirewright-paging: {style: link, items: books}
      responses: *page
  /impossible:
    get:
      operationId: impossible
      parameters:
        - {name: n, in: query, required: true, schema: {type: integer, minimum: 2, maximum: 1}}
      responses: {"204": {description: ""}}
components:
  securitySchemes:
    key: {type: apiKey, in: query, name: key}
    basic: {type: http, scheme: basic}
    token: {type: http, scheme: bearer}
  schemas:
    Book:
      xml: {name: book}
      required: [title]
      properties:
        isbn: {type: string, xml: {attribute: true}}
        title: {type: string, xml: {name: heading}}
        price: {type: number, format: decimal}
        writtenBy: {properties: {penName: {type: string}, born: {type: string, format: date}}}
