"""Register a person in CTRP over XML, and give her a role at an organization."""

from ctrp import Client, models

ORGANIZATION = 52001

# The address and the credentials come from CTRP_BASE_URL, CTRP_CLIENT_ID and so on.
with Client(media_type="application/xml") as ctrp:
    address = models.Address(
        line1="18 Heron Lake Road",
        city="Lansing",
        state_or_province="MI",
        country="USA",
        postalcode="48912",
    )
    contacts = [
        models.Contact(type="EMAIL", value="m.quillfeather@example.org"),
        models.Contact(type="PHONE", value="517-555-0142"),
    ]
    person = ctrp.persons.create_person(
        body=models.Person(
            status="PENDING",
            first_name="Marisol",
            last_name="Quillfeather",
            address=address,
            contact=contacts,
        )
    )
    assert person.id is not None
    print(f"Registered {person.first_name} {person.last_name} as person {person.id}")

    role = ctrp.persons.create_person_role(
        body=models.HealthCareProvider(
            status="PENDING",
            person_id=person.id,
            organization_id=ORGANIZATION,
            license="MI-0000417",
            address=[address],
            contact=contacts,
        )
    )
    print(f"Her role {role.id} is a {type(role).__name__}, and is {role.status}")
