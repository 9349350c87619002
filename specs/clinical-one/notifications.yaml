# Notifications (ec-notifications-svc). openapi.yaml gives each path item its URL.
paths:
  notificationlog:
    post:
      operationId: createLog
      tags: [Notifications]
      summary: Log a notification, and send it now or at a set time.
      description: >-
        Keys in the subject and body are replaced in each reader's language. A notification can
        carry an attachment, go to a list of email addresses, and be limited to sites or depots.
      x-wirewright-evidence:
        basis: sibling page
        note: The path parameters are described in an older edition of the page.
      x-wirewright-retry:
        safe: false
        check: >-
          Look at the study's notifications, or ask a recipient, to see whether the message went
          out or was scheduled.
      x-wirewright-envelope:
        schema: {$ref: "#/components/schemas/NotificationEnvelope"}
        result: result
        error: errorData
        status: status
        success: [success]
      parameters:
        - $ref: common.yaml#/components/parameters/StudyId
        - $ref: common.yaml#/components/parameters/Mode
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NotificationLog"}
            examples:
              email:
                summary: An email sent at once
                externalValue: examples/notification-request.json
              localized:
                summary: A scheduled message in each reader's language
                externalValue: examples/notification-request-localized.json
      responses:
        "202":
          description: The notification was accepted. The body is its log record.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NotificationLog"}
              examples:
                logged: {summary: The log record, externalValue: examples/notification-202.json}
        "200":
          description: The same as 202.
          x-wirewright-evidence: {basis: sibling page, note: The status in an older edition.}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NotificationLog"}
              examples:
                logged: {summary: The log record, externalValue: examples/notification-202.json}
        "400":
          description: The request is not valid.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NotificationEnvelope"}
              examples:
                badAddress: {summary: A bad address, externalValue: examples/notification-400.json}
        "401": {$ref: "common.yaml#/components/responses/Unauthenticated"}
        "403": {$ref: "common.yaml#/components/responses/Forbidden"}
        "429": {$ref: "common.yaml#/components/responses/Throttled"}
        "500":
          description: The server failed.
          x-wirewright-evidence:
            - {basis: sibling page, note: An older edition of v5.0 lists this status.}
            - {basis: inferred, note: The body is taken to be the same envelope as for 400.}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NotificationEnvelope"}
              examples:
                fault: {summary: A server error, externalValue: examples/notification-500.json}

components:
  schemas:
    NotificationLog:
      type: object
      description: A notification, as it is sent and as it is logged.
      required: [approvalFlag, category, createdBy, entityType, immediateFlag, priority,
        serviceName]
      x-wirewright-evidence:
        - basis: sibling page
          note: >-
            Names, types and required markers are from a third party's copy of an older edition,
            whose fields line up one for one with the page's, limits included.
        - basis: inferred
          note: >-
            Any optional member may be null. The page shows null only for the three fields of the
            attachment's link.
      properties:
        approvalFlag:
          type: string
          enum: ["Y", "N"]
          description: Whether it needs approval. Upper case, unlike the other flags.
        attachment:
          type: [string, "null"]
          description: A file's content, already encoded as base64.
          x-wirewright-sensitive: true
        attachmentProviderVersion:
          type: [string, "null"]
          description: The API version of the link's provider.
        attachmentUrl:
          type: [string, "null"]
          description: A link to a file that is not embedded.
          x-wirewright-sensitive: true
        attachmentUrlProvider: {type: [string, "null"], description: Who provides that link.}
        category:
          type: string
          description: >-
            What it is about, such as Shipment Failure, Site state Change or Report Generation.
        comment:
          type: [string, "null"]
          maxLength: 2048
          description: A remark on the record.
          x-wirewright-sensitive: true
        createdBy:
          type: string
          description: The person or program that raised it.
          x-wirewright-sensitive: true
        createdDate: {type: [string, "null"], format: date-time, description: When it was raised.}
        emailAddressList:
          type: [string, "null"]
          maxLength: 4000
          description: Email addresses, joined by commas.
          x-wirewright-sensitive: true
        emailOnlyFlag:
          type: [string, "null"]
          enum: ["y", "n", null]
          description: Whether to send the email alone, with nothing in the application.
        entityId:
          $ref: "common.yaml#/components/schemas/HexIdOrNull"
          description: The ID of the thing it concerns.
        entityType:
          type: string
          description: The kind of that thing, such as Study, Site or Subject.
        id: {$ref: "common.yaml#/components/schemas/HexIdOrNull", description: The log record's ID.}
        immediateFlag: {type: string, enum: ["y", "n"], description: Whether to process it at once.}
        messageDescription:
          type: [string, "null"]
          maxLength: 32767
          description: The text of the message.
          x-wirewright-sensitive: true
        messageLanguageSupported:
          anyOf: [{$ref: "#/components/schemas/LocalizedMessage"}, {type: "null"}]
          description: A subject and body to put into each reader's language.
          x-wirewright-sensitive: true
        messageSubject:
          type: [string, "null"]
          maxLength: 1024
          description: The subject line.
          x-wirewright-sensitive: true
        notificationDatetime:
          type: [string, "null"]
          format: date-time
          description: When it was sent, or is due to be.
        objectVersionNumber:
          type: [number, "null"]
          description: The record's version, which guards against concurrent changes.
        operationType: {type: [string, "null"], description: "CREATED, MODIFIED or REMOVED."}
        priority:
          type: string
          enum: [LOW, HIGH, "0", "1"]
          description: How urgent it is. The page does not say what the digits mean.
        privilege:
          type: [string, "null"]
          description: >-
            The right that goes with it, such as SiteStatusChangeNotification or ReportNotification.
        reason:
          type: [string, "null"]
          maxLength: 255
          description: Why it was raised.
          x-wirewright-sensitive: true
        serviceName:
          type: string
          enum: [dc, ors, reporting, ruledesigner, sites]
          description: The service it comes from.
        softwareVersionNumber:
          type: [number, "null"]
          description: The software version that made the record.
        targetList:
          type: [array, "null"]
          items: {$ref: "#/components/schemas/NotificationTarget"}
          description: The sites or depots it is for.
        userId: {$ref: "common.yaml#/components/schemas/HexIdOrNull", description: The user's ID.}
        userList:
          type: [string, "null"]
          maxLength: 4000
          description: The recipients' user IDs, joined by commas.
          x-wirewright-sensitive: true
        versionEnd:
          type: [string, "null"]
          format: date-time
          description: When this version stops applying.
        versionStart:
          type: [string, "null"]
          format: date-time
          description: When this version took effect.

    LocalizedMessage:
      type: object
      description: A message written with keys to be replaced (`MessageLanguageSupportedDto`).
      x-wirewright-evidence:
        basis: inferred
        note: >-
          Both names are guessed from the names of their types and from the page's prose, so other
          names are accepted too.
      additionalProperties: true
      properties:
        body: {$ref: "#/components/schemas/MessageBody", description: The body's template.}
        subject: {$ref: "#/components/schemas/MessageSubject", description: The subject line's key.}

    MessageBody:
      type: object
      description: An HTML template and what to put into it (`BodyDto`).
      # Open, so that the template can go under another name if the guess below is wrong.
      additionalProperties: true
      properties:
        anchors:
          type: array
          items: {$ref: "#/components/schemas/MessageAnchor"}
          description: The template's keys, each with its values.
        htmlContent:
          type: string
          description: HTML in which keys stand for text.
          x-wirewright-sensitive: true
          x-wirewright-evidence:
            basis: inferred
            note: A weak guess at the name; `html` or `content` would fit the page as well.

    MessageSubject:
      type: object
      description: The key of a subject line, and its values (`SubjectDto`).
      properties:
        anchorKey:
          type: string
          description: >-
            A key, unique in the message. The page's examples are `NTF_ORS_` followed by
            DEPOT_LOW_KIT, BODY_STUDY_NAME, BODY_STUDY_ID, BODY_STUDY_MODE, MODE_ACTIVE, MODE_TEST,
            MODE_TRAINING, NEW_SHIPMENT_DEPOT_ID, NEW_SHIPMENT_DEPOT_NAME, DEPOT_ADDRESS,
            DATE_ALERT_RAISED, KIT_TYPE_ID, KIT_TYPE_DESCRIPTION or CURRENT_INVENTORY_AVAILABLE.
        values:
          type: array
          items: {$ref: "#/components/schemas/AnchorValue"}
          description: What to fill in.

    MessageAnchor:
      type: object
      description: One key in a body, and its values (`NotificationAnchorDto`).
      # Open, as the name of the key is a guess.
      additionalProperties: true
      properties:
        anchorKey:
          type: string
          description: A key, unique in the message, such as `NTF_ORS_BODY_STUDY_NAME`.
          x-wirewright-evidence:
            basis: inferred
            note: Named after the subject line's field, which has the same description.
        values:
          type: array
          items: {$ref: "#/components/schemas/AnchorValue"}
          description: What to fill in.
          x-wirewright-evidence:
            basis: inferred
            note: The items' type follows from the order of the page's schemas.

    AnchorValue:
      type: object
      description: One value for a key (`ValueDto`).
      properties:
        key:
          type: string
          description: What identifies the value, such as `101`.
          x-wirewright-sensitive: true
        keyType: {type: string, description: "The kind of thing it identifies, such as VISIT."}
        name: {type: string, x-wirewright-sensitive: true, description: The text to show.}

    NotificationTarget:
      type: object
      description: Ties a notification to a site, a depot or the like (`NotificationLogTargetDto`).
      additionalProperties: true
      x-wirewright-evidence:
        basis: inferred
        note: No page that was read names its fields, so any are accepted.

    NotificationEnvelope:
      type: object
      description: This service's wrapper around a result or an error (`NotificationResponse`).
      x-wirewright-evidence:
        - {basis: sibling page, note: The members are named on the email template page.}
        - {basis: inferred, note: The error and the result may be null.}
      properties:
        errorData:
          anyOf: [{$ref: "common.yaml#/components/schemas/ErrorData"}, {type: "null"}]
          description: The error, on failure.
        result:
          type: [object, "null"]
          description: The result, on success.
          x-wirewright-sensitive: true
        status:
          type: string
          description: The word `success` in any letter case; anything else is a failure.
