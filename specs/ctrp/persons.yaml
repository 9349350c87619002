# The Person service, at /person-rest-service. Its role types are in roles.yaml.
paths:
  /person:
    post:
      operationId: createPerson
      tags: [persons]
      summary: Register a person.
      x-wirewright-retry:
        safe: false
        check: Search persons by name and email to see whether the person was registered.
      requestBody:
        description: The person, without an id.
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Person"}
            examples: {person: {summary: A new person, externalValue: examples/person-new.json}}
          application/xml:
            schema: {$ref: "#/components/schemas/Person"}
            examples: {person: {summary: A new person, externalValue: examples/person-new.xml}}
      responses:
        "201":
          description: The person, with a new id.
          headers: {Location: {$ref: "common.yaml#/components/headers/Location"}}
          x-wirewright-evidence: {basis: 2017 server source, note: The Location header.}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Person"}
              examples: {person: {summary: Registered, externalValue: examples/person-created.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/Person"}
              examples: {person: {summary: Registered, externalValue: examples/person-created.xml}}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /person/{id}:
    parameters: [$ref: "#/components/parameters/PersonId"]
    get:
      operationId: getPerson
      tags: [persons]
      summary: Read a person.
      responses:
        "200": {$ref: "#/components/responses/Person"}
        "404": {$ref: "#/components/responses/PersonNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}
    put:
      operationId: updatePerson
      tags: [persons]
      summary: Replace a person's details.
      requestBody:
        description: The whole person, as it should be stored.
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Person"}
            examples: {person: {summary: New details, externalValue: examples/person-update.json}}
          application/xml:
            schema: {$ref: "#/components/schemas/Person"}
            examples: {person: {summary: New details, externalValue: examples/person-update.xml}}
      responses:
        "200": {$ref: "#/components/responses/Person"}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/PersonNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /person/{id}/status:
    parameters: [$ref: "#/components/parameters/PersonId"]
    put:
      operationId: changePersonStatus
      tags: [persons]
      summary: Change a person's status.
      requestBody: {$ref: "common.yaml#/components/requestBodies/NewStatus"}
      responses:
        "200": {$ref: "common.yaml#/components/responses/Status"}
        "404": {$ref: "#/components/responses/PersonNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /person/ctep/{id}:
    get:
      operationId: getPersonsByCTEPId
      tags: [persons]
      summary: List the people who have a CTEP id.
      parameters:
        - {name: id, in: path, required: true, description: The CTEP id., schema: {type: string},
           example: "590142"}
      responses:
        "200":
          description: One or more people.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PersonList"}
              examples: {people: {summary: One match, externalValue: examples/person-list.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/PersonList"}
              examples: {people: {summary: One match, externalValue: examples/person-list.xml}}
        "404": {$ref: "#/components/responses/PersonNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /persons:
    get:
      operationId: searchPersons
      tags: [persons]
      summary: Search for people.
      description: >-
        Give at least one filter; a false flag is not one. A match meets them all, in any letter
        case. Matches come in order of id.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page lists no parameter or search rule.
      x-wirewright-paging: {style: offset, parameter: offset, size: limit, default-size: 100}
      parameters:
        - $ref: "search.yaml#/components/parameters/Offset"
        - $ref: "search.yaml#/components/parameters/Limit"
        - $ref: "search.yaml#/components/parameters/CtepIdFilter"
        - $ref: "search.yaml#/components/parameters/IdFilter"
        - $ref: "search.yaml#/components/parameters/StatusFilter"
        - $ref: "search.yaml#/components/parameters/Line1Filter"
        - $ref: "search.yaml#/components/parameters/Line2Filter"
        - $ref: "search.yaml#/components/parameters/CityFilter"
        - $ref: "search.yaml#/components/parameters/StateFilter"
        - $ref: "search.yaml#/components/parameters/CountryFilter"
        - $ref: "search.yaml#/components/parameters/PostalCodeFilter"
        - name: firstName
          in: query
          description: Part of the first name.
          schema: {type: string, minLength: 1, maxLength: 50}
          example: Mar
        - name: lastName
          in: query
          description: Part of the last name.
          schema: {type: string, minLength: 1, maxLength: 50}
          example: Quill
        - name: email
          in: query
          description: Part of an email address.
          schema: {type: string, minLength: 1, maxLength: 254}
          example: example.org
        - name: affiliation
          in: query
          description: Part of the name of an organization where the person has a role.
          schema: {type: string, minLength: 1, maxLength: 160}
          example: Heron Lake
        - name: hasPendingCrsRoles
          in: query
          description: If true, only people with a pending clinical research staff role.
          schema: {type: boolean}
          example: true
        - name: hasPendingHcpRoles
          in: query
          description: If true, only people with a pending health care provider role.
          schema: {type: boolean}
          example: true
        - name: hasPendingOcRoles
          in: query
          description: If true, only people with a pending organizational contact role.
          schema: {type: boolean}
          example: true
      responses:
        "200":
          description: One page of matches, which may be empty.
          content:
            application/json:
              schema: {$ref: "search.yaml#/components/schemas/PersonSearchResultList"}
              examples:
                matches: {summary: Two matches, externalValue: examples/person-search.json}
            application/xml:
              schema: {$ref: "search.yaml#/components/schemas/PersonSearchResultList"}
              examples: {matches: {summary: Two matches, externalValue: examples/person-search.xml}}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /person/{id}/roles:
    parameters: [$ref: "#/components/parameters/PersonId"]
    get:
      operationId: getPersonRolesByPersonId
      tags: [persons]
      summary: List a person's roles.
      responses:
        "200":
          description: The roles, if any.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PersonRoleList"}
              examples: {roles: {summary: Three roles, externalValue: examples/person-roles.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/PersonRoleList"}
              examples: {roles: {summary: Three roles, externalValue: examples/person-roles.xml}}
        "404": {$ref: "#/components/responses/PersonNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role:
    post:
      operationId: createPersonRole
      tags: [persons]
      summary: Give a person a role at an organization.
      x-wirewright-retry:
        safe: false
        check: List the person's roles to see whether this one was created.
      requestBody:
        description: The role, without an id.
        required: true
        content:
          application/json:
            schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
            examples:
              provider: {summary: A provider, externalValue: examples/provider-new.json}
              staff: {summary: A staff member, externalValue: examples/staff-new.json}
              contact: {summary: A contact, externalValue: examples/contact-new.json}
          application/xml:
            schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
            examples:
              provider: {summary: A provider, externalValue: examples/provider-new.xml}
              staff: {summary: A staff member, externalValue: examples/staff-new.xml}
              contact: {summary: A contact, externalValue: examples/contact-new.xml}
      responses:
        "200": {$ref: "#/components/responses/PersonRole"}
        "201":
          description: The role, with a new id.
          headers: {Location: {$ref: "common.yaml#/components/headers/Location"}}
          x-wirewright-evidence:
            basis: 2017 server source
            note: The page says 200; the code returns 201.
          content:
            application/json:
              schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
              examples:
                provider: {summary: A provider, externalValue: examples/provider.json}
                staff: {summary: A staff member, externalValue: examples/staff.json}
                contact: {summary: A contact, externalValue: examples/contact.json}
            application/xml:
              schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
              examples:
                provider: {summary: A provider, externalValue: examples/provider.xml}
                staff: {summary: A staff member, externalValue: examples/staff.xml}
                contact: {summary: A contact, externalValue: examples/contact.xml}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role/{type}/{id}:
    parameters:
      - $ref: "#/components/parameters/PersonRoleType"
      - $ref: "#/components/parameters/PersonRoleId"
    get:
      operationId: getPersonRoleById
      tags: [persons]
      summary: Read a person's role.
      responses:
        "200": {$ref: "#/components/responses/PersonRole"}
        "404": {$ref: "#/components/responses/PersonRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}
    put:
      operationId: updatePersonRole
      tags: [persons]
      summary: Replace the details of a person's role.
      requestBody:
        description: The whole role, of the type that the URL names.
        required: true
        content:
          application/json:
            schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
            examples:
              provider: {summary: A provider, externalValue: examples/provider-update.json}
          application/xml:
            schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
            examples: {provider: {summary: A provider, externalValue: examples/provider-update.xml}}
      responses:
        "200": {$ref: "#/components/responses/PersonRole"}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/PersonRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role/{type}/{id}/status:
    parameters:
      - $ref: "#/components/parameters/PersonRoleType"
      - $ref: "#/components/parameters/PersonRoleId"
    put:
      operationId: changePersonRoleStatus
      tags: [persons]
      summary: Change the status of a person's role.
      requestBody: {$ref: "common.yaml#/components/requestBodies/NewStatus"}
      responses:
        "200": {$ref: "common.yaml#/components/responses/Status"}
        "404": {$ref: "#/components/responses/PersonRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

components:
  parameters:
    PersonId:
      {name: id, in: path, required: true, description: The person's id.,
       schema: {type: integer, format: int64}, example: 41001}
    PersonRoleId:
      {name: id, in: path, required: true, description: The role's id.,
       schema: {type: integer, format: int64}, example: 61001}
    PersonRoleType:
      {name: type, in: path, required: true, description: The role's type.,
       schema: {$ref: "#/components/schemas/PersonRoleType"}, example: HealthCareProvider}

  responses:
    Person:
      description: The person, as stored.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Person"}
          examples: {person: {summary: An active person, externalValue: examples/person.json}}
        application/xml:
          schema: {$ref: "#/components/schemas/Person"}
          examples: {person: {summary: An active person, externalValue: examples/person.xml}}
    PersonRole:
      description: The role, as stored.
      content:
        application/json:
          schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
          examples:
            provider: {summary: A provider, externalValue: examples/provider.json}
            staff: {summary: A staff member, externalValue: examples/staff.json}
            contact: {summary: A contact, externalValue: examples/contact.json}
        application/xml:
          schema: {$ref: "roles.yaml#/components/schemas/PersonRole"}
          examples:
            provider: {summary: A provider, externalValue: examples/provider.xml}
            staff: {summary: A staff member, externalValue: examples/staff.xml}
            contact: {summary: A contact, externalValue: examples/contact.xml}
    PersonNotFound:
      description: There is no such person.
      content:
        text/plain:
          schema: {type: string}
          examples: {missing: {summary: Unknown id, externalValue: examples/error-no-person.txt}}
    PersonRoleNotFound:
      description: No role has this type and id.
      content:
        text/plain:
          schema: {type: string}
          examples:
            missing: {summary: Unknown id, externalValue: examples/error-no-person-role.txt}

  schemas:
    Person:
      description: A person. Unless nullified, one needs an email address or a phone number.
      xml: {name: person, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows no limit, rule or CTEP id.
      allOf:
        - $ref: "common.yaml#/components/schemas/EntityWithStatus"
        - type: object
          required: [firstName, lastName, address, contact]
          properties:
            prefix: {type: [string, "null"], minLength: 1, maxLength: 10, description: Such as Dr.}
            firstName: {type: string, minLength: 1, maxLength: 50, description: The given name.}
            middleName:
              {type: [string, "null"], minLength: 1, maxLength: 50, description: Or its initial.}
            lastName: {type: string, minLength: 1, maxLength: 50, description: The family name.}
            suffix: {type: [string, "null"], minLength: 1, maxLength: 10, description: Such as Jr.}
            ctepId:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              readOnly: true
              description: The id that CTEP gave. The server rejects a request that holds one.
            address: {$ref: "common.yaml#/components/schemas/Address", description: A postal address.}
            contact:
              type: array
              minItems: 1
              items: {$ref: "common.yaml#/components/schemas/Contact"}
              description: The person's contact details.

    PersonRoleType:
      type: string
      description: A type of person role, as a URL names it.
      enum: [HealthCareProvider, ClinicalResearchStaff, OrganizationalContact]

    PersonList:
      type: object
      description: A list of people.
      xml: {name: personList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: person
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        person: {type: array, items: {$ref: "#/components/schemas/Person"}}

    PersonRoleList:
      type: object
      description: A list of person roles.
      xml: {name: personRoleList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: personRole
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        personRole: {type: array, items: {$ref: "roles.yaml#/components/schemas/PersonRole"}}
