"""Tell a site that its shipment is late."""

from clinical_one import models
from clinical_one.sandbox import Sandbox

sandbox = Sandbox()

notification = models.NotificationLog(
    category="Shipment Failure",
    entity_type="Site",
    entity_id=sandbox.sites[0].id,
    service_name="ors",
    created_by="depot-sync",
    priority="HIGH",
    approval_flag="N",
    immediate_flag="y",
    email_only_flag="n",
    email_address_list="n.halvorsen@example.org",
    message_subject="Shipment 5521 is delayed",
    message_description="The courier now expects to reach site 007 on Friday.",
)

# For the real service, use clinical_one.Client() and your study's ID.
with sandbox.client() as clinical_one:
    sent = clinical_one.notifications.create_log(
        sandbox.study_id, "test", body=notification
    )

print(f"Notification {sent.id} was accepted, with priority {sent.priority}")
