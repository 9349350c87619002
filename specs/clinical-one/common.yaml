# What more than one service uses.
components:
  parameters:
    StudyId:
      name: studyId
      in: path
      required: true
      description: The study's ID.
      schema: {$ref: "#/components/schemas/HexId"}
      example: 7D41E0B95C2A4F6E8B13A9C04D5E72F1
    Mode:
      name: mode
      in: path
      required: true
      description: Which of the study's three modes to work in.
      schema: {$ref: "#/components/schemas/StudyMode"}
      example: test

  responses:
    Unauthenticated:
      description: The token is missing, invalid or expired.
      x-wirewright-evidence: {basis: sibling page, note: From the API's list of status codes.}
    Forbidden:
      description: The account lacks the right for this study and mode.
      x-wirewright-evidence: {basis: sibling page, note: From the API's list of status codes.}
    Throttled:
      description: Too many calls. Wait, then try again.
      headers:
        Retry-After:
          description: How long to wait, as seconds or an HTTP date.
          schema: {type: string}
          example: "1"
      x-wirewright-evidence:
        - basis: sibling page
          note: >-
            From the notes to releases 26.2 and 26.3. They claim to cover every service, but do not
            list Data Capture, which serves the code view.
        - basis: inferred
          note: The notes promise a time to retry at, without naming the header.

  schemas:
    HexId:
      type: string
      description: An ID of 32 upper-case hexadecimal digits, with no hyphens.
      pattern: ^[0-9A-F]{32}$
      maxLength: 32
      examples: [7D41E0B95C2A4F6E8B13A9C04D5E72F1]

    HexIdOrNull:
      type: [string, "null"]
      description: An ID of 32 upper-case hexadecimal digits, or null.
      pattern: ^[0-9A-F]{32}$
      maxLength: 32
      examples: [7D41E0B95C2A4F6E8B13A9C04D5E72F1]

    StudyMode:
      type: string
      description: A study's mode. Rights are granted for each mode separately.
      enum: [test, active, training]

    ErrorData:
      type: object
      description: Why a request failed.
      x-wirewright-evidence:
        - basis: sibling page
          note: >-
            The Data Hub page shows these names in an example. For the other three services they
            come from pages of related operations.
        - basis: inferred
          note: Any member may be null.
      properties:
        details:
          type: [object, string, "null"]
          description: More on the cause, such as the invalid field or a stack trace.
        errorCode:
          type: [string, "null"]
          description: The kind of error, such as `VALIDATION_ERROR`.
        errorMessage: {type: [string, "null"], description: The explanation for a person to read.}
