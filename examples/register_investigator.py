"""Register an organization and a person in CTRP over XML, and give her a role there."""

from ctrp import models
from ctrp.sandbox import Sandbox

# For the real service, use ctrp.Client(), which reads CTRP_CLIENT_ID and so on.
with Sandbox().client(media_type="application/xml") as ctrp:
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
    center = ctrp.organizations.create_organization(
        body=models.Organization(
            status="PENDING", name="Heron Lake Cancer Center", address=address
        )
    )
    person = ctrp.persons.create_person(
        body=models.Person(
            status="PENDING",
            first_name="Marisol",
            last_name="Quillfeather",
            address=address,
            contact=contacts,
        )
    )
    assert person.id is not None and center.id is not None
    print(f"Registered {person.first_name} {person.last_name} as person {person.id}")

    role = ctrp.persons.create_person_role(
        body=models.HealthCareProvider(
            status="PENDING",
            person_id=person.id,
            organization_id=center.id,
            license="MI-0000417",
            address=[address],
            contact=contacts,
        )
    )
    print(f"Her role {role.id} is a {type(role).__name__}, and is {role.status}")

    for hit in ctrp.persons.search_persons_iter(affiliation="heron lake"):
        print(f"A search by affiliation finds {hit.last_name}, person {hit.id}")
