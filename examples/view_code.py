"""View a subject's treatment code, and keep it out of the log.

Oracle's page for this call lists no treatment. That it comes in `code_break` is our
guess: with the page's own fields, that is None. Do not rely on this in an emergency
until you have seen it work in `test` mode. Oracle's other code-view and code-break
operations, in `ec-ors-svc`, do list treatment arms: see docs/clinical-one.md.
"""

from clinical_one import models
from clinical_one.sandbox import Sandbox

# This sandbox responds with only the fields on Oracle's page.
sandbox = Sandbox(reveals_code=False)
study, visit = sandbox.study_id, sandbox.add_visit()

request = models.CodeViewRequest(
    reason="Serious adverse event",
    comment="Asked for by Dr Noor Halvorsen before emergency treatment.",
)

with sandbox.client() as clinical_one:
    clinical_one.visits.randomize_or_dispense(study, "test", body=visit)
    subject = clinical_one.subjects.view_code(
        study, "test", visit.subject_id, body=request
    )

print(f"Viewed the code of subject {subject.id}")
if subject.code_break is None:
    print("No `code_break` came. For the treatment, use the code view of ec-ors-svc.")
else:
    print("`code_break` may hold the treatment, for the treating doctor's eyes only.")
print(f"A log line would show: {subject!r}")
