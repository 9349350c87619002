# Data Hub's Site dataset (ec-datahub-svc). openapi.yaml gives each path item its URL.
paths:
  sites:
    post:
      operationId: querySites
      tags: [Data Hub]
      summary: Query the Site dataset of one study and mode.
      description: >-
        Each row is one version of one audited site property (`PROPERTY_NAME`, `PROPERTY_VALUE`),
        beside the latest facts about the site. `STUDY_ID`, `SITE_ID`, `PROPERTY_NAME` and
        `VERSION_START` together identify it. A site appears once it has been given a study version.
        Rows are always sorted by `DH_TIMESTAMP` and `VERSION_START`, ascending, so your own order
        only breaks ties. Needs the right `SiteDatasetPost`.
      x-wirewright-evidence:
        - basis: sibling page
          note: >-
            The method, POST, is from Oracle's list of endpoints and another edition of the page.
            The `VERSION_END` of a current row is another dataset's.
        - basis: inferred
          note: >-
            The page gives no text form for timestamps in cells or filters. The examples use that of
            Data Hub's ODM extract, as in `2026-03-09T14:05:27.310Z`. The values of `OPERATION_TYPE`
            are those of the other services.
      x-wirewright-retry: {safe: true}
      x-wirewright-envelope:
        schema: {$ref: "dataset-query.yaml#/components/schemas/DataHubEnvelope"}
        result: result
        error: errorData
        status: status
        success: [success]
      x-wirewright-paging:
        style: offset
        parameter: offset
        size: limit
        default-size: 1000
        items: data
        more: hasMore
        total: totalResults
      parameters:
        - name: tenantId
          in: path
          required: true
          description: The tenant's ID.
          schema: {$ref: "common.yaml#/components/schemas/HexId"}
          example: 52C8A1F07B3D4E96A0D4C7E1B8F3295A
        - $ref: common.yaml#/components/parameters/StudyId
        - $ref: common.yaml#/components/parameters/Mode
        - name: limit
          in: query
          description: Rows per page. 0 turns pagination off, and gives as many as the server allows.
          schema: {type: integer, format: int32, minimum: 0}
          example: 100
          x-wirewright-evidence: {basis: sibling page, note: Another dataset has it in the query.}
        - name: offset
          in: query
          description: Rows to skip. Ignored if `limit` is 0; past the end, the page is empty.
          schema: {type: integer, format: int32, minimum: 0}
          example: 0
          x-wirewright-evidence: {basis: sibling page, note: Another dataset has it in the query.}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "dataset-query.yaml#/components/schemas/DatasetQuery"}
            examples:
              currentStatus:
                summary: The current status of each site
                externalValue: examples/query-sites-request.json
      responses:
        "200":
          description: One page of rows, empty if nothing matches.
          content:
            application/json:
              schema: {$ref: "dataset-query.yaml#/components/schemas/DatasetPage"}
              examples:
                threeSites: {summary: Three sites, externalValue: examples/query-sites-200.json}
                empty: {summary: No match, externalValue: examples/query-sites-200-empty.json}
        "400":
          description: >-
            A bad tenant or study ID, a negative limit or offset, no column or an unknown one, a
            filter value unfit for its operator or column, a repeated sort key or a bad direction.
          content:
            application/json:
              schema: {$ref: "dataset-query.yaml#/components/schemas/DataHubEnvelope"}
              examples:
                badColumn: {summary: Unknown column, externalValue: examples/query-sites-400.json}
        "401":
          description: The caller was not authenticated. There is no body.
        "403":
          description: The caller has no access, or the resource is missing or under maintenance.
          content:
            text/plain:
              schema: {type: string}
              examples:
                noAccess: {summary: No access, externalValue: examples/query-sites-403.txt}
        "429": {$ref: "common.yaml#/components/responses/Throttled"}
        "500":
          description: The server failed unexpectedly.
          content:
            application/json:
              schema: {$ref: "dataset-query.yaml#/components/schemas/PlatformError"}
              examples:
                fault: {summary: A server error, externalValue: examples/query-sites-500.json}
      x-wirewright-table:
        name: Site
        header: columns
        select: selectColumns
        where: {property: whereColumns, column: columnName, operator: operator, values: value}
        order: {property: orderColumns, column: columnName, direction: sortOrder}
        sorted-by: [DH_TIMESTAMP, VERSION_START]
        stable-order: [STUDY_ID, SITE_ID, PROPERTY_NAME, VERSION_START]
        columns:
          - {name: STUDY_TITLE, type: text, source-type: VARCHAR2(64 CHAR), section: Study,
            example: Velarimab in Persistent Asthma, description: The study's title.}
          - {name: STUDY_ID_NAME, type: text, source-type: VARCHAR2(64 CHAR), section: Study,
            example: Aria 301, description: The study's readable ID.}
          - {name: STUDY_REFNAME, type: text, source-type: VARCHAR2(64 CHAR), section: Study,
            example: ARIA301,
            description: The first `STUDY_ID_NAME` in upper case without spaces. It never changes.}
          - {name: STUDY_PHASE, type: text, source-type: VARCHAR2(64 CHAR), section: Study,
            example: III, description: "Its phase, such as I, I/II, II, II/III, III, IV or Other."}
          - {name: BLINDING_TYPE, type: text, source-type: VARCHAR2(64 CHAR), section: Study,
            example: Blinded,
            description: "Its design, such as OpenLabel, Blinded, OpenLabelBlinded or Observational."}
          - {name: STUDY_THERAPEUTIC_AREA, type: text, source-type: VARCHAR2(64 CHAR),
            section: Study, example: PulmonaryRespiratoryDiseases,
            description: "The field of medicine, such as CardiologyVascularDiseases,
              DentalOralHealth, Dermatology, Endocrinology, FamilyMedicine, Gastroenterology,
              GeneticDisease, HealthyVolunteers, Hematology, Hepatology, Immunology,
              InfectionsInfectiousDisease, Musculoskeletal, Nephrology, Neurology,
              NutritionWeightLoss, ObstetricsGynecology, Oncology, Ophthalmology, Otolaryngology,
              PediatricsNeonatology, PlasticSurgery, PharmacologyToxicology, Podiatry,
              PsychiatryPsychology, PulmonaryRespiratoryDiseases, Rheumatology, Sleep, Trauma,
              Urology or Vaccines."}
          - {name: SITE_ID_NAME, type: text, source-type: VARCHAR2(50 CHAR), section: Operations,
            example: "007", description: The site's readable ID.}
          - {name: PROPERTY_NAME, type: text, source-type: VARCHAR2(100 CHAR), section: Operations,
            description: "Which property this row audits: StudyVersion, DrugDestruction,
              AddSubjectToSiteToggle, ScreenSubjectsAtSiteToggle, RandomizeSubjectsAtSiteToggle,
              DispensetoSubjectsAtSiteToggle, SiteScreeningLimit, SiteRandomizationLimit or
              SiteStatus.", example: SiteStatus}
          - {name: PROPERTY_VALUE, type: text, source-type: VARCHAR2(2048 CHAR),
            section: Operations, example: Active, description: The property's value.}
          - {name: SITE_IS_ACTIVE, type: text, source-type: CHAR(1), section: Operations,
            example: "Y",
            description: "Y if the site's latest status is Active. Other values include N."}
          - {name: SITE_ACTIVE_MIN_DATE, type: timestamp, source-type: TIMESTAMP(6),
            section: Operations, example: "2025-04-14T08:30:00.000Z",
            description: The site's first activation.}
          - {name: SITE_ACTIVE_MAX_DATE, type: timestamp, source-type: TIMESTAMP(6),
            section: Operations, example: "2026-03-09T14:05:27.310Z",
            description: The site's last activation.}
          - {name: SITE_INACTIVE_MIN_DATE, type: timestamp, source-type: TIMESTAMP(6),
            section: Operations, example: "2025-08-01T16:00:00.000Z",
            description: Its first deactivation.}
          - {name: SITE_INACTIVE_MAX_DATE, type: timestamp, source-type: TIMESTAMP(6),
            section: Operations, example: "2026-01-19T09:45:00.000Z",
            description: Its last deactivation.}
          - {name: SDV_STRATEGY_NAME, type: text, source-type: VARCHAR2(255), section: Operations,
            example: Standard SDV,
            description: The site's strategy for source data verification (SDV).}
          - {name: INIT_SUBJ_COUNT, type: text, source-type: VARCHAR2(2048), section: Operations,
            example: "5",
            description: "How many of the first subjects get SDV. A number, held as text."}
          - {name: INIT_SDV_TYPE, type: text, source-type: VARCHAR2(2048), section: Operations,
            example: All Questions,
            description: "The first subjects' SDV, such as All Questions or Critical Questions Only."}
          - {name: REMAIN_SUBJ_PERC, type: text, source-type: VARCHAR2(2048), section: Operations,
            example: "25",
            description: "What percentage of later subjects get SDV. A number, held as text."}
          - {name: REMAIN_SDV_TYPE, type: text, source-type: VARCHAR2(2048), section: Operations,
            example: Critical Questions Only,
            description: "Later subjects' SDV, such as All Questions or Critical Questions Only."}
          - {name: SUPPLY_STRATEGY_NAME, type: text, source-type: VARCHAR2(64 CHAR),
            section: Operations, example: Standard, description: Its supply strategy.}
          - {name: RESUPPLY_TYPE, type: text, source-type: VARCHAR2(64 CHAR), section: Operations,
            example: MinMax, description: Such as MinMax or Predictive.}
          - {name: ORG_NAME, type: text, source-type: VARCHAR2(500 CHAR), section: Organization,
            example: Alder Creek Hospital, description: The name of the site's institution.}
          - {name: ORG_ID_NAME, type: text, source-type: VARCHAR2(50 CHAR), section: Organization,
            example: ACH-01, description: The institution's readable ID.}
          - {name: ORG_STATUS, type: text, source-type: VARCHAR2(32767 CHAR), section: Organization,
            example: Active, description: "Its status, such as New, Active or Retired."}
          - {name: ORG_CATEGORY, type: text, source-type: VARCHAR2(32767 CHAR),
            section: Organization, example: Teaching Hospital,
            description: "Its kind, such as Hospital, Teaching Hospital, Medical Clinic or Other."}
          - {name: ORG_TIMEZONE, type: text, source-type: VARCHAR2(2048 CHAR),
            section: Organization, example: America/Detroit, description: The site's time zone.}
          - {name: WEBSITE, type: text, source-type: VARCHAR2(255 CHAR), section: Organization,
            example: "https://aldercreek.example", description: The institution's web address.}
          - {name: ORG_INT_IDENTIFIER, type: text, source-type: VARCHAR2(500 CHAR),
            section: Organization, example: CTMS-ORG-0412, description: Its ID for integrations.}
          - {name: ORG_TAX_IDENTIFIER, type: text, source-type: VARCHAR2(50 CHAR),
            section: Organization, sensitive: true, example: "00-0004120",
            description: Its taxpayer number (TIN).}
          - {name: VAT_NUMBER, type: text, source-type: VARCHAR2(50 CHAR), section: Organization,
            sensitive: true, example: XX000412077, description: Its VAT number.}
          - {name: HAS_MSA, type: text, source-type: VARCHAR2(5 CHAR), section: Organization,
            example: "Y",
            description: "Whether it has a master service agreement (MSA), such as Y or N."}
          - {name: MSA_START_DATE, type: timestamp, source-type: TIMESTAMP(6),
            section: Organization, example: "2025-01-01T00:00:00.000Z",
            description: When the MSA starts.}
          - {name: MSA_END_DATE, type: timestamp, source-type: TIMESTAMP(6), section: Organization,
            example: "2028-12-31T00:00:00.000Z", description: When the MSA runs out.}
          - {name: IS_MAIN_PRIMARY, type: text, source-type: CHAR(1), section: Address,
            example: "Y", description: Whether this address ranks first for the site.}
          - {name: ADDRESS_TYPE, type: text, source-type: CHAR(7), section: Address,
            example: Primary, description: What the address is for. Only Primary is exposed.}
          - {name: ADDRESS_1, type: text, source-type: VARCHAR2(150 CHAR), section: Address,
            example: 18 Alder Creek Road, description: Street line 1.}
          - {name: ADDRESS_2, type: text, source-type: VARCHAR2(150 CHAR), section: Address,
            example: Building C, description: Street line 2.}
          - {name: CITY, type: text, source-type: VARCHAR2(100 CHAR), section: Address,
            example: Lansing, description: The site's city.}
          - {name: STATE_PROVINCE, type: text, source-type: VARCHAR2(100 CHAR), section: Address,
            example: Michigan, description: State/province/county.}
          - {name: ZIP_POSTAL_CODE, type: text, source-type: VARCHAR2(20 CHAR), section: Address,
            example: "48912", description: Its postal code.}
          - {name: COUNTRY, type: text, source-type: VARCHAR2(4000 CHAR), section: Address,
            example: United States, description: The address's country.}
          - {name: SITE_COUNTRY, type: text, source-type: VARCHAR2(4000 CHAR), section: Address,
            example: United States, description: The profile's country.}
          - {name: PHONE, type: text, source-type: VARCHAR2(500 CHAR), section: Address,
            sensitive: true, example: "+1 517 555 0142", description: The contact's phone.}
          - {name: ALT_PHONE, type: text, source-type: VARCHAR2(500 CHAR), section: Address,
            sensitive: true, example: "+1 517 555 0143", description: A second telephone number.}
          - {name: FAX, type: text, source-type: VARCHAR2(500 CHAR), section: Address,
            sensitive: true, example: "+1 517 555 0144", description: The contact's fax number.}
          - {name: PREFIX, type: text, source-type: VARCHAR2(2048 CHAR), section: Investigator,
            description: "The principal investigator's title, such as 1st Lt, Adm, Atty, Brother,
              Capt, Chief, Cmdr, Col, Dean, Dr, Elder, Father, Gen, Gov, Hon, Lt Col, Maj, MSgt, Mr,
              Mrs, Ms, Prince, Prof, Rabbi, Rev or Sister.", example: Dr}
          - {name: FIRST_NAME, type: text, source-type: VARCHAR2(2048 CHAR), section: Investigator,
            sensitive: true, example: Noor, description: The investigator's given name.}
          - {name: MIDDLE_NAME, type: text, source-type: VARCHAR2(100 CHAR), section: Investigator,
            sensitive: true, example: Elise, description: The investigator's middle name.}
          - {name: LAST_NAME, type: text, source-type: VARCHAR2(2048 CHAR), section: Investigator,
            sensitive: true, example: Halvorsen, description: The investigator's family name.}
          - {name: SUFFIX, type: text, source-type: VARCHAR2(32767 CHAR), section: Investigator,
            description: "What follows the name, such as II, III, IV, CPA, DDS, Esq, JD, Jr, LLD,
              MD, PhD, Ret, RN, Sr or DO.", example: MD}
          - {name: DEGREE, type: text, source-type: VARCHAR2(200 CHAR), section: Investigator,
            example: Doctor of Medicine, description: The investigator's qualification.}
          - {name: INV_STATUS, type: text, source-type: VARCHAR2(32767 CHAR), section: Investigator,
            description: "The investigator's standing, such as New, Active, Disbarred, Deceased,
              Retired, Restricted or Active Not In Use By Study.", example: Active}
          - {name: INV_SPECIALTY, type: text, source-type: VARCHAR2(32767 CHAR),
            section: Investigator, example: Internal medicine,
            description: "The main specialty, such as Allergy and immunology, Anesthesiology,
              Dermatology, Diagnostic radiology, Emergency medicine, Family medicine, Internal
              medicine, Medical genetics, Neurology, Nuclear medicine, Obstetrics and gynecology,
              Ophthalmology, Pathology, Pediatrics, Physical medicine and rehabilitation, Preventive
              medicine, Psychiatry, Radiation oncology, Surgery or Urology."}
          - {name: INV_SUB_SPECIALTY, type: text, source-type: VARCHAR2(500 CHAR),
            section: Investigator, example: Sleep medicine,
            description: "A branch of `INV_SPECIALTY`, such as Critical care medicine, Hospice and
              palliative care, Pain medicine, Pediatric anesthesiology or Sleep medicine."}
          - {name: INV_TIMEZONE, type: text, source-type: VARCHAR2(50 CHAR), section: Investigator,
            example: America/New_York, description: The investigator's time zone.}
          - {name: INV_IDENTIFIER, type: text, source-type: VARCHAR2(50 CHAR),
            section: Investigator, sensitive: true, example: INV-0093,
            description: "A contact ID, unique across your organizations."}
          - {name: INV_INT_IDENTIFIER, type: text, source-type: VARCHAR2(500 CHAR),
            section: Investigator, sensitive: true, example: CTMS-PER-0093,
            description: "The investigator's ID for integrations, if any."}
          - {name: INV_TAX_IDENTIFIER, type: text, source-type: VARCHAR2(50 CHAR),
            section: Investigator, sensitive: true, example: "000-00-0093",
            description: The investigator's taxpayer number (TIN).}
          - {name: INV_LISC_NUM, type: text, source-type: VARCHAR2(500 CHAR), section: Investigator,
            sensitive: true, example: RL-004471, description: The research license number.}
          - {name: INV_MED_IDENTIFIER, type: text, source-type: VARCHAR2(500 CHAR),
            section: Investigator, sensitive: true, example: MED-058213,
            description: Their medical ID.}
          - {name: INV_NPI, type: text, source-type: VARCHAR2(500 CHAR), section: Investigator,
            sensitive: true, example: "0000058213", description: US National Provider Identifier.}
          - {name: INV_DEA_NUM, type: text, source-type: VARCHAR2(2048 CHAR), section: Investigator,
            sensitive: true, example: ZH0000093,
            description: The number of the investigator's DEA registration.}
          - {name: INV_DEA_EXP, type: text, source-type: VARCHAR2(2048 CHAR), section: Investigator,
            example: "2028-06-30",
            description: "When the DEA registration expires. A date, held as text."}
          - {name: INV_EXEMPTION_NUM, type: text, source-type: VARCHAR2(500 CHAR),
            section: Investigator, sensitive: true, example: EX-0027,
            description: Their exemption number.}
          - {name: VERSION_START, type: timestamp, source-type: TIMESTAMP(6), section: Audit,
            example: "2026-03-09T14:05:27.310Z",
            description: When this version of the row took effect.}
          - {name: VERSION_END, type: timestamp, source-type: TIMESTAMP(6), section: Audit,
            example: "3099-12-31T00:00:00.000Z",
            description: When it was superseded; 31 December 3099 while current.}
          - {name: OPERATION_TYPE, type: text, source-type: VARCHAR2(16 CHAR), section: Audit,
            example: MODIFIED,
            description: "What made this version: probably CREATED, MODIFIED or REMOVED."}
          - {name: CURRENT_STUDY_ROLE_NAME, type: text, source-type: VARCHAR2(100 CHAR),
            section: Audit, example: Site Manager,
            description: "The study role that the change's author has now, not then."}
          - {name: USER_NAME, type: text, source-type: VARCHAR2(255 CHAR), section: Audit,
            sensitive: true, example: t.okafor@example.org,
            description: "Who made the change, as a login name or an email address."}
          - {name: OBJECT_VERSION_NUMBER, type: decimal, source-type: NUMBER, section: Audit,
            example: "3", description: The record's version number.}
          - {name: REASON, type: text, source-type: VARCHAR2(255 CHAR), section: Audit,
            example: Site reopened, description: "The reason for the change, if one was given."}
          - {name: COMMENTS, type: text, source-type: VARCHAR2(2048 CHAR), section: Audit,
            example: Audit passed, description: Any remark on the change.}
          - {name: IS_CURRENT, type: text, source-type: CHAR(1 CHAR), section: Audit, example: "Y",
            description: "Y for the current version, N for an earlier one."}
          - {name: STUDY_ID, type: text, source-type: RAW(16 BYTE), section: Identifiers,
            example: 7D41E0B95C2A4F6E8B13A9C04D5E72F1, description: The study's GUID.}
          - {name: STUDY_WID, type: integer, source-type: NUMBER(10), section: Identifiers,
            example: "118", description: The study's numeric key.}
          - {name: SITE_ID, type: text, source-type: RAW(16 BYTE), section: Identifiers,
            example: 9B06F3D2C71E48A5B4E80D1A6C37F592, description: The site's GUID.}
          - {name: SITE_WID, type: integer, source-type: NUMBER(10), section: Identifiers,
            example: "4207", description: The site's numeric key.}
          - {name: USER_ID, type: text, source-type: RAW(16 BYTE), section: Identifiers,
            example: C3A95E1708B64D2F91F7A4B0E62D58C3, description: The author's GUID.}
          - {name: USER_WID, type: integer, source-type: NUMBER(10), section: Identifiers,
            example: "9315", description: The author's numeric key.}
          - {name: CURRENT_STUDY_ROLE_ID, type: text, source-type: RAW(16 BYTE),
            section: Identifiers, example: F18B27C4D9034A6E85C1E7A2B3D6094F,
            description: The GUID of the author's present study role.}
          - {name: CURRENT_STUDY_ROLE_WID, type: integer, source-type: NUMBER(10),
            section: Identifiers, example: "62", description: The role's numeric key.}
          - {name: DH_TIMESTAMP, type: timestamp, source-type: TIMESTAMP(6), section: Identifiers,
            example: "2026-03-09T14:07:02.115Z", description: When the row reached Data Hub.}
          - {name: SOFTWARE_VERSION_NUMBER, type: decimal, source-type: NUMBER,
            section: Identifiers, example: "1", description: The source record's software version.}
