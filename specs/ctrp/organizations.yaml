# The Organization service, at /organization-rest-service. Its role types are in roles.yaml.
paths:
  /organization:
    post:
      operationId: createOrganization
      tags: [organizations]
      summary: Register an organization.
      x-wirewright-retry:
        safe: false
        check: Search organizations by name to see whether this one was registered.
      requestBody:
        description: The organization, without an id.
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Organization"}
            examples:
              center: {summary: A new center, externalValue: examples/organization-new.json}
          application/xml:
            schema: {$ref: "#/components/schemas/Organization"}
            examples:
              center: {summary: A new center, externalValue: examples/organization-new.xml}
      responses:
        "201":
          description: The organization, with a new id.
          headers: {Location: {$ref: "common.yaml#/components/headers/Location"}}
          x-wirewright-evidence: {basis: 2017 server source, note: The Location header.}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Organization"}
              examples:
                center: {summary: Registered, externalValue: examples/organization-created.json}
            application/xml:
              schema: {$ref: "#/components/schemas/Organization"}
              examples:
                center: {summary: Registered, externalValue: examples/organization-created.xml}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /organization/{id}:
    parameters: [$ref: "#/components/parameters/OrganizationId"]
    get:
      operationId: getOrganization
      tags: [organizations]
      summary: Read an organization.
      responses:
        "200": {$ref: "#/components/responses/Organization"}
        "404": {$ref: "common.yaml#/components/responses/OrganizationNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}
    put:
      operationId: updateOrganization
      tags: [organizations]
      summary: Replace an organization's details.
      description: >-
        A new name is filed as an alias, which only a search shows. If someone else created the
        record, or it was overridden, the call succeeds but only files a change request.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page does not mention change requests.
      x-wirewright-retry:
        safe: false
        check: Read the organization, and search for it by id to count its change requests.
      requestBody:
        description: The whole organization, as it should be stored.
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Organization"}
            examples:
              center: {summary: New details, externalValue: examples/organization-update.json}
          application/xml:
            schema: {$ref: "#/components/schemas/Organization"}
            examples:
              center: {summary: New details, externalValue: examples/organization-update.xml}
      responses:
        "200": {$ref: "#/components/responses/Organization"}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "404": {$ref: "common.yaml#/components/responses/OrganizationNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /organizations:
    get:
      operationId: searchOrganizations
      tags: [organizations]
      summary: Search for organizations.
      description: >-
        Give at least one filter; searchAliases and false flags are not filters. A match meets them
        all, in any letter case. Matches come in order of id. The CTEP id may be the organization's
        or a role's, though the wiki advises searching for the two kinds separately.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page names one parameter and few rules.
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
        - name: organizationName
          in: query
          description: Part of the organization's name.
          schema: {type: string}
          example: Heron Lake
        - name: familyName
          in: query
          description: Part of the name of an active family that it belongs to.
          schema: {type: string}
          example: Three Rivers
        - name: hasChangeRequest
          in: query
          description: If true, only organizations with an open change request.
          schema: {type: boolean}
          example: true
        - name: hasPendingHcfRoles
          in: query
          description: If true, only organizations with a pending health care facility role.
          schema: {type: boolean}
          example: true
        - name: hasPendingRoRoles
          in: query
          description: If true, only organizations with a pending research organization role.
          schema: {type: boolean}
          example: true
        - name: searchAliases
          in: query
          description: If true, organizationName matches aliases too.
          schema: {type: boolean}
          example: true
      responses:
        "200":
          description: One page of matches, which may be empty.
          content:
            application/json:
              schema: {$ref: "search.yaml#/components/schemas/OrganizationSearchResultList"}
              examples:
                matches: {summary: Two matches, externalValue: examples/organization-search.json}
            application/xml:
              schema: {$ref: "search.yaml#/components/schemas/OrganizationSearchResultList"}
              examples:
                matches: {summary: Two matches, externalValue: examples/organization-search.xml}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /organization/{id}/roles:
    parameters: [$ref: "#/components/parameters/OrganizationId"]
    get:
      operationId: getOrganizationRolesByOrgId
      tags: [organizations]
      summary: List an organization's roles.
      responses:
        "200":
          description: The roles, if any.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/OrganizationRoleList"}
              examples:
                roles: {summary: Three roles, externalValue: examples/organization-roles.json}
            application/xml:
              schema: {$ref: "#/components/schemas/OrganizationRoleList"}
              examples:
                roles: {summary: Three roles, externalValue: examples/organization-roles.xml}
        "404": {$ref: "common.yaml#/components/responses/OrganizationNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /organization/ctep/{id}:
    get:
      operationId: getOrganizationRolesByCTEPId
      tags: [organizations]
      summary: List the organization roles that have a CTEP id.
      parameters:
        - {name: id, in: path, required: true, description: The CTEP id., schema: {type: string},
           example: MI901}
      responses:
        "200":
          description: One or more roles, none of them an oversight committee.
          x-wirewright-evidence:
            basis: 2017 server source
            note: The page does not exclude committees.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/OrganizationRoleList"}
              examples: {roles: {summary: Two roles, externalValue: examples/ctep-roles.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/OrganizationRoleList"}
              examples: {roles: {summary: Two roles, externalValue: examples/ctep-roles.xml}}
        "404": {$ref: "#/components/responses/OrganizationRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role:
    post:
      operationId: createOrganizationRole
      tags: [organizations]
      summary: Give an organization a role.
      x-wirewright-retry:
        safe: false
        check: List the organization's roles to see whether this one was created.
      requestBody:
        description: The role, without an id.
        required: true
        content:
          application/json:
            schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
            examples:
              facility: {summary: A facility, externalValue: examples/facility-new.json}
              research: {summary: A research body, externalValue: examples/research-new.json}
              committee: {summary: A committee, externalValue: examples/committee-new.json}
          application/xml:
            schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
            examples:
              facility: {summary: A facility, externalValue: examples/facility-new.xml}
              research: {summary: A research body, externalValue: examples/research-new.xml}
              committee: {summary: A committee, externalValue: examples/committee-new.xml}
      responses:
        "201":
          description: The role, with a new id.
          headers: {Location: {$ref: "common.yaml#/components/headers/Location"}}
          x-wirewright-evidence: {basis: 2017 server source, note: The Location header.}
          content:
            application/json:
              schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
              examples:
                facility: {summary: A facility, externalValue: examples/facility.json}
                research: {summary: A research body, externalValue: examples/research.json}
                committee: {summary: A committee, externalValue: examples/committee.json}
            application/xml:
              schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
              examples:
                facility: {summary: A facility, externalValue: examples/facility.xml}
                research: {summary: A research body, externalValue: examples/research.xml}
                committee: {summary: A committee, externalValue: examples/committee.xml}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role/{type}/{id}:
    parameters:
      - $ref: "#/components/parameters/OrganizationRoleType"
      - $ref: "#/components/parameters/OrganizationRoleId"
    get:
      operationId: getOrganizationRoleById
      tags: [organizations]
      summary: Read an organization's role.
      responses:
        "200": {$ref: "#/components/responses/OrganizationRole"}
        "404": {$ref: "#/components/responses/OrganizationRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}
    put:
      operationId: updateOrganizationRole
      tags: [organizations]
      summary: Replace the details of an organization's role.
      description: >-
        This cannot activate a facility or a research organization. If someone else created the
        role, or it was overridden, the call succeeds but only files a change request.
      x-wirewright-evidence: {basis: 2017 server source, note: The page states neither rule.}
      x-wirewright-retry:
        safe: false
        check: Read the role. If it is unchanged, ask CTRP whether a change request was filed.
      requestBody:
        description: The whole role, of the type that the URL names.
        required: true
        content:
          application/json:
            schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
            examples:
              facility: {summary: A facility, externalValue: examples/facility-update.json}
          application/xml:
            schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
            examples: {facility: {summary: A facility, externalValue: examples/facility-update.xml}}
      responses:
        "200": {$ref: "#/components/responses/OrganizationRole"}
        "400": {$ref: "common.yaml#/components/responses/BadRequest"}
        "404": {$ref: "#/components/responses/OrganizationRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /role/{type}/{id}/status:
    parameters:
      - $ref: "#/components/parameters/OrganizationRoleType"
      - $ref: "#/components/parameters/OrganizationRoleId"
    put:
      operationId: changeOrganizationRoleStatus
      tags: [organizations]
      summary: Change the status of an organization's role.
      requestBody: {$ref: "common.yaml#/components/requestBodies/NewStatus"}
      responses:
        "200": {$ref: "common.yaml#/components/responses/Status"}
        "404": {$ref: "#/components/responses/OrganizationRoleNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

components:
  parameters:
    OrganizationId:
      {name: id, in: path, required: true, description: The organization's id.,
       schema: {type: integer, format: int64}, example: 52001}
    OrganizationRoleId:
      {name: id, in: path, required: true, description: The role's id.,
       schema: {type: integer, format: int64}, example: 72001}
    OrganizationRoleType:
      {name: type, in: path, required: true, description: The role's type.,
       schema: {$ref: "#/components/schemas/OrganizationRoleType"}, example: HealthCareFacility}

  responses:
    Organization:
      description: The organization, as stored.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Organization"}
          examples: {center: {summary: An active center, externalValue: examples/organization.json}}
        application/xml:
          schema: {$ref: "#/components/schemas/Organization"}
          examples: {center: {summary: An active center, externalValue: examples/organization.xml}}
    OrganizationRole:
      description: The role, as stored.
      content:
        application/json:
          schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
          examples:
            facility: {summary: A facility, externalValue: examples/facility.json}
            research: {summary: A research body, externalValue: examples/research.json}
            committee: {summary: A committee, externalValue: examples/committee.json}
        application/xml:
          schema: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
          examples:
            facility: {summary: A facility, externalValue: examples/facility.xml}
            research: {summary: A research body, externalValue: examples/research.xml}
            committee: {summary: A committee, externalValue: examples/committee.xml}
    OrganizationRoleNotFound:
      description: There is no such role.
      x-wirewright-evidence:
        basis: 2017 server source
        note: On an update or a CTEP lookup, the page names the organization instead.
      content:
        text/plain:
          schema: {type: string}
          examples:
            missing: {summary: Unknown id, externalValue: examples/error-no-organization-role.txt}

  schemas:
    Organization:
      description: An institution, such as a hospital or a cancer center.
      xml: {name: organization, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence: {basis: 2017 server source, note: The page shows no limit or CTEP id.}
      allOf:
        - $ref: "common.yaml#/components/schemas/EntityWithStatus"
        - type: object
          required: [name, address]
          properties:
            name: {type: string, minLength: 1, maxLength: 160, description: The official name.}
            ctepId:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              readOnly: true
              description: The id that CTEP gave. The server rejects a request that holds one.
            address: {$ref: "common.yaml#/components/schemas/Address", description: A postal address.}
            contact:
              type: array
              items: {$ref: "common.yaml#/components/schemas/Contact"}
              description: The organization's contact details.

    OrganizationRoleType:
      type: string
      description: A type of organization role, as a URL names it.
      enum: [HealthCareFacility, ResearchOrganization, OversightCommittee]
      x-wirewright-evidence:
        basis: 2017 server source
        note: No URL on the page has OversightCommittee.

    OrganizationRoleList:
      type: object
      description: A list of organization roles.
      xml: {name: organizationRoleList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: organizationRole
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        organizationRole:
          type: array
          items: {$ref: "roles.yaml#/components/schemas/OrganizationRole"}
