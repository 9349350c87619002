# Data Hub's other datasets. openapi.yaml gives each path item its URL.
# Their column lists could not be read. Each table lists only what the top of its page names.
shared:
  operation: &operation
    tags: [Data Hub]
    x-wirewright-retry: {safe: true}
    x-wirewright-envelope:
      schema: {$ref: "dataset-query.yaml#/components/schemas/DataHubEnvelope"}
      result: result
      error: errorData
      status: status
      success: [success]
    x-wirewright-paging: {style: offset, parameter: offset, size: limit, default-size: 1000,
      items: data, more: hasMore, total: totalResults}
    parameters:
      - &tenant {$ref: "data-hub.yaml#/paths/sites/post/parameters/0"}
      - &study {$ref: "common.yaml#/components/parameters/StudyId"}
      - $ref: common.yaml#/components/parameters/Mode
      - &limit {$ref: "data-hub.yaml#/paths/sites/post/parameters/3"}
      - &offset {$ref: "data-hub.yaml#/paths/sites/post/parameters/4"}
    requestBody:
      required: true
      content:
        application/json:
          schema: {$ref: "dataset-query.yaml#/components/schemas/DatasetQuery"}
          example: {selectColumns: [STUDY_ID, VERSION_START]}
    responses:
      "200":
        description: One page of rows, empty if nothing matches.
        content:
          application/json:
            schema: {$ref: "dataset-query.yaml#/components/schemas/DatasetPage"}
            example: {columns: [STUDY_ID, VERSION_START], count: 1, hasMore: "false", limit: 100,
              offset: 0, totalResults: 1,
              data: [[7D41E0B95C2A4F6E8B13A9C04D5E72F1, "2026-03-09T14:05:27.310Z"]]}
      "400": {$ref: "data-hub.yaml#/paths/sites/post/responses/400"}
      "401": {$ref: "data-hub.yaml#/paths/sites/post/responses/401"}
      "403": {$ref: "data-hub.yaml#/paths/sites/post/responses/403"}
      "429": {$ref: "common.yaml#/components/responses/Throttled"}
      "500": {$ref: "data-hub.yaml#/paths/sites/post/responses/500"}
  likeSites: &likeSites
    basis: sibling page
    note: Only the top of its page was read. The schemas are from the page of the Site dataset.
  withoutMode: &withoutMode [*tenant, *study, *limit, *offset]
  table: &table
    header: columns
    select: selectColumns
    where: {property: whereColumns, column: columnName, operator: operator, values: value}
    order: {property: orderColumns, column: columnName, direction: sortOrder}
    sorted-by: [DH_TIMESTAMP, VERSION_START]
    open: true
  columns:
    - &text {type: text, sensitive: true}
    - &STUDY_ID {name: STUDY_ID, <<: *text}
    - &SUBJECT_ID {name: SUBJECT_ID, <<: *text}
    - &VERSION_START {name: VERSION_START, <<: *text}
    - &DH_TIMESTAMP {name: DH_TIMESTAMP, <<: *text, example: "2026-03-09T14:07:02.115Z"}
    - &EVENT_ID {name: EVENT_ID, <<: *text}
    - &EVENT_INSTANCE_NUM {name: EVENT_INSTANCE_NUM, <<: *text}
    - &FORM_ID {name: FORM_ID, <<: *text}
    - &INNER_REPEAT {name: INNER_REPEAT, <<: *text}
    - &OUTER_REPEAT {name: OUTER_REPEAT, <<: *text}
    - &ALLSIGNED {name: ALLSIGNED, <<: *text}
    - &ITEM_ID {name: ITEM_ID, <<: *text}
    - &ACTION_TYPE {name: ACTION_TYPE, <<: *text}
    - &ACTION_OBJECT {name: ACTION_OBJECT, <<: *text}
    - &ACTION_STATUS {name: ACTION_STATUS, <<: *text}
    - &SIGN_LEVEL {name: SIGN_LEVEL, <<: *text}
    - &SIGN_NAME {name: SIGN_NAME, <<: *text}
    - &COUNTRY_ISO_CODE {name: COUNTRY_ISO_CODE, <<: *text}
    - &COUNTRY_FULL_NAME {name: COUNTRY_FULL_NAME, <<: *text}
    - &ADDRESS_COUNTRY_ISO_CODE {name: ADDRESS_COUNTRY_ISO_CODE, <<: *text}
    - &ADDRESS_COUNTRY_FULL_NAME {name: ADDRESS_COUNTRY_FULL_NAME, <<: *text}
    - &SHIPPING_COUNTRY_ISO_CODE {name: SHIPPING_COUNTRY_ISO_CODE, <<: *text}
    - &SHIPPING_COUNTRY_FULL_NAME {name: SHIPPING_COUNTRY_FULL_NAME, <<: *text}
    - &INVESTIGATOR_FIRST_NAME {name: INVESTIGATOR_FIRST_NAME, <<: *text}
    - &INVESTIGATOR_MIDDLE_NAME {name: INVESTIGATOR_MIDDLE_NAME, <<: *text}
    - &INVESTIGATOR_LAST_NAME {name: INVESTIGATOR_LAST_NAME, <<: *text}
    - &SITE_REGION {name: SITE_REGION, <<: *text}
    - &INVENTORY_ID {name: INVENTORY_ID, <<: *text}
    - &SHIPMENT_RCVD_SITE_DEPOT_DATE {name: SHIPMENT_RCVD_SITE_DEPOT_DATE, <<: *text}
    - &SCHEDULED_FROM_EVENT_ID {name: SCHEDULED_FROM_EVENT_ID, <<: *text}
    - &STUDY_VERSION {name: STUDY_VERSION, <<: *text}

paths:
  subjects:
    post:
      <<: *operation
      operationId: querySubjects
      summary: Query the Subject dataset of one study and mode.
      description: >-
        One row for each version of a subject's profile and status. Needs the right
        `SubjectDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: Subject
        stable-order: [STUDY_ID, SUBJECT_ID]
        columns: [*STUDY_ID, *SUBJECT_ID, {name: WITHDRAWAL_REASON, <<: *text},
          {name: WITHDRAWAL_COMMENT, <<: *text}, {name: SCREEN_FAILURE_DATE, <<: *text},
          {name: SCREEN_FAILURE_COMMENT, <<: *text}, {name: RESCREEN_INSTANCE_NUM, <<: *text},
          *VERSION_START, *DH_TIMESTAMP]
  forms:
    post:
      <<: *operation
      operationId: queryForms
      summary: Query the Subject Forms dataset of one study and mode.
      description: >-
        The status history of each form at each of a subject's visits. Needs the right
        `SubjectFormDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: Form
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, FORM_ID, INNER_REPEAT,
          OUTER_REPEAT]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM, *FORM_ID, *INNER_REPEAT,
          *OUTER_REPEAT, *ALLSIGNED, *VERSION_START, *DH_TIMESTAMP]
  formItems:
    post:
      <<: *operation
      operationId: queryFormItems
      summary: Query the Subject Form Items dataset of one study and mode.
      description: >-
        The history of each value entered on a form. `DH_TIMESTAMP` does not move when only the
        signing or the SDV selection changes; `DH_TS_ROW_CHANGE` does. Needs the right
        `SubjectFormItemsDatasetPost`.
      x-wirewright-evidence:
        basis: sibling page
        note: >-
          The sort keys are from the page of v11.0, and the schemas from that of the Site dataset.
      x-wirewright-table:
        <<: *table
        name: FormItem
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, FORM_ID, INNER_REPEAT,
          OUTER_REPEAT, ITEM_ID]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM, *FORM_ID, *INNER_REPEAT,
          *OUTER_REPEAT, *ITEM_ID, *ALLSIGNED, {name: DH_TS_ROW_CHANGE, <<: *text},
          {name: DH_TS_STUDY_VERSIONS_HISTORY, <<: *text}, {name: DH_TS_SUBJECTS, <<: *text},
          {name: DH_TS_SUBJECTS_VISITS, <<: *text}, {name: DH_TS_SITE, <<: *text},
          {name: DH_TS_USER_STUDY_ROLES, <<: *text}, *VERSION_START, *DH_TIMESTAMP]
  blindedVisits:
    post:
      <<: *operation
      operationId: queryBlindedVisits
      summary: Query the Blinded Subject Events dataset of one study and mode.
      description: >-
        The history of each subject's visits, without the treatment. Needs the right
        `BlindedSubjectEventDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: BlindedVisit
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, KIT_NUMBERS]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM,
          {name: KIT_NUMBERS, <<: *text}, *ALLSIGNED, *VERSION_START, *DH_TIMESTAMP]
  unblindedVisits:
    post:
      <<: *operation
      operationId: queryUnblindedVisits
      summary: Query the Unblinded Subject Events dataset of one study and mode.
      description: >-
        This unblinds the reader. The history of each subject's visits, with the treatment, the
        randomization and the kits. Needs the right `UnblindedSubjectEventDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: UnblindedVisit
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, KIT_NUMBER]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM,
          {name: KIT_NUMBER, <<: *text}, *ALLSIGNED, *VERSION_START, *DH_TIMESTAMP]
  formActions:
    post:
      <<: *operation
      operationId: queryFormActions
      summary: Query the Subject Form SVFL dataset of one study and mode.
      description: >-
        Each signing, verification, freezing and locking of a form. Needs the right `DMActionsPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: FormAction
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, FORM_ID, INNER_REPEAT,
          OUTER_REPEAT, ACTION_TYPE, ACTION_OBJECT, ACTION_STATUS, SIGN_LEVEL, SIGN_NAME]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM, *FORM_ID, *INNER_REPEAT,
          *OUTER_REPEAT, *ACTION_TYPE, *ACTION_OBJECT, *ACTION_STATUS, *SIGN_LEVEL, *SIGN_NAME,
          *COUNTRY_ISO_CODE, *COUNTRY_FULL_NAME, *ADDRESS_COUNTRY_ISO_CODE,
          *ADDRESS_COUNTRY_FULL_NAME, *SHIPPING_COUNTRY_ISO_CODE, *SHIPPING_COUNTRY_FULL_NAME,
          *INVESTIGATOR_FIRST_NAME, *INVESTIGATOR_MIDDLE_NAME, *INVESTIGATOR_LAST_NAME,
          *SITE_REGION, *VERSION_START, *DH_TIMESTAMP]
  itemActions:
    post:
      <<: *operation
      operationId: queryItemActions
      summary: Query the Subject Item SVFL dataset of one study and mode.
      description: >-
        Each signing, verification, freezing and locking of an item on a form. Needs the right
        `DMActionsPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: ItemAction
        stable-order: [STUDY_ID, SUBJECT_ID, EVENT_ID, EVENT_INSTANCE_NUM, FORM_ID, INNER_REPEAT,
          OUTER_REPEAT, ITEM_ID, ACTION_TYPE, ACTION_OBJECT, ACTION_STATUS, SIGN_LEVEL, SIGN_NAME]
        columns: [*STUDY_ID, *SUBJECT_ID, *EVENT_ID, *EVENT_INSTANCE_NUM, *FORM_ID, *INNER_REPEAT,
          *OUTER_REPEAT, *ITEM_ID, *ACTION_TYPE, *ACTION_OBJECT, *ACTION_STATUS, *SIGN_LEVEL,
          *SIGN_NAME, *COUNTRY_ISO_CODE, *COUNTRY_FULL_NAME, *ADDRESS_COUNTRY_ISO_CODE,
          *ADDRESS_COUNTRY_FULL_NAME, *SHIPPING_COUNTRY_ISO_CODE, *SHIPPING_COUNTRY_FULL_NAME,
          *INVESTIGATOR_FIRST_NAME, *INVESTIGATOR_MIDDLE_NAME, *INVESTIGATOR_LAST_NAME,
          *SITE_REGION, *VERSION_START, *DH_TIMESTAMP]
  queries:
    post:
      <<: *operation
      operationId: queryQueries
      summary: Query the Queries dataset of one study and mode.
      description: >-
        The history of each query raised against clinical data, open or not. Needs the right
        `StudyQueryDatasetPost`.
      x-wirewright-evidence:
        basis: sibling page
        note: >-
          The sort keys and columns are from the page of v4.0, and the schemas from that of the Site
          dataset.
      x-wirewright-table:
        <<: *table
        name: DataQuery
        stable-order: [STUDY_ID, QUERY_ID]
        columns: [*STUDY_ID, {name: QUERY_ID, <<: *text}, {name: IS_AUTO_QUERY, <<: *text},
          {name: QUERY_TYPE, <<: *text}, *VERSION_START, *DH_TIMESTAMP]
  blindedKits:
    post:
      <<: *operation
      operationId: queryBlindedKits
      summary: Query the Blinded Kits dataset of one study and mode.
      description: >-
        The history of each kit, from stock to dispensation, without the treatment arm. Needs the
        right `BlindedKitsDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: BlindedKit
        stable-order: [STUDY_ID, INVENTORY_ID]
        columns: [*STUDY_ID, *INVENTORY_ID, *SHIPMENT_RCVD_SITE_DEPOT_DATE, *VERSION_START,
          *DH_TIMESTAMP]
  unblindedKits:
    post:
      <<: *operation
      operationId: queryUnblindedKits
      summary: Query the Unblinded Kits dataset of one study and mode.
      description: >-
        This unblinds the reader. The history of each kit, with its treatment arm and dosing. Needs
        the right `UnblindedKitsDatasetPost`.
      x-wirewright-evidence: *likeSites
      x-wirewright-table:
        <<: *table
        name: UnblindedKit
        stable-order: [STUDY_ID, INVENTORY_ID]
        columns: [*STUDY_ID, *INVENTORY_ID, *SHIPMENT_RCVD_SITE_DEPOT_DATE,
          {name: SHIPMENT_RECEIVED_BY_WID, <<: *text}, {name: SHIPMENT_RECEIVED_BY_ID, <<: *text},
          {name: SHIPMENT_RECEIVED_BY, <<: *text}, {name: SHIPMENT_RECEIPT_DATE, <<: *text},
          *VERSION_START, *DH_TIMESTAMP]
  studyDesign:
    post:
      <<: *operation
      operationId: queryStudyDesign
      summary: Query the Study Design dataset of one study.
      description: >-
        The branches, visits, forms and items of each version of a study. Needs the right
        `DataCollectionDesignDatasetPost`.
      x-wirewright-evidence: *likeSites
      parameters: *withoutMode
      x-wirewright-table:
        <<: *table
        name: StudyDesign
        stable-order: [STUDY_ID, STUDY_VERSION, BRANCH_ID, EVENT_ID, FORM_ID, ITEM_ID,
          SCHEDULED_FROM_EVENT_ID]
        columns: [*STUDY_ID, *STUDY_VERSION, {name: BRANCH_ID, <<: *text}, *EVENT_ID, *FORM_ID,
          *ITEM_ID, *SCHEDULED_FROM_EVENT_ID,
          {name: REASON_FOR_REVISION, <<: *text}, {name: VERSION_TITLE, <<: *text},
          {name: IS_APPROVED, <<: *text}, {name: EARLIEST_VISIT_TO_COMPLETE, <<: *text},
          {name: VISIT_ORDER, <<: *text}, {name: FORM_ORDER, <<: *text},
          {name: ITEM_ORDER, <<: *text}, {name: ITEM_GROUP_ORDER, <<: *text},
          {name: DATA_CLASSIFICATION, <<: *text}, {name: DATA_TYPE, <<: *text},
          {name: APPLY_CHANGE_VERSION, <<: *text}, *VERSION_START, *DH_TIMESTAMP]
  randomizationDesign:
    post:
      <<: *operation
      operationId: queryRandomizationDesign
      summary: Query the Kits and Randomization Design dataset of one study.
      description: >-
        Treat this as unblinding. The randomizations, treatment arms and kit types of each version
        of a study. Needs the right `KitsAndRandomizationDatasetPost`.
      x-wirewright-evidence:
        basis: sibling page
        note: >-
          The right, the sort keys and the columns are from the page of v3.0, and the schemas from
          that of the Site dataset.
      parameters: *withoutMode
      x-wirewright-table:
        <<: *table
        name: RandomizationDesign
        stable-order: [STUDY_ID, STUDY_VERSION, STUDYEVENT_ID, RAND_ID, ARM_ID, KIT_ID,
          SCHEDULED_FROM_EVENT_ID, TITRATION]
        columns: [*STUDY_ID, *STUDY_VERSION, {name: STUDYEVENT_ID, <<: *text},
          {name: RAND_ID, <<: *text}, {name: ARM_ID, <<: *text}, {name: KIT_ID, <<: *text},
          *SCHEDULED_FROM_EVENT_ID, {name: SCHEDULED_FROM_EVENT_WID, <<: *text},
          {name: SCHEDULED_FROM_EVENT_REFNAME, <<: *text}, {name: TITRATION, <<: *text},
          *VERSION_START, *DH_TIMESTAMP]
  codelists:
    post:
      <<: *operation
      operationId: queryCodelists
      summary: Query the Study Codelists dataset of one study.
      description: >-
        The code lists that a study's design uses, with their values in each locale. Needs the right
        `StudyCodelistDatasetPost`.
      x-wirewright-evidence:
        basis: sibling page
        note: >-
          The right, the sort keys and the columns are from the page of v3.0, and the schemas from
          that of the Site dataset.
      parameters: *withoutMode
      x-wirewright-table:
        <<: *table
        name: Codelist
        stable-order: [STUDY_ID, CODE_LEVEL, STUDY_VERSION, EVENT_ID, FORM_ID, ITEM_ID, CODE_ID,
          CODE_VALUE_ID, LOCALE, CODELIST_MODE]
        columns: [*STUDY_ID, {name: CODE_LEVEL, <<: *text}, *STUDY_VERSION, *EVENT_ID, *FORM_ID,
          *ITEM_ID, {name: CODE_ID, <<: *text}, {name: CODE_VALUE_ID, <<: *text},
          {name: LOCALE, <<: *text}, {name: CODELIST_MODE, <<: *text},
          {name: SITE_ASSOCIATION, <<: *text}, *VERSION_START, *DH_TIMESTAMP]
