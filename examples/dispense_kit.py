"""Dispense the kits for a subject's visit in Clinical One."""

from clinical_one import Client, errors, models

STUDY = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"

visit = models.VisitRequest(
    study_version="2.0.0.3",
    site_id="9B06F3D2C71E48A5B4E80D1A6C37F592",
    subject_id="E5720C9A4B8F41D3A6C25F09B7E1D384",
    visit_id="A84D6B1F20C947E3B5907C3E1F6A2D48",
    visit_timestamp="2026-03-12 09:15:00",
)

with Client() as clinical_one:
    try:
        result = clinical_one.visits.randomize_or_dispense(STUDY, "test", body=visit)
    except errors.OutcomeUnknownError as error:
        # Kits may have been dispensed, so the call must not simply be made again.
        raise SystemExit(str(error)) from None

for kit in result.kits or []:
    print(f"Hand over kit {kit.kit_number_utf}: {kit.kit_description}")
