# The query and the response that all of Data Hub's datasets share.
components:
  schemas:
    DatasetQuery:
      type: object
      description: What to read. Column names may be in any letter case.
      required: [selectColumns]
      properties:
        selectColumns: {type: array, minItems: 1, items: {type: string},
          description: "The columns to return, in order."}
        whereColumns: {type: array, items: {$ref: "#/components/schemas/QueryPredicate"},
          description: Filters. The server already filters on `STUDY_WID`.}
        orderColumns: {type: array, uniqueItems: true,
          items: {$ref: "#/components/schemas/QueryOrder"},
          description: "Sort keys, each column at most once. Keep them the same on every page."}

    QueryPredicate:
      type: object
      description: A filter on one column.
      required: [columnName, operator, value]
      properties:
        columnName: {type: string, description: The column to test.}
        operator:
          type: string
          description: How to compare the column with the values.
          enum: [">", "<", "=", ">=", "<=", "<>", "!=", IN, NOT IN, BETWEEN, NOT BETWEEN, LIKE,
            NOT LIKE, IS, IS NOT]
        value:
          type: array
          minItems: 1
          items: {type: string}
          description: >-
            Text that the server reads as the column's type. `IN` and `NOT IN` take one or more,
            `BETWEEN` and `NOT BETWEEN` two, `IS` and `IS NOT` just `NULL`, and the others one.
          x-wirewright-sensitive: true
          x-wirewright-evidence: {basis: inferred, note: Required because every operator needs one.}

    QueryOrder:
      type: object
      description: A sort key.
      required: [columnName]
      properties:
        columnName: {type: string, description: The column to sort on.}
        sortOrder: {type: string, enum: [ASC, DESC], description: Ascending if left out.}

    DatasetPage:
      type: object
      description: One page of a dataset, as a table of text.
      properties:
        columns: {type: array, items: {type: string}, description: The selection in upper case.}
        count: {type: integer, format: int32, description: How many rows this page has.}
        data: {type: array, items: {type: array, items: {type: [string, "null"]}},
          x-wirewright-sensitive: true, description: Rows of text that line up with `columns`.}
        hasMore: {type: string,
          description: "The text `true` if more rows follow, or else `false`. Not a boolean."}
        limit: {type: integer, format: int32, description: The page size; 0 if not paginated.}
        offset: {type: integer, format: int32, description: Rows skipped; 0 if not paginated.}
        totalResults: {type: integer, format: int32, description: Matching rows on all pages.}

    DataHubEnvelope:
      type: object
      description: Data Hub's wrapper around a result or an error.
      properties:
        errorData: {anyOf: [{$ref: "common.yaml#/components/schemas/ErrorData"}, {type: "null"}],
          description: The error; null on success.}
        result: {type: [object, "null"], x-wirewright-sensitive: true,
          description: The result; null on failure.}
        status: {type: string, description: Either `success` or `failed`.}
        version: {type: integer, format: int32, description: The envelope's version.}

    PlatformError:
      description: A server error, either as a bare error or in an envelope.
      x-wirewright-evidence: {basis: inferred, note: The page gives this body no schema.}
      allOf:
        - $ref: "#/components/schemas/DataHubEnvelope"
        - $ref: common.yaml#/components/schemas/ErrorData
