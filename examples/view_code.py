"""View a subject's treatment code, and keep it out of the log.

Oracle's page for this call lists no treatment. That it comes in `code_break` is our
guess: with the page's own fields, that is None. Do not rely on this in an emergency
until you have seen it work in `test` mode. Oracle's other code-view and code-break
operations, in `ec-ors-svc`, do list treatment arms: see docs/clinical-one.md.
"""

from clinical_one import Client, models

STUDY = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"
SUBJECT = "E5720C9A4B8F41D3A6C25F09B7E1D384"

request = models.CodeViewRequest(
    reason="Serious adverse event",
    comment="Asked for by Dr Noor Halvorsen before emergency treatment.",
)

with Client() as clinical_one:
    subject = clinical_one.subjects.view_code(STUDY, "test", SUBJECT, body=request)

print(f"Viewed the code of subject {subject.id}")
if subject.code_break is None:
    print("No `code_break` came. For the treatment, use the code view of ec-ors-svc.")
else:
    print("`code_break` may hold the treatment, for the treating doctor's eyes only.")
print(f"A log line would show: {subject!r}")
