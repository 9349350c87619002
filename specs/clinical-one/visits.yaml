# Randomization and Supplies (ec-ors-svc). openapi.yaml gives each path item its URL.
paths:
  subjectvisit:
    post:
      operationId: randomizeOrDispense
      tags: [Visits]
      summary: Randomize a subject, dispense kits, or both, at a visit.
      description: >-
        Can also finish a partial dispensation. Status 500 is also returned when a business rule is
        broken, such as too little stock. Needs the right `OrsVisitManagementPost`.
      x-wirewright-evidence: {basis: sibling page, note: The right is named on the page of v10.0.}
      x-wirewright-retry:
        safe: false
        check: >-
          Open the subject's visit in Clinical One to see whether the subject was randomized and
          which kits were dispensed.
      x-wirewright-envelope:
        schema: {$ref: "#/components/schemas/VisitEnvelope"}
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
            schema: {$ref: "#/components/schemas/VisitRequest"}
            examples:
              dispense: {summary: A plain visit, externalValue: examples/visit-request.json}
              titrate:
                summary: A titration with a dose hold
                externalValue: examples/visit-request-full.json
      responses:
        "200":
          description: The visit was carried out.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/VisitResult"}
              examples:
                dispensed: {summary: Two kits dispensed, externalValue: examples/visit-200.json}
                pharmacist:
                  summary: Sent to the pharmacist
                  externalValue: examples/visit-200-pharmacist.json
        "400":
          description: >-
            The timestamp is bad, the randomization design is tied to no visit, the site's study
            version does not suit the subject, a subject who was never randomized is to be
            randomized again, or the subject's status rules the call out.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/VisitEnvelope"}
              examples:
                badTime: {summary: A bad timestamp, externalValue: examples/visit-400.json}
        "401": {$ref: "common.yaml#/components/responses/Unauthenticated"}
        "403": {$ref: "common.yaml#/components/responses/Forbidden"}
        "404":
          description: No such study, study version, randomization list or design.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/VisitEnvelope"}
              examples:
                noList: {summary: No randomization list, externalValue: examples/visit-404.json}
        "429": {$ref: "common.yaml#/components/responses/Throttled"}
        "500":
          description: >-
            A business rule is broken. The visit is unsupported, already complete, out of order, or
            outside its window (which a kit's own setting may forbid); the subject was randomized in
            error, has an invalid treatment or is in the wrong status; or stock is short.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/VisitEnvelope"}
              examples:
                noStock: {summary: Too little stock, externalValue: examples/visit-500.json}

components:
  schemas:
    VisitRequest:
      type: object
      description: The visit at which to randomize or dispense.
      required: [siteId, studyVersion, subjectId, visitId]
      properties:
        AuthUserListDtoV1: {type: array, items: {$ref: "#/components/schemas/FormParameter"},
          x-wirewright-sensitive: true,
          description: Form answers. The server may read `parameters` instead.}
        blind_rand_number_enabled: {type: string,
          description: "Whether to blind the randomization number, as text such as `true`."}
        dcssubjects: {$ref: "#/components/schemas/VisitSubject", description: The subject's record.}
        forcedRandLimitReached: {type: boolean,
          description: Whether forced randomization has hit its limit.}
        instanceNumber: {type: number, minimum: 1, description: Which occurrence of the visit.}
        isVisitWithinWindow: {type: boolean, description: Whether the visit falls in its window.}
        kitTypesForDoseHold: {type: array, items: {$ref: "#/components/schemas/DoseHold"},
          x-wirewright-sensitive: true, description: Kit types to put on dose hold.}
        kitTypesForResumeDispensation: {type: array, items: {$ref: "#/components/schemas/DoseHold"},
          x-wirewright-sensitive: true, description: Kit types to start dispensing again.}
        notify_dispensation_failure_only: {type: string,
          description: The text `true` to notify of a dispensation only if it fails.}
        notify_randomization_failure_only: {type: string,
          description: The text `true` to notify of a randomization only if it fails.}
        notifyDispensationFailureOnly:
          type: string
          description: Probably a second spelling of `notify_dispensation_failure_only`.
          x-wirewright-name: notify_dispensation_failure_only_camel
          x-wirewright-evidence: {basis: inferred, note: The page lists it without a meaning.}
        notifyRandomizationFailureOnly:
          type: string
          description: Probably a second spelling of `notify_randomization_failure_only`.
          x-wirewright-name: notify_randomization_failure_only_camel
          x-wirewright-evidence: {basis: inferred, note: The page lists it without a meaning.}
        parameters:
          type: array
          items: {$ref: "#/components/schemas/FormParameter"}
          description: Form answers. The server may read `AuthUserListDtoV1` instead.
          x-wirewright-sensitive: true
          x-wirewright-evidence: {basis: sibling page, note: The name in an older edition.}
        resumePartialDispensation: {type: boolean,
          description: Whether to carry on with a partial dispensation.}
        reusableKits:
          type: array
          uniqueItems: true
          items: {type: string}
          description: The IDs of kits that may be used again at this visit.
          x-wirewright-sensitive: true
          x-wirewright-evidence: {basis: inferred, note: The page gives the items no type.}
        siteId: {$ref: "common.yaml#/components/schemas/HexId", description: The site's ID.}
        studyVersion: {type: string,
          description: "The version of the study's design, such as `2.0.0.3`."}
        subjectId: {$ref: "common.yaml#/components/schemas/HexId", description: The subject's ID.}
        # Not sensitive: the site chooses it, and masking "up" would garble the server's errors.
        titrationOption: {type: string, enum: [up, down, maintain],
          description: Which way to move the dose.}
        userConfirmationTaken: {type: boolean, description: Whether the user agreed to titrate.}
        visitId: {$ref: "common.yaml#/components/schemas/HexId", description: The visit's ID.}
        visits: {type: array, items: {$ref: "#/components/schemas/VisitStatus"},
          description: Where the subject's visits stand.}
        visitTimestamp:
          type: string
          pattern: ^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}:[0-9]{2}$
          description: When the visit took place, as `2026-03-12 09:15:00`, with no time zone.

    FormParameter:
      type: object
      description: The answer to one item on a form.
      properties:
        formId: {$ref: "common.yaml#/components/schemas/HexId", description: The form's ID.}
        itemId: {$ref: "common.yaml#/components/schemas/HexId",
          description: The item's ID in the study's design.}
        value: {type: string, x-wirewright-sensitive: true, description: The answer.}

    VisitSubject:
      type: object
      description: A subject's record, with its completion and lock status.
      required: [state, studyVersion, subjectNumber]
      properties:
        canBeCompleted: {type: boolean, description: Whether the subject qualifies for completion.}
        comment: {type: string, maxLength: 2048, x-wirewright-sensitive: true,
          description: A remark on the last change.}
        description: {type: string, maxLength: 500, x-wirewright-sensitive: true,
          description: Notes on the subject.}
        dob: {type: string, format: date-time, x-wirewright-sensitive: true,
          description: When the subject was born.}
        enrollmentFailure: {type: string, maxLength: 255, x-wirewright-sensitive: true,
          description: Why enrollment failed.}
        enrollmentOverride: {type: string, maxLength: 255, x-wirewright-sensitive: true,
          description: A note that enrollment was overridden.}
        eventType: {type: string,
          description: "New, Screened, Randomized, Withdrawn, Undo_Withdrawn,
            Randomization_Replaced, Transferred, Screen_Failed or Undo_Randomization."}
        freezedStatus: {type: string, description: "NOT_APPLICABLE, FROZEN or UNFREEZE."}
        fromStudyId: {$ref: "common.yaml#/components/schemas/HexId",
          description: The study that the subject transferred from.}
        gender: {type: string, x-wirewright-sensitive: true,
          description: "May be JSON text. The page's limit of 10 characters is not applied, as its
            own example is longer."}
        hasLockData: {type: boolean, description: Whether the subject has any data about locks.}
        id: {$ref: "common.yaml#/components/schemas/HexId", description: The subject's ID.}
        informedConsentDate: {type: string, format: date-time, x-wirewright-sensitive: true,
          description: When the subject consented.}
        lastSigned: {type: string, format: date-time, description: When the record was last signed.}
        lockedDateTime: {type: string, format: date-time, description: When the record was locked.}
        lockedInStudyVersion: {type: string, description: The study version it is locked in.}
        lockedStatus: {type: string, description: LOCKED or UNLOCKED.}
        mhealthSubjectId: {$ref: "common.yaml#/components/schemas/HexId",
          x-wirewright-sensitive: true, description: The subject's ID in mHealth.}
        objectVersionNumber: {type: number, description: The record's version number.}
        operationType: {type: string, description: "CREATED, MODIFIED or REMOVED."}
        previousSubjectNumber: {type: string, x-wirewright-sensitive: true,
          description: The number before a renumbering or transfer.}
        reason: {type: string, maxLength: 255, x-wirewright-sensitive: true,
          description: Why the last change was made.}
        screenFailureDate: {type: string, format: date-time, x-wirewright-sensitive: true,
          description: When screening was marked as failed.}
        screeningDate: {type: string, format: date-time, x-wirewright-sensitive: true,
          description: When the subject was screened.}
        screeningFailure: {type: string, maxLength: 255, x-wirewright-sensitive: true,
          description: Why screening failed.}
        signedStatus: {type: string, description: "NEVER_SIGNED, SIGNED or UNSIGNED."}
        siteId: {$ref: "common.yaml#/components/schemas/HexId", description: The site's ID.}
        softwareVersionNumber: {type: number, description: The software version of the event.}
        sourceTimeStamp: {type: string, format: date-time,
          description: The record's time in the system that sent it.}
        state: {type: string, maxLength: 100,
          description: "New, Active, Screening_Initiated, Screen_Failed, Withdrawn,
            Auto_Screen_Failed, Complete or Enrolled."}
        stateDate: {type: string, format: date-time, x-wirewright-sensitive: true,
          description: When that state began.}
        studyId: {$ref: "common.yaml#/components/schemas/HexId", description: The study's ID.}
        studyVersion: {type: string, description: The version of the study's design.}
        subjectNumber: {type: string, maxLength: 500, x-wirewright-sensitive: true,
          description: The subject's number in the study.}
        subjectSiteSerialNumber: {type: string, x-wirewright-sensitive: true,
          description: The subject's serial number in the site.}
        subjectStudySerialNumber: {type: string, x-wirewright-sensitive: true,
          description: The subject's serial number in the study.}
        subjectTransferId: {$ref: "common.yaml#/components/schemas/HexId",
          description: "The ID of the subject's transfer, if any."}
        subjNumSiteOrgId: {$ref: "common.yaml#/components/schemas/HexId",
          description: The site organization behind the subject number.}
        verifiedStatus: {type: string,
          description: "NEVER_VEIFIED (so spelt), VERIFIED, UNVERIFIED or NOT_APPLICABLE."}
        versionEnd: {type: string, format: date-time,
          description: When this version stops applying.}
        versionStart: {type: string, format: date-time, description: When this version took effect.}

    DoseHold:
      type: object
      description: A kit type to hold or to resume.
      properties:
        deviceType: {type: string, x-wirewright-sensitive: true,
          description: "The kind of device, such as Spirometer."}
        isTitration: {type: boolean, x-wirewright-sensitive: true,
          description: Whether the present medication is titrated.}
        isUnblindedPharmacist: {type: boolean, x-wirewright-sensitive: true,
          description: Whether only an unblinded pharmacist may see the treatment.}
        kitTypeSrcId: {$ref: "common.yaml#/components/schemas/HexId", x-wirewright-sensitive: true,
          description: The kit type's ID.}
        trialSupplyType: {type: string, x-wirewright-sensitive: true,
          description: "The form of supply, such as BOTTLE."}

    VisitStatus:
      type: object
      description: Where one visit stands.
      required: [studyVersion]
      properties:
        associatedStudyVersion: {type: string, description: The study version of this status.}
        comment: {type: string, maxLength: 2048, x-wirewright-sensitive: true,
          description: A remark on the status.}
        eventId: {$ref: "common.yaml#/components/schemas/HexId",
          description: "The ID of the study event, such as screening."}
        eventInstanceNum: {type: [integer, "null"], format: int32,
          description: Which occurrence of a repeating or unscheduled visit; null if scheduled.}
        eventType: {type: string,
          description: "Visit_Not_Started, Visit_Started, Visit_Complete, Visit_Skipped,
            Visit_Skip_Undone, Visit_Date_Changed, Visit_Inserted, Visit_Show, Visit_Hide,
            VisitDateEntered or VisitDateCleared."}
        freezedStatus: {type: string, description: "NOT_APPLICABLE, FROZEN or UNFREEZE."}
        id: {$ref: "common.yaml#/components/schemas/HexId", description: This record's ID.}
        reason: {type: string, maxLength: 255, x-wirewright-sensitive: true,
          description: Why the visit has this status.}
        repeatingFormCount: {type: number, description: How many repeating forms the visit has.}
        scheduledWindowEndDate: {type: string, format: date-time,
          description: When the window closes.}
        scheduledWindowStartDate: {type: string, format: date-time,
          description: When the window opens.}
        signedStatus: {type: string, description: "NEVER_SIGNED, SIGNED or UNSIGNED."}
        siteId: {$ref: "common.yaml#/components/schemas/HexId", description: The site's ID.}
        studyVersion: {type: string, maxLength: 100,
          description: The version of the study's design.}
        subjectId: {$ref: "common.yaml#/components/schemas/HexId", description: The subject's ID.}
        verifiedStatus: {type: string,
          description: "NEVER_VEIFIED (so spelt), VERIFIED, UNVERIFIED or NOT_APPLICABLE."}
        versionStart: {type: string, description: "When this version took effect, as plain text."}
        visitStartDate: {type: string, format: date-time, description: When the visit began.}
        visitStatus: {type: string,
          description: "NEW, COMPLETE, COMPLETE_ERR, INPROGRESS, INCOMPLETE, INCOMPLETE_ERR,
            SKIPPED, UNDO_SKIP or NOT_STARTED."}
        visitType: {type: string,
          description: "SCREENING, RANDOMIZATION, DISPENSATION, NON_DISPENSATION, OPTIONAL,
            OPTIONAL_DISPENSATION, WITHDRAW, SCREENDISP, SCREENRAND, SUBJECT_COMPLETE, UNSCHEDULED,
            UNSCHEDULED_DISPENSATION, ADVERSE_EVENT, SCREENFAILURE, RESCREENING or RESCREENDISP."}

    VisitResult:
      type: object
      description: What was assigned and dispensed.
      x-wirewright-evidence: {basis: inferred, note: Any member may be null.}
      properties:
        countOfKitTypesOnDoseHold: {type: [integer, "null"], format: int32,
          x-wirewright-sensitive: true, description: How many kit types are on hold.}
        forcedRandomized: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether randomization was forced.}
        kits: {type: [array, "null"], items: {$ref: "#/components/schemas/DispensationKit"},
          x-wirewright-sensitive: true, description: The kits dispensed.}
        needsToVisitPharmacist: {type: [boolean, "null"],
          description: Whether the subject must get the kits from an unblinded pharmacist.}
        pendingKitQuantity: {type: [integer, "null"], format: int32,
          description: How many kits are still owed.}
        randomNumber: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The randomization number.}
        treatmentTitle: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The treatment assigned.}
        visitTimestamp: {type: [string, "null"], format: date-time,
          description: When the visit took place.}

    DispensationKit:
      type: object
      description: One dispensed kit.
      x-wirewright-evidence: {basis: inferred, note: Any member may be null.}
      properties:
        barcode: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The kit's barcode.}
        conserved: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether the kit is conserved for dispensing.}
        consumeAcrossDoses: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether it may serve several doses.}
        deviceConnection: {type: [string, "null"], x-wirewright-sensitive: true,
          enum: [CloudtoCloud, DevicetoCloud, NoConnection, null],
          description: How the device connects.}
        deviceType:
          type: [string, "null"]
          description: The kind of device.
          x-wirewright-sensitive: true
          enum: [ActivityWatch, BloodPressureMonitor, WeightScale, ECGReader, Spirometer, MobileApp,
            SmartPillBottle, PulseOximeter, WearablePatch, Other, GlucoseMonitor, null]
        dispensationConfirmed: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether the dispensation has been confirmed.}
        dose: {type: [number, "null"], format: double, x-wirewright-sensitive: true,
          description: The size of a dose.}
        dosingInstruction: {type: [string, "null"], x-wirewright-sensitive: true,
          description: How to take it.}
        dosingUnblinded: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether the dosing is unblinded.}
        frequency:
          type: [string, "null"]
          description: How often to take it.
          x-wirewright-sensitive: true
          enum: [Once, QD, BID, TID, QID, Q3, Q4, Q8, Q12, Q24, Bedtime, With meals,
            With meals and at bedtime, null]
        groupingNumber: {type: [integer, "null"], format: int32, x-wirewright-sensitive: true,
          description: The number of the kit's group.}
        id: {type: [integer, "null"], x-wirewright-sensitive: true,
          description: The dispensed kit's ID.}
        inventoryId: {type: [string, "null"], x-wirewright-sensitive: true,
          description: Its ID in the inventory.}
        kitDescription: {type: [string, "null"], x-wirewright-sensitive: true,
          description: What the kit is.}
        kitNumberUTF: {type: [string, "null"], x-wirewright-sensitive: true,
          description: "The kit's number, which need not be ASCII."}
        locallySourced: {type: [boolean, "null"], x-wirewright-sensitive: true,
          description: Whether it was obtained locally.}
        lotId: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The ID of its lot.}
        lotNumber: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The number of its lot.}
        measurement: {type: [string, "null"], x-wirewright-sensitive: true,
          description: "The dose's unit, such as ml."}
        quantity: {type: [number, "null"], x-wirewright-sensitive: true,
          description: The quantity of the kit.}
        titrationKitLabel: {type: [string, "null"], x-wirewright-sensitive: true,
          description: The blinded name of the titration level.}
        titrationOption: {type: [string, "null"], x-wirewright-sensitive: true,
          enum: [up, down, maintain, null], description: Which way the dose moved.}
        trialSupplyType: {type: [string, "null"], x-wirewright-sensitive: true,
          description: "The form of supply, such as BOTTLE."}

    VisitEnvelope:
      type: object
      description: This service's wrapper around a result or an error (`ORSResponse`).
      x-wirewright-evidence: {basis: inferred, note: The error and the result may be null.}
      properties:
        errorData: {anyOf: [{$ref: "common.yaml#/components/schemas/ErrorData"}, {type: "null"}],
          description: "The error, on failure."}
        result: {type: [object, "null"], x-wirewright-sensitive: true,
          description: "The result, on success."}
        status: {type: string, description: "How the request ended, such as `Success`."}
        version: {type: integer, format: int32, description: Probably the envelope's version.}
