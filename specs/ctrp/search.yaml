# The filters that the person and organization searches share, and what the two return.
components:
  parameters:
    Offset:
      name: offset
      in: query
      description: How many matches to skip.
      schema: {type: integer, format: int32, default: 0}
      example: 0
    Limit:
      name: limit
      in: query
      description: The most matches to return. The server sets no ceiling.
      schema: {type: integer, format: int32, default: 100}
      example: 25
    IdFilter:
      name: id
      in: query
      description: The record's exact id.
      schema: {type: integer, format: int64}
      example: 41001
    CtepIdFilter:
      name: ctepID
      in: query
      description: Part of a CTEP id.
      schema: {type: string, minLength: 1, maxLength: 255}
      example: "901"
    StatusFilter:
      name: statusCode
      in: query
      description: The record's status. A search never finds a nullified record.
      schema: {$ref: "common.yaml#/components/schemas/EntityStatus"}
      example: ACTIVE
    Line1Filter:
      name: line1
      in: query
      description: Part of the address's first line.
      schema: {type: string}
      example: Heron
    Line2Filter:
      name: line2
      in: query
      description: Part of the address's second line.
      schema: {type: string}
      example: Suite
    CityFilter:
      name: city
      in: query
      description: Part of the city's name.
      schema: {type: string}
      example: Lansing
    StateFilter:
      name: stateOrProvince
      in: query
      description: Part of the state or province.
      schema: {type: string}
      example: MI
    CountryFilter:
      name: countryCode
      in: query
      description: The address's country.
      schema: {$ref: "codes.yaml#/components/schemas/Country"}
      example: USA
    PostalCodeFilter:
      name: postalcode
      in: query
      description: Part of the postal code.
      schema: {type: string}
      example: "48912"

  schemas:
    BaseSearchResult:
      type: object
      description: What every match of a person or organization search holds.
      x-wirewright-evidence: {basis: 2017 server source}
      required: [id, statusCode]
      properties:
        id: {type: integer, format: int64, description: The record's id.}
        statusCode:
          $ref: "common.yaml#/components/schemas/EntityStatus"
          description: The record's status.
        line1: {type: [string, "null"], description: The address's first line.}
        line2: {type: [string, "null"], description: The address's second line.}
        city: {type: [string, "null"], description: The city or town.}
        state: {type: [string, "null"], description: The state or province.}
        countryCode:
          anyOf: [{$ref: "codes.yaml#/components/schemas/Country"}, {type: "null"}]
          description: The country's code.
        countryName: {type: [string, "null"], description: The country's name.}
        postalcode: {type: [string, "null"], description: The postal code.}
        emailAddresses: {type: [string, "null"], description: Email addresses joined by semicolons.}
        phones: {type: [string, "null"], description: Phone numbers joined by semicolons.}
        duplicateOf:
          type: [integer, "null"]
          format: int64
          description: The id of the record that this one duplicates.

    PersonSearchResult:
      description: A person found by a search.
      xml: {name: personSearchResult, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "#/components/schemas/BaseSearchResult"
        - type: object
          required: [totalCrs, totalHcp, totalOc, totalPending]
          properties:
            ctepID: {type: [string, "null"], description: The person's CTEP id.}
            firstName: {type: [string, "null"], description: The given name.}
            middleName: {type: [string, "null"], description: The middle name or initial.}
            lastName: {type: [string, "null"], description: The family name.}
            totalCrs: {type: integer, format: int32, description: How many research staff roles.}
            totalHcp: {type: integer, format: int32, description: How many provider roles.}
            totalOc: {type: integer, format: int32, description: How many contact roles.}
            totalPending: {type: integer, format: int32, description: How many roles are pending.}
            affiliation:
              type: [array, "null"]
              items: {$ref: "#/components/schemas/Affiliation"}
              description: Where the person has roles.

    Affiliation:
      type: object
      description: A person's affiliation with an organization.
      x-wirewright-evidence: {basis: 2017 server source}
      required: [orgName, pending, type]
      properties:
        orgName: {type: string, description: The organization's name.}
        pending: {type: boolean, description: Whether the role is still pending.}
        type: {$ref: "#/components/schemas/RoleType", description: The kind of role.}

    RoleType:
      type: string
      description: Research staff (CRS), provider (HCP), contact (OC) or the unexplained OPI.
      enum: [CRS, HCP, OC, OPI]
      x-wirewright-evidence: {basis: 2017 server source}

    PersonSearchResultList:
      type: object
      description: One page of a search for people.
      xml: {name: personSearchResultList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: personSearchResult
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        personSearchResult: {type: array, items: {$ref: "#/components/schemas/PersonSearchResult"}}

    OrganizationSearchResult:
      description: An organization found by a search.
      xml: {name: organizationSearchResult, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-evidence: {basis: 2017 server source}
      allOf:
        - $ref: "#/components/schemas/BaseSearchResult"
        - type: object
          required: [organizationName, changeRequests, pendingROs, pendingHCFs, statusDate,
                     totalROs, totalHCFs, totalIdOrgs, totalOversightCommitees, totalOrgContacts]
          properties:
            organizationName: {type: string, description: The official name.}
            familyName: {type: [string, "null"], description: The name of its family.}
            roCtepID: {type: [string, "null"], description: Its research role's CTEP id.}
            hcfCtepID: {type: [string, "null"], description: Its facility role's CTEP id.}
            orgCtepId: {type: [string, "null"], description: Its own CTEP id.}
            changeRequests: {type: integer, format: int32, description: How many change requests.}
            pendingROs: {type: integer, format: int32, x-wirewright-name: pending_ros,
                         description: How many research organization roles are pending.}
            pendingHCFs: {type: integer, format: int32, x-wirewright-name: pending_hcfs,
                          description: How many facility roles are pending.}
            statusDate:
              type: integer
              format: int64
              description: The date of its status.
              x-wirewright-epoch: {unit: milliseconds, as: date}
              x-wirewright-evidence: {basis: inferred, note: JSON's epoch form is not documented.}
            totalROs: {type: integer, format: int32, x-wirewright-name: total_ros,
                       description: How many research organization roles.}
            totalHCFs: {type: integer, format: int32, x-wirewright-name: total_hcfs,
                        description: How many facility roles.}
            totalIdOrgs:
              {type: integer, format: int32, description: How many identified-organization records.}
            totalOversightCommitees:  # The server's spelling.
              {type: integer, format: int32, description: How many oversight committee roles.}
            totalOrgContacts: {type: integer, format: int32, description: How many contact roles.}
            alias:
              type: [array, "null"]
              items: {$ref: "#/components/schemas/Alias"}
              description: Its other names.

    Alias:
      type: object
      description: Another name for an organization.
      x-wirewright-evidence: {basis: 2017 server source}
      required: [value]
      properties:
        value: {type: string, description: The name., x-wirewright-xml-text: true}

    OrganizationSearchResultList:
      type: object
      description: One page of a search for organizations.
      xml: {name: organizationSearchResultList, namespace: gov.nih.nci.po.webservices.types}
      x-wirewright-unwrap: organizationSearchResult
      x-wirewright-evidence: {basis: 2017 server source}
      properties:
        organizationSearchResult:
          type: array
          items: {$ref: "#/components/schemas/OrganizationSearchResult"}
