"""View a subject's treatment code in an emergency, and keep it out of the log."""

from clinical_one import Client, models

STUDY = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"
SUBJECT = "E5720C9A4B8F41D3A6C25F09B7E1D384"

request = models.CodeViewRequest(
    reason="Serious adverse event",
    comment="Asked for by Dr Noor Halvorsen before emergency treatment.",
)

with Client() as clinical_one:
    subject = clinical_one.subjects.view_code(STUDY, "test", SUBJECT, body=request)

# The treatment is in `subject.code_break`, for the treating doctor's eyes only.
print(f"Viewed the code of subject {subject.id}")
print(f"A log line would show: {subject!r}")
