# What more than one service uses.
components:
  headers:
    Location:
      description: Where the new record can be read. Whether the URL is absolute is unknown.
      schema: {type: string}

  requestBodies:
    NewStatus:
      description: The new status.
      required: true
      content:
        text/plain:
          schema: {$ref: "#/components/schemas/EntityStatus"}
          examples: {inactive: {summary: Deactivate, externalValue: examples/status.txt}}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The server also takes SUSPENDED, as another word for INACTIVE.

  responses:
    Status:
      description: The status that the record now has.
      content:
        text/plain:
          schema: {$ref: "#/components/schemas/EntityStatus"}
          examples: {inactive: {summary: Deactivated, externalValue: examples/status.txt}}
    BadRequest:
      description: >-
        The request is malformed: XML that breaks the XSD, or an update whose body has another id
        or role type than its URL.
      content:
        text/plain:
          schema: {type: string}
          examples:
            invalid: {summary: Invalid body, externalValue: examples/error-bad-request.txt}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page lists this status without its causes.
    ServerError:
      description: >-
        The server failed. Also returned when a business rule is broken, JSON lacks required data,
        or a search has no filter.
      content:
        text/plain:
          schema: {type: string}
          examples: {failed: {summary: Server error, externalValue: examples/error-server.txt}}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page gives only server errors as a cause.
    OrganizationNotFound:
      description: There is no such organization.
      content:
        text/plain:
          schema: {type: string}
          examples:
            missing: {summary: Unknown id, externalValue: examples/error-no-organization.txt}

  schemas:
    Entity:
      type: object
      description: A stored record.
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        id:
          type: [integer, "null"]
          format: int64
          description: Given by the server. Omit it on a create; on an update it must match the URL.

    EntityWithStatus:
      description: A stored record that has a status.
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "#/components/schemas/Entity"
        - type: object
          required: [status]
          properties:
            status: {$ref: "#/components/schemas/EntityStatus", description: The record's status.}

    EntityStatus:
      type: string
      description: >-
        A record's lifecycle status. PENDING can become ACTIVE; ACTIVE and INACTIVE can swap; any
        status can become NULLIFIED, which is final. Setting the same status again is allowed.
      enum: [PENDING, ACTIVE, NULLIFIED, INACTIVE]
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows neither NULLIFIED nor the permitted transitions.

    Address:
      type: object
      description: A postal address.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit or rule.
      required: [line1, city, country]
      properties:
        line1: {type: string, minLength: 1, maxLength: 254, description: The street and number.}
        line2:
          type: [string, "null"]
          minLength: 1
          maxLength: 254
          description: A suite, floor or department.
        city: {type: string, minLength: 1, maxLength: 50, description: The city or town.}
        stateOrProvince:
          type: [string, "null"]
          minLength: 1
          maxLength: 50
          description: Where the server has a country's states on file, the code of one of them.
        country: {$ref: "codes.yaml#/components/schemas/Country", description: The country.}
        postalcode:
          type: [string, "null"]
          minLength: 1
          maxLength: 20
          description: Required in the United States, Canada and Australia.

    Contact:
      type: object
      description: One way to reach a person or an organization.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit or rule.
      required: [value, type]
      properties:
        value:
          type: string
          description: >-
            The address or number. An email address or URL has at most 254 characters, and a phone
            number 30. An email must end in a dot and 2 to 4 letters. In the US and Canada, write
            a phone, fax or TTY number as 517-555-0142 or 517-555-0142x12.
          x-wirewright-xml-text: true
        type:
          $ref: "#/components/schemas/ContactType"
          description: What the value is.
          xml: {attribute: true}

    ContactType:
      type: string
      description: A kind of contact detail.
      enum: [EMAIL, PHONE, FAX, TTY, URL]
