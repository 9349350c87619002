"""Tell a site that its shipment is late."""

from clinical_one import Client, models

STUDY = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"

notification = models.NotificationLog(
    category="Shipment Failure",
    entity_type="Site",
    entity_id="9B06F3D2C71E48A5B4E80D1A6C37F592",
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

with Client() as clinical_one:
    sent = clinical_one.notifications.create_log(STUDY, "test", body=notification)

print(f"Notification {sent.id} was accepted, with priority {sent.priority}")
