# The Family service, at /family-rest-service.
paths:
  /families:
    get:
      operationId: searchFamilies
      tags: [families]
      summary: Search for families by name, by member, or by both.
      description: >-
        Give at least one filter; a match meets both. There is no pagination: each filter finds at
        most 500 families, in order of id.
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page gives no limit, order or matching rule.
      parameters:
        - name: name
          in: query
          description: Part of the family's name, in any letter case.
          schema: {type: string}
          example: Three Rivers
        - name: organizationId
          in: query
          description: The id of an organization that belongs to the family.
          schema: {type: integer, format: int64}
          example: 52001
      responses:
        "200":
          description: The matches, if any.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/FamilyList"}
              examples: {families: {summary: Two matches, externalValue: examples/family-list.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/FamilyList"}
              examples: {families: {summary: Two matches, externalValue: examples/family-list.xml}}
        "400": {$ref: "#/components/responses/NoCriteria"}
        "404": {$ref: "common.yaml#/components/responses/OrganizationNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /familyMemberRelationships:
    get:
      operationId: getFamilyMemberRelationshipsByFamilyId
      tags: [families]
      summary: List how a family's members relate to each other.
      parameters:
        - name: familyId
          in: query
          required: true
          description: The family's id.
          schema: {type: integer, format: int64}
          example: 83001
      responses:
        "200":
          description: The relationships, if any.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/FamilyMemberRelationshipList"}
              examples:
                pair: {summary: Parent and child, externalValue: examples/relationships.json}
            application/xml:
              schema: {$ref: "#/components/schemas/FamilyMemberRelationshipList"}
              examples:
                pair: {summary: Parent and child, externalValue: examples/relationships.xml}
        "400": {$ref: "#/components/responses/NoCriteria"}
        "404": {$ref: "#/components/responses/FamilyNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /family/{id}:
    get:
      operationId: getFamily
      tags: [families]
      summary: Read a family.
      parameters:
        - name: id
          in: path
          required: true
          description: The family's id.
          schema: {type: integer, format: int64}
          example: 83001
      responses:
        "200":
          description: The family, with its members.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Family"}
              examples: {family: {summary: Two members, externalValue: examples/family.json}}
            application/xml:
              schema: {$ref: "#/components/schemas/Family"}
              examples: {family: {summary: Two members, externalValue: examples/family.xml}}
        "404": {$ref: "#/components/responses/FamilyNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

  /familymember/{id}:
    get:
      operationId: getFamilyMember
      tags: [families]
      summary: Read one organization's membership of a family.
      parameters:
        - name: id
          in: path
          required: true
          description: The membership's id, which no response of these services holds.
          schema: {type: integer, format: int64}
          example: 94001
      responses:
        "200":
          description: The membership.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/FamilyMember"}
              examples:
                member: {summary: A current member, externalValue: examples/family-member.json}
            application/xml:
              schema: {$ref: "#/components/schemas/FamilyMember"}
              examples:
                member: {summary: A current member, externalValue: examples/family-member.xml}
        "404": {$ref: "#/components/responses/FamilyMemberNotFound"}
        "500": {$ref: "common.yaml#/components/responses/ServerError"}

components:
  responses:
    NoCriteria:
      description: The query has nothing to search by.
      x-wirewright-evidence: {basis: 2017 server source, note: The page does not list this status.}
      content:
        text/plain:
          schema: {type: string}
          examples: {empty: {summary: No criteria, externalValue: examples/error-no-criteria.txt}}
    FamilyNotFound:
      description: There is no such family.
      content:
        text/plain:
          schema: {type: string}
          examples: {missing: {summary: Unknown id, externalValue: examples/error-no-family.txt}}
    FamilyMemberNotFound:
      description: There is no such membership.
      content:
        text/plain:
          schema: {type: string}
          examples:
            missing: {summary: Unknown id, externalValue: examples/error-no-family-member.txt}

  schemas:
    Family:
      description: Organizations that belong together.
      xml: {name: family, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "common.yaml#/components/schemas/EntityWithStatus"
        - type: object
          required: [name, startDate]
          properties:
            name: {type: string, minLength: 1, maxLength: 160, description: The family's name.}
            startDate:
              type: integer
              format: int64
              description: When the family began.
              x-wirewright-epoch: {unit: milliseconds, as: date}
              x-wirewright-evidence: {basis: inferred, note: JSON's epoch form is not documented.}
            p30SerialNumber:
              type: [string, "null"]
              description: The family's P30 serial number.
              x-wirewright-name: p30_serial_number
            member:
              type: [array, "null"]
              items: {$ref: "#/components/schemas/FamilyMember", xml: {name: member}}
              description: The family's memberships.

    FamilyMember:
      type: object
      description: One organization's membership of a family.
      xml: {name: familymember, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page spells the XML root familyMember; the code writes familymember.
      required: [familyId, organizationId, type, startDate]
      properties:
        familyId: {type: integer, format: int64, description: The family's id.}
        organizationId: {type: integer, format: int64, description: The member's id.}
        type: {$ref: "#/components/schemas/FamilyMemberType", description: How the member belongs.}
        startDate:
          type: integer
          format: int64
          description: When the membership began.
          x-wirewright-epoch: {unit: milliseconds, as: date}
          x-wirewright-evidence: {basis: inferred, note: JSON's epoch form is not documented.}
        endDate:
          type: [integer, "null"]
          format: int64
          description: When the membership ends, if it does.
          x-wirewright-epoch: {unit: milliseconds, as: date}
          x-wirewright-evidence: {basis: inferred, note: JSON's epoch form is not documented.}

    FamilyMemberType:
      type: string
      description: A way of belonging to a family.
      enum: [ORGANIZATIONAL, CONTRACTUAL, AFFILIATION]
      x-wirewright-evidence: {basis: 2017 server source}

    FamilyMemberRelationship:
      description: What one member of a family is to another.
      xml: {name: familyMemberRelationship, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "common.yaml#/components/schemas/Entity"
        - type: object
          required: [familyId, organizationId, relatedToOrganizationId, type, startDate]
          properties:
            familyId: {type: integer, format: int64, description: The family's id.}
            organizationId: {type: integer, format: int64, description: The first member's id.}
            relatedToOrganizationId:
              type: integer
              format: int64
              description: The second member's id.
            type:
              $ref: "#/components/schemas/FamilyMemberRelationshipType"
              description: What the first member is to the second.
            startDate:
              type: integer
              format: int64
              description: When the relationship began.
              x-wirewright-epoch: {unit: milliseconds, as: date}
              x-wirewright-evidence: {basis: inferred, note: JSON's epoch form is not documented.}

    FamilyMemberRelationshipType:
      type: string
      description: A member's place relative to another.
      enum: [PEER, PARENT, CHILD, DIVISION, SUBDIVISION, DEPARTMENT, SUBDEPARTMENT]
      x-wirewright-evidence: {basis: 2017 server source}

    FamilyList:
      type: object
      description: A list of families. It is null when two filters have no match in common.
      xml: {name: familyList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: family
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        family: {type: [array, "null"], items: {$ref: "#/components/schemas/Family"}}

    FamilyMemberRelationshipList:
      type: object
      description: A list of relationships within a family.
      xml: {name: familyMemberRelationshipList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: familyMemberRelationship
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        familyMemberRelationship:
          type: array
          items: {$ref: "#/components/schemas/FamilyMemberRelationship"}
