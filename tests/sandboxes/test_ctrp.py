"""CTRP's sandbox, through the real client, in both formats."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from ctrp import errors, models
from ctrp.sandbox import Sandbox

ADDRESS = {
    "line1": "18 Heron Lake Road",
    "city": "Lansing",
    "stateOrProvince": "MI",
    "country": "USA",
    "postalcode": "48912",
}
EMAIL = {"type": "EMAIL", "value": "i.brandvold@example.org"}
UNCHECKED = {"validate": False}


def person(**fields):
    names = {"firstName": "Ingrid", "lastName": "Brandvold"}
    data = {"status": "PENDING", "address": ADDRESS, "contact": [EMAIL]}
    return models.Person.model_validate(names | data | fields)


def organization(**fields):
    data = {"status": "ACTIVE", "name": "Heron Lake", "address": ADDRESS}
    return models.Organization.model_validate(data | fields)


def ids(records):
    return [record.id for record in records]


@pytest.fixture
def sandbox():
    return Sandbox()


@pytest.fixture(params=["application/json", "application/xml"])
def media_type(request):
    return request.param


@pytest.fixture
def client(sandbox, media_type):
    with sandbox.client(media_type=media_type, strict_responses=True) as client:
        yield client


@pytest.fixture
def hospital(sandbox):
    return sandbox.add(organization(ctepId="HL901"))


@pytest.fixture
def ingrid(sandbox):
    return sandbox.add(person(ctepId="590142"))


def test_every_operation_is_served(sandbox):
    manifest = Path(__file__).parents[2] / "generated/ctrp/.wirewright.json"
    calls = [each["call"] for each in json.loads(manifest.read_bytes())["operations"]]
    client = sandbox.client()
    assert len(calls) == 25
    for group, name in (call.split(".") for call in calls):
        assert sandbox.on(getattr(getattr(client, group), name))._script.default


class TestPersons:
    def test_create_read_and_update(self, client):
        created = client.persons.create_person(body=person(middleName="Åse"))
        created.address.city = "Ames"
        assert client.persons.get_person(created.id).address.city == "Lansing"
        client.persons.update_person(created.id, body=created)
        read = client.persons.get_person(created.id)
        assert (read.middle_name, read.address.city) == ("Åse", "Ames")

    def test_an_update_replaces_all_but_the_ctep_id(self, client, sandbox):
        old = sandbox.add(person(ctepId="590142", prefix="Dr."))
        new = client.persons.update_person(old.id, body=person())
        assert (new.id, new.prefix, new.ctep_id) == (old.id, None, "590142")

    def test_ids_that_are_out_of_place(self, client, ingrid, hospital):
        with pytest.raises(errors.ServerError, match="cannot have an id"):
            client.persons.create_person(body=person(id=5))
        with pytest.raises(errors.BadRequestError, match="URL"):
            client.persons.update_person(ingrid.id, body=person(id=5))
        with pytest.raises(errors.NotFoundError, match="Person is not found"):
            client.persons.update_person(hospital.id, body=person())

    def test_lookup_by_ctep_id(self, client, ingrid):
        assert ids(client.persons.get_persons_by_ctep_id("590142")) == [ingrid.id]
        with pytest.raises(errors.NotFoundError):
            client.persons.get_persons_by_ctep_id("590")

    def test_missing_data_is_400_in_xml_and_500_in_json(self, client, media_type):
        with pytest.raises(errors.StatusError, match="lastName") as raised:
            body = {"status": "ACTIVE", "firstName": "Ingrid"}
            client.persons.create_person(body=body, options=UNCHECKED)
        assert raised.value.status_code == (400 if "xml" in media_type else 500)

    @pytest.mark.parametrize(
        ("fields", "reason"),
        [
            ({"contact": [{"type": "FAX", "value": "517-555-0143"}]}, "or a phone"),
            ({"contact": [{"type": "PHONE", "value": "5175550142"}]}, "is written"),
            ({"contact": [EMAIL, {"type": "TTY", "value": "1" * 31}]}, "at most 30"),
            ({"contact": [EMAIL, {"type": "URL", "value": "u" * 255}]}, "at most 254"),
            ({"contact": [{"type": "EMAIL", "value": "i@a.example"}]}, "2 to 4"),
            ({"address": ADDRESS | {"postalcode": None}}, "postalcode"),
            ({"address": ADDRESS | {"stateOrProvince": "Michigan"}}, "state's code"),
        ],
    )
    def test_a_broken_rule_is_a_500(self, client, sandbox, fields, reason):
        with pytest.raises(errors.ServerError, match=reason):
            client.persons.create_person(body=person(**fields))
        assert sandbox.records(models.Person) == []

    def test_other_countries_have_no_rule_for_numbers(self, client):
        address = {"line1": "1 Rue Neuve", "city": "Lyon", "country": "FRA"}
        phone = {"type": "PHONE", "value": "+33 4 00 00 00 00"}
        body = person(address=address, contact=[phone])
        assert (
            client.persons.create_person(body=body).contact[0].value == phone["value"]
        )


@pytest.mark.parametrize("old", ["PENDING", "ACTIVE", "INACTIVE", "NULLIFIED"])
def test_status_changes(sandbox, old):
    persons, allowed = sandbox.client().persons, []
    for new in ("PENDING", "ACTIVE", "INACTIVE", "NULLIFIED"):
        id = sandbox.add(person(status=old)).id
        try:
            allowed.append(persons.change_person_status(id, body=new))
        except errors.ServerError:
            assert persons.get_person(id).status == old
            with pytest.raises(errors.ServerError, match="cannot change"):
                persons.update_person(id, body=person(status=new))
        else:
            assert persons.get_person(id).status == new
    assert allowed == {
        "PENDING": ["PENDING", "ACTIVE", "NULLIFIED"],
        "NULLIFIED": ["NULLIFIED"],
    }.get(old, ["ACTIVE", "INACTIVE", "NULLIFIED"])


def test_status_words(sandbox):
    id = sandbox.add(person(status="ACTIVE")).id
    change = sandbox.client().persons.change_person_status
    assert change(id, body="SUSPENDED", options=UNCHECKED) == "INACTIVE"
    for word in ("active", "ACTIVE\n"):
        with pytest.raises(errors.ServerError, match="not a status"):
            change(id, body=word, options=UNCHECKED)


class TestRoles:
    def test_a_persons_roles(self, client, ingrid, hospital):
        persons = client.persons
        place = {"person_id": ingrid.id, "organization_id": hospital.id}
        assert persons.get_person_roles_by_person_id(ingrid.id) == []
        role = persons.create_person_role(
            body=models.OrganizationalContact(
                status="PENDING", type="RESPONSIBLE_PARTY", **place
            )
        )
        kind = "OrganizationalContact"
        with pytest.raises(errors.ServerError, match="email address or a phone"):
            persons.change_person_role_status(kind, role.id, body="ACTIVE")
        role.contact = [EMAIL]
        persons.update_person_role(kind, role.id, body=role)
        persons.change_person_role_status(kind, role.id, body="ACTIVE")
        (read,) = persons.get_person_roles_by_person_id(ingrid.id)
        assert (read.status, read.type) == ("ACTIVE", "RESPONSIBLE_PARTY")
        assert read == persons.get_person_role_by_id(kind, role.id)

    def test_the_type_in_the_url(self, client, sandbox, ingrid, hospital):
        place = {"person_id": ingrid.id, "organization_id": hospital.id}
        role = sandbox.add(models.HealthCareProvider(status="PENDING", **place))
        get = client.persons.get_person_role_by_id
        assert get("healthcareprovider", role.id, options=UNCHECKED).id == role.id
        with pytest.raises(errors.NotFoundError, match="PersonRole is not found"):
            get("ClinicalResearchStaff", role.id)
        with pytest.raises(errors.ServerError, match="not a type"):
            get("Nurse", role.id, options=UNCHECKED)
        with pytest.raises(errors.BadRequestError, match="type"):
            client.persons.update_person_role(
                "ClinicalResearchStaff", role.id, body=role
            )

    def test_a_role_needs_its_person(self, client, hospital):
        body = models.HealthCareProvider(
            status="PENDING", person_id=7, organization_id=hospital.id
        )
        with pytest.raises(errors.ServerError, match="No Person has the id 7"):
            client.persons.create_person_role(body=body)

    def test_only_a_status_change_activates_a_research_role(self, client, hospital):
        group, kind = client.organizations, "ResearchOrganization"
        role = group.create_organization_role(
            body=models.ResearchOrganization(
                status="PENDING",
                organization_id=hospital.id,
                name="Trials Unit",
                funding_mechanism="U_10",
            )
        )
        role.name, role.type = "Trials Office", "P_2_C"
        role = group.update_organization_role(kind, role.id, body=role)
        assert (role.name, role.type) == ("Trials Unit", "P_2_C")
        role.status = "ACTIVE"
        with pytest.raises(errors.ServerError, match="An update cannot make"):
            group.update_organization_role(kind, role.id, body=role)
        group.change_organization_role_status(kind, role.id, body="ACTIVE")
        assert group.get_organization_role_by_id(kind, role.id) == role
        assert group.get_organization_roles_by_org_id(hospital.id) == [role]

    def test_lookup_by_ctep_id(self, client, sandbox, hospital):
        role = sandbox.add(
            models.HealthCareFacility(
                status="ACTIVE", organization_id=hospital.id, ctep_id="MI901"
            )
        )
        find = client.organizations.get_organization_roles_by_ctep_id
        assert ids(find("MI901")) == [role.id]
        with pytest.raises(errors.NotFoundError, match="OrganizationRole is not"):
            find("HL901")
        (hit,) = client.organizations.search_organizations(ctep_id="mi9")
        assert (hit.hcf_ctep_id, hit.org_ctep_id) == ("MI901", "HL901")


class TestOrganizations:
    def test_a_new_name_becomes_an_alias(self, client):
        group = client.organizations
        id = group.create_organization(body=organization()).id
        for _ in range(2):
            group.update_organization(id, body=organization(name="Bulrush"))
        assert group.get_organization(id).name == "Heron Lake"
        assert group.search_organizations(organization_name="bul") == []
        (hit,) = group.search_organizations(
            organization_name="bul", search_aliases=True
        )
        assert [alias.value for alias in hit.alias] == ["Bulrush"]
        assert abs((datetime.now(UTC).date() - hit.status_date).days) <= 1

    def test_updating_anothers_record_files_a_change_request(self, client, sandbox):
        group, theirs = client.organizations, sandbox.add(organization(), owned=False)
        assert group.search_organizations(has_change_request=True) == []
        moved = organization(address=ADDRESS | {"city": "Ames"})
        assert (
            group.update_organization(theirs.id, body=moved).address.city == "Lansing"
        )
        assert [each.address.city for each in sandbox.change_requests] == ["Ames"]
        (hit,) = group.search_organizations(has_change_request=True)
        assert (hit.city, hit.change_requests) == ("Lansing", 1)


class TestSearch:
    @pytest.mark.parametrize(
        ("match", "miss"),
        [
            ({"last_name": "ANDVO"}, {"last_name": "Ingrid"}),
            ({"first_name": "ing", "city": "lans"}, {"first_name": "ing", "city": "x"}),
            ({"email": "EXAMPLE.org"}, {"email": "example.net"}),
            ({"ctep_id": "901"}, {"line2": "None"}),
            ({"status_code": "PENDING"}, {"status_code": "ACTIVE"}),
            ({"country_code": "USA"}, {"country_code": "CAN"}),
            ({"id": 1001}, {"id": 100}),
            ({"affiliation": "heron"}, {"affiliation": "bulrush"}),
            ({"has_pending_hcp_roles": True}, {"has_pending_crs_roles": True}),
            ({"line1": "18", "has_pending_oc_roles": False}, {"postalcode": "0"}),
        ],
    )
    def test_filters(self, sandbox, ingrid, hospital, match, miss):
        place = {"person_id": ingrid.id, "organization_id": hospital.id}
        sandbox.add(models.HealthCareProvider(status="PENDING", **place))
        search = sandbox.client().persons.search_persons
        (hit,) = search(**match)
        assert (hit.id, hit.total_hcp, hit.total_pending) == (ingrid.id, 1, 1)
        assert hit.affiliation == [
            models.Affiliation(org_name="Heron Lake", pending=True, type="HCP")
        ]
        assert search(**miss) == []

    @pytest.mark.parametrize(
        "arguments",
        [{}, {"limit": 5}, {"city": " "}, {"has_pending_oc_roles": False}]
        + [{"country_code": "XXX"}, {"id": "x"}, {"city": "L", "offset": -1}],
    )
    def test_a_search_without_a_usable_filter_is_a_500(self, sandbox, arguments):
        with pytest.raises(errors.ServerError):
            sandbox.client().persons.search_persons(**arguments, options=UNCHECKED)

    def test_pages_come_by_id_without_nullified_records(self, client, sandbox):
        for id in range(130, 0, -1):
            sandbox.add(person(id=id, status="NULLIFIED" if id == 2 else "ACTIVE"))
        search, wanted = client.persons.search_persons, [1, *range(3, 131)]
        assert ids(search(city="Lansing")) == wanted[:100]
        assert ids(search(city="Lansing", offset=1, limit=2)) == [3, 4]
        assert ids(client.persons.search_persons_iter(city="L", limit=50)) == wanted


class TestFamilies:
    def test_search(self, client, sandbox, hospital):
        family = sandbox.add_family("Three Rivers", [hospital.id])
        other = sandbox.add_family("Two Rivers")
        search = client.families.search_families
        assert ids(search(name="rivers")) == [family.id, other.id]
        assert ids(search(organization_id=hospital.id)) == [family.id]
        assert search(name="two", organization_id=hospital.id) == []
        (hit,) = client.organizations.search_organizations(family_name="three")
        assert hit.family_name == "Three Rivers"
        with pytest.raises(errors.BadRequestError):
            search()
        with pytest.raises(errors.NotFoundError, match="Organization"):
            search(organization_id=7)

    def test_members_and_relationships(self, client, sandbox, hospital):
        clinic = sandbox.add(organization(name="Bulrush"))
        family = sandbox.add_family("Three Rivers", [hospital.id])
        since = {"family_id": family.id, "start_date": date(2009, 1, 1)}
        since["organization_id"] = clinic.id
        member = sandbox.add_member(models.FamilyMember(type="AFFILIATION", **since))
        link = sandbox.add(
            models.FamilyMemberRelationship(
                related_to_organization_id=hospital.id, type="CHILD", **since
            )
        )
        families = client.families
        members = families.get_family(family.id).member
        assert members[1] == families.get_family_member(member)
        assert members[1].start_date == date(2009, 1, 1)
        related = families.get_family_member_relationships_by_family_id
        assert related(family_id=family.id) == [link]
        for missing in (families.get_family, families.get_family_member):
            with pytest.raises(errors.NotFoundError):
                missing(hospital.id)
        with pytest.raises(errors.NotFoundError):
            related(family_id=7)


def test_a_create_is_a_201_with_a_location_and_nulls(sandbox):
    seen = []
    http = sandbox.http_client()
    http.event_hooks["response"].append(lambda r: seen.append((r, r.read())))
    client = sandbox.client(http_client=http)
    id = client.organizations.create_organization(body=organization()).id
    body = models.HealthCareFacility(status="PENDING", organization_id=id)
    role = client.organizations.create_organization_role(body=body)
    response, content = seen[-1]
    assert response.status_code == 201
    assert response.headers["Location"].endswith(f"/role/HealthCareFacility/{role.id}")
    data = json.loads(content)
    assert (data["address"], data["contact"], data["name"]) == (None, [], None)


def test_setting_up_checks_the_rules_and_keeps_no_reference(sandbox):
    with pytest.raises(ValueError, match="postalcode"):
        sandbox.add(person(address=ADDRESS | {"postalcode": None}))
    with pytest.raises(ValueError, match="Organization is not found"):
        sandbox.add_family("Three Rivers", [7])
    given = person(id=1001)
    sandbox.add(given).address.city = "Ames"
    given.address.city = "Ames"
    with pytest.raises(ValueError, match="taken"):
        sandbox.add(given)
    assert sandbox.add(person()).id == 1002
    assert [p.address.city for p in sandbox.records(models.Entity)] == ["Lansing"] * 2


def test_a_create_whose_response_was_lost_is_found_by_a_search(client, sandbox):
    sandbox.on(client.persons.create_person).loses_response()
    with pytest.raises(errors.OutcomeUnknownError):
        client.persons.create_person(body=person())
    assert len(client.persons.search_persons(last_name="Brandvold")) == 1


def test_clients_and_threads_share_one_state_and_sandboxes_do_not(sandbox):
    create = sandbox.client().persons.create_person
    with ThreadPoolExecutor(4) as pool:
        created = list(pool.map(lambda _: create(body=person()), range(20)))
    found = asyncio.run(sandbox.async_client().persons.search_persons(city="Lansing"))
    assert ids(found) == sorted(set(ids(created)))
    assert len(found) == 20
    assert Sandbox().records(models.Person) == []
