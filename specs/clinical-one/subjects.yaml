# Data Capture (ec-dc-svc). openapi.yaml gives each path item its URL.
paths:
  codeview:
    put:
      operationId: viewCode
      tags: [Subjects]
      summary: View a subject's treatment code, which is an audited unblinding.
      description: >-
        This unblinds the caller. Every call enters the audit trail with the caller's role, so give
        a reason. Unlike a code break, it never withdraws the subject. Needs the right
        `DataCaptureCodeViewPost`.


        Oracle's page lists no treatment in the response. That it comes in `codeBreak` is our guess,
        and with the page's own fields that is null. Do not rely on this call in an emergency until
        you have seen it work in `test` mode. Oracle's other code-view and code-break operations,
        `POST /ec-ors-svc/rest/v3.0/studies/{studyId}/{mode}/subjects/{srcSubjectId}/codeview` and
        `.../codebreak`, do list treatment arms. This SDK has no methods for them.
      x-wirewright-evidence:
        basis: sibling page
        note: The contrast with a code break is from the pages of v2.0 and of the code break.
      x-wirewright-retry:
        safe: false
        check: >-
          Look in the subject's audit trail to see whether the code view was recorded. Another call
          would be recorded as another unblinding.
      x-wirewright-envelope:
        schema: {$ref: "#/components/schemas/SubjectEnvelope"}
        result: result
        error: errorData
        status: status
        success: [success]
      parameters:
        - $ref: common.yaml#/components/parameters/StudyId
        - $ref: common.yaml#/components/parameters/Mode
        - name: subjectId
          in: path
          required: true
          description: The subject's ID.
          schema: {$ref: "common.yaml#/components/schemas/HexId"}
          example: E5720C9A4B8F41D3A6C25F09B7E1D384
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CodeViewRequest"}
            examples:
              adverseEvent:
                summary: After a serious adverse event
                externalValue: examples/code-view-request.json
      responses:
        "200":
          description: The subject's record. Treat any field that is not declared as unblinding.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Subject"}
              examples:
                asOnThePage:
                  summary: A randomized subject, with only the fields that the page lists
                  externalValue: examples/code-view-200.json
                revealed:
                  summary: The same with `codeBreak`, which is our guess
                  externalValue: examples/code-view-200-guess.json
        "400":
          description: The request is not valid.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SubjectEnvelope"}
              examples:
                notRandomized:
                  summary: Nothing to reveal
                  externalValue: examples/code-view-400.json
        "401": {$ref: "common.yaml#/components/responses/Unauthenticated"}
        "403": {$ref: "common.yaml#/components/responses/Forbidden"}
        "429": {$ref: "common.yaml#/components/responses/Throttled"}

components:
  schemas:
    CodeViewRequest:
      type: object
      description: Why and when the code is viewed.
      x-wirewright-evidence:
        basis: sibling page
        note: >-
          The names and limits are from another edition of the page. The edition that we transcribed
          only speaks of a reason, a comment and a timestamp.
      properties:
        comment:
          type: string
          maxLength: 2048
          description: Anything to add to the reason.
          x-wirewright-sensitive: true
        reason:
          type: string
          maxLength: 255
          description: The justification, for the audit trail. Optional, but expected.
          x-wirewright-sensitive: true
        sourceTimeStamp:
          type: string
          format: date-time
          description: When the request was made, in UTC.

    Subject:
      type: object
      description: A trial participant (`SubjectDto_30`).
      required: [state, studyVersion, subjectNumber]
      x-wirewright-evidence:
        - basis: sibling page
          note: >-
            Names, types and required markers are those of the visit page's subject, whose fields
            have the same descriptions.
        - basis: inferred
          note: Optional members, other than the three main IDs, may be null.
      properties:
        codeBreak:
          type: [string, "null"]
          description: >-
            Our guess at where the treatment arm and kits are, if anywhere. Null does not mean that
            the subject has no treatment: use Oracle's code view in `ec-ors-svc`, which lists arms.
          x-wirewright-sensitive: true
          x-wirewright-evidence:
            basis: inferred
            note: >-
              The page lists no treatment field. Older, related schemas have this one; one page says
              it holds the arm and kits, and another calls it a note.
        comment:
          type: [string, "null"]
          maxLength: 2048
          description: A remark on the last change.
          x-wirewright-sensitive: true
        description:
          type: [string, "null"]
          maxLength: 500
          description: Notes on the subject.
          x-wirewright-sensitive: true
        dob:
          type: [string, "null"]
          format: date-time
          description: When the subject was born.
          x-wirewright-sensitive: true
        enrollmentFailure:
          type: [string, "null"]
          maxLength: 255
          description: Why enrollment failed.
          x-wirewright-sensitive: true
        enrollmentOverride:
          type: [string, "null"]
          maxLength: 255
          description: A note that enrollment was overridden.
          x-wirewright-sensitive: true
        eventType:
          type: [string, "null"]
          description: >-
            New, Screened, Randomized, Withdrawn, Undo_Withdrawn, Randomization_Replaced,
            Transferred, Screen_Failed or Undo_Randomization.
        gender:
          type: [string, "null"]
          description: >-
            May be JSON text. The page's limit of 10 characters is not applied, as its own example
            is longer.
          x-wirewright-sensitive: true
        id: {$ref: "common.yaml#/components/schemas/HexId", description: The subject's ID.}
        informedConsentDate:
          type: [string, "null"]
          format: date-time
          description: When the subject consented.
          x-wirewright-sensitive: true
        objectVersionNumber: {type: [number, "null"], description: The record's version number.}
        reason:
          type: [string, "null"]
          maxLength: 255
          description: Why the last change was made.
          x-wirewright-sensitive: true
        screeningDate:
          type: [string, "null"]
          format: date-time
          description: When the subject was screened.
          x-wirewright-sensitive: true
        screeningFailure:
          type: [string, "null"]
          maxLength: 255
          description: Why screening failed.
          x-wirewright-sensitive: true
        siteId: {$ref: "common.yaml#/components/schemas/HexId", description: The site's ID.}
        sourceTimeStamp:
          type: [string, "null"]
          format: date-time
          description: When the record was changed or imported.
          x-wirewright-evidence:
            basis: inferred
            note: The name fits the field's place in the alphabet, and is the request's own.
        state:
          type: string
          maxLength: 100
          description: >-
            New, Active, Screening_Initiated, Screen_Failed, Withdrawn, Auto_Screen_Failed, Complete
            or Enrolled.
        stateDate:
          type: [string, "null"]
          format: date-time
          description: When that state began.
          x-wirewright-sensitive: true
        studyId: {$ref: "common.yaml#/components/schemas/HexId", description: The study's ID.}
        studyVersion: {type: string, description: The version of the study's design.}
        subjectNumber:
          type: string
          maxLength: 500
          description: The subject's number in the study.
          x-wirewright-sensitive: true
        subjectTransferId:
          $ref: "common.yaml#/components/schemas/HexIdOrNull"
          description: The ID of the subject's transfer, if any.
        versionStart:
          type: [string, "null"]
          format: date-time
          description: When this version took effect.

    SubjectEnvelope:
      type: object
      description: This service's wrapper around a result or an error (`DcsResponse`).
      x-wirewright-evidence:
        - {basis: sibling page, note: The members are named on the page of v1.}
        - {basis: inferred, note: The error and the result may be null.}
      properties:
        errorData:
          anyOf: [{$ref: "common.yaml#/components/schemas/ErrorData"}, {type: "null"}]
          description: The error, on failure.
        result:
          type: [object, "null"]
          description: The result, on success.
          x-wirewright-sensitive: true
        status: {type: string, description: How the request ended.}
        version: {type: integer, format: int32, description: Probably the envelope's version.}
