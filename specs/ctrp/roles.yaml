# The six role types and their parents. JSON names a role's type in @class, and XML in xsi:type.
components:
  schemas:
    Role:
      description: A part played by an organization, or by a person at one.
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "common.yaml#/components/schemas/EntityWithStatus"
        - type: object
          required: [organizationId]
          properties:
            organizationId:
              type: integer
              format: int64
              description: The organization that plays the role, or where it is played.
            address:
              type: [array, "null"]
              items: {$ref: "common.yaml#/components/schemas/Address"}
              description: The role's postal addresses.
            contact:
              type: array
              items: {$ref: "common.yaml#/components/schemas/Contact"}
              description: The role's contact details.

    PersonRole:
      description: >-
        A person's role at an organization; send one of its three subtypes. Unless it is pending
        or nullified, it needs an email address or a phone number.
      xml: {name: personRole, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit or rule.
      discriminator:
        propertyName: "@class"
        mapping:
          gov.nih.nci.po.webservices.types.HealthCareProvider:
            "roles.yaml#/components/schemas/HealthCareProvider"
          gov.nih.nci.po.webservices.types.ClinicalResearchStaff:
            "roles.yaml#/components/schemas/ClinicalResearchStaff"
          gov.nih.nci.po.webservices.types.OrganizationalContact:
            "roles.yaml#/components/schemas/OrganizationalContact"
      allOf:
        - $ref: "#/components/schemas/Role"
        - type: object
          required: ["@class", personId]
          properties:
            "@class":
              type: string
              description: The role's type, as a Java class name.
              x-wirewright-name: class_
            personId: {type: integer, format: int64, description: The person who holds the role.}

    HealthCareProvider:
      description: A person who gives care at an organization.
      x-wirewright-xsi-type: HealthCareProvider
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit.
      allOf:
        - $ref: "#/components/schemas/PersonRole"
        - type: object
          properties:
            license:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              description: The provider's licence.

    ClinicalResearchStaff:
      description: A person on an organization's clinical research staff.
      x-wirewright-xsi-type: ClinicalResearchStaff
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page names this type, but shows no body.
      allOf:
        - $ref: "#/components/schemas/PersonRole"
        - type: object
          properties: {}

    OrganizationalContact:
      description: A person who is a point of contact for an organization.
      x-wirewright-xsi-type: OrganizationalContact
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit.
      allOf:
        - $ref: "#/components/schemas/PersonRole"
        - type: object
          required: [type]
          properties:
            title:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              description: The contact's job title.
            type:
              $ref: "#/components/schemas/OrganizationalContactType"
              description: What the person is the contact for.

    OrganizationalContactType:
      type: string
      description: A kind of organizational contact.
      enum: [IRB, RESPONSIBLE_PARTY, SITE]
      x-wirewright-xml-values: {RESPONSIBLE_PARTY: Responsible Party, SITE: Site}
      x-wirewright-evidence:
        - {basis: 2017 server source, note: The members and their XML spelling.}
        - {basis: inferred, note: The JSON spelling follows the server's Java constants.}

    OrganizationRole:
      description: An organization's role in research; send one of its three subtypes.
      xml: {name: organizationRole, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows the fields, but no limit.
      discriminator:
        propertyName: "@class"
        mapping:
          gov.nih.nci.po.webservices.types.HealthCareFacility:
            "roles.yaml#/components/schemas/HealthCareFacility"
          gov.nih.nci.po.webservices.types.ResearchOrganization:
            "roles.yaml#/components/schemas/ResearchOrganization"
          gov.nih.nci.po.webservices.types.OversightCommittee:
            "roles.yaml#/components/schemas/OversightCommittee"
      allOf:
        - $ref: "#/components/schemas/Role"
        - type: object
          required: ["@class"]
          properties:
            "@class":
              type: string
              description: The role's type, as a Java class name.
              x-wirewright-name: class_

    HealthCareFacility:
      description: An organization as a provider of care.
      x-wirewright-xsi-type: HealthCareFacility
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows no limit, rule or CTEP id.
      allOf:
        - $ref: "#/components/schemas/OrganizationRole"
        - type: object
          properties:
            name:
              type: [string, "null"]
              minLength: 1
              maxLength: 160
              description: The facility's name. An update keeps it, and files a new one as an alias.
            ctepId:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              readOnly: true
              description: The id that CTEP gave. The server rejects a request that holds one.

    ResearchOrganization:
      description: An organization as a body that does research.
      x-wirewright-xsi-type: ResearchOrganization
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page names this type, but shows no body.
      allOf:
        - $ref: "#/components/schemas/OrganizationRole"
        - type: object
          properties:
            name:
              type: [string, "null"]
              minLength: 1
              maxLength: 160
              description: The role's name. An update keeps it, and files a new one as an alias.
            ctepId:
              type: [string, "null"]
              minLength: 1
              maxLength: 255
              readOnly: true
              description: The id that CTEP gave. The server rejects a request that holds one.
            type:
              anyOf: [{$ref: "#/components/schemas/ResearchOrganizationType"}, {type: "null"}]
              description: What kind of research body it is.
            fundingMechanism:
              anyOf: [{$ref: "codes.yaml#/components/schemas/FundingMechanism"}, {type: "null"}]
              description: How it is funded.

    ResearchOrganizationType:
      type: string
      description: >-
        A kind of research body: cancer center (CCR), drug company (DCY), clinical center (CLC),
        cooperative group (CGP), consortium (CSM), network (NWK), research base (RSB), CCOP (COP),
        NCP, phase II contract (P_2_C) or National Clinical Trials Network (NCTN).
      enum: [CCR, DCY, CLC, CGP, CSM, NWK, RSB, COP, NCP, P_2_C, NCTN]
      x-wirewright-xml-values: {P_2_C: P2C}
      x-wirewright-evidence:
        - {basis: 2017 server source, note: The members and their XML spelling.}
        - {basis: inferred, note: The JSON spelling follows the server's Java constants.}

    OversightCommittee:
      description: An organization as a committee that reviews research.
      x-wirewright-xsi-type: OversightCommittee
      x-wirewright-evidence:
        basis: 2017 server source
        note: The page shows this type in XML only.
      allOf:
        - $ref: "#/components/schemas/OrganizationRole"
        - type: object
          required: [type]
          properties:
            type:
              $ref: "#/components/schemas/OversightCommitteeType"
              description: What kind of committee it is.

    OversightCommitteeType:
      type: string
      description: A kind of oversight committee.
      enum: [INSTITUTIONAL_REVIEW_BOARD_IRB, ETHICS_COMMITTEE, RESEARCH_ETHICS_BOARD]
      x-wirewright-xml-values:
        INSTITUTIONAL_REVIEW_BOARD_IRB: Institutional Review Board (IRB)
        ETHICS_COMMITTEE: Ethics Committee
        RESEARCH_ETHICS_BOARD: Research Ethics Board
      x-wirewright-evidence:
        - {basis: 2017 server source, note: The members and their XML spelling.}
        - {basis: inferred, note: The JSON spelling follows the server's Java constants.}
