# Copied by wirewright. Change the module beside the API's document instead.
"""What each of the 25 operations does with the registry."""

from collections.abc import Callable
from typing import TypeAlias

from .. import Client, models
from ..testing import ErrorResponse, FakeCall, Reply
from . import search
from .registry import Registry, not_found
from .rules import NamedRole, Record, broken_rule

Handler: TypeAlias = Callable[[FakeCall], object]

_ROLE_TYPES: dict[type[Record], tuple[type[Record], ...]] = {
    models.PersonRole: (
        models.HealthCareProvider,
        models.ClinicalResearchStaff,
        models.OrganizationalContact,
    ),
    models.OrganizationRole: (
        models.HealthCareFacility,
        models.ResearchOrganization,
        models.OversightCommittee,
    ),
}


def handlers(
    client: Client, registry: Registry
) -> dict[Callable[..., object], Handler]:
    """Pair each method of a client with the function that serves it."""
    persons, organizations = client.persons, client.organizations
    families, lookups = client.families, _Lookups(registry)
    person = _Records(registry, models.Person)
    person_role = _Records(registry, models.PersonRole)
    organization = _Records(registry, models.Organization)
    organization_role = _Records(registry, models.OrganizationRole)
    return {
        persons.create_person: person.create,
        persons.get_person: person.get,
        persons.update_person: person.update,
        persons.change_person_status: person.change_status,
        persons.get_persons_by_ctep_id: lookups.persons_by_ctep_id,
        persons.search_persons: lookups.persons,
        persons.create_person_role: person_role.create,
        persons.get_person_role_by_id: person_role.get,
        persons.update_person_role: person_role.update,
        persons.change_person_role_status: person_role.change_status,
        persons.get_person_roles_by_person_id: lookups.roles_of_person,
        organizations.create_organization: organization.create,
        organizations.get_organization: organization.get,
        organizations.update_organization: organization.update,
        organizations.search_organizations: lookups.organizations,
        organizations.create_organization_role: organization_role.create,
        organizations.get_organization_role_by_id: organization_role.get,
        organizations.update_organization_role: organization_role.update,
        organizations.change_organization_role_status: organization_role.change_status,
        organizations.get_organization_roles_by_org_id: lookups.roles_of_organization,
        organizations.get_organization_roles_by_ctep_id: lookups.roles_by_ctep_id,
        families.search_families: lookups.families,
        families.get_family: lookups.family,
        families.get_family_member: lookups.family_member,
        families.get_family_member_relationships_by_family_id: lookups.relationships,
    }


class _Records:
    """Creates, reads and changes one kind of record."""

    def __init__(self, registry: Registry, kind: type[Record]) -> None:
        self._registry = registry
        self._kind = kind
        self._types = _ROLE_TYPES.get(kind, (kind,))

    def create(self, call: FakeCall) -> Reply:
        body = self._body(call)
        if body.id is not None:
            raise broken_rule("A new record cannot have an id.")
        record = self._registry.add(body)
        steps = [type(record).__name__] if isinstance(record, models.Role) else []
        url = call.request.url.copy_with(query=None)
        location = "/".join([str(url), *steps, str(record.id)])
        return Reply(record, status=201, headers={"Location": location})

    def get(self, call: FakeCall) -> Record:
        return self._registry.get(self._type_in_url(call), call.arguments["id"])

    def update(self, call: FakeCall) -> Record:
        body, id = self._body(call), call.arguments["id"]
        if body.id not in (None, id):
            raise ErrorResponse(400, "The id in the body is not the one in the URL.")
        if call.arguments.get("type") not in (None, type(body).__name__):
            raise ErrorResponse(400, "The role's type is not the one in the URL.")
        return self._registry.update(id, body)

    def change_status(self, call: FakeCall) -> str:
        kind, id = self._type_in_url(call), call.arguments["id"]
        # The body as it was sent, since CTRP does not trim it.
        word = call.request.content.decode("utf-8", "replace")
        return self._registry.change_status(kind, id, word)

    def _type_in_url(self, call: FakeCall) -> type[Record]:
        name = str(call.arguments.get("type", self._kind.__name__))
        for kind in self._types:
            if kind.__name__.lower() == name.lower():
                return kind
        raise broken_rule(f"{name!r} is not a type of {self._kind.__name__}.")

    def _body(self, call: FakeCall) -> Record:
        """CTRP checks XML against its XSD. Bad JSON gets further, and ends in a 500."""
        status = 400 if "xml" in call.request.headers.get("Content-Type", "") else 500
        body: Record = call.body
        if type(body) not in self._types:
            raise ErrorResponse(status, f"The body is not a {self._kind.__name__}.")
        try:
            type(body).from_dict(body.to_dict(), strict=True)
        except ValueError as error:
            raise ErrorResponse(status, f"The body is not valid: {error}") from None
        if (getattr(body, "ctep_id", None) or "").strip():
            raise broken_rule("A request cannot hold a ctepId.")
        return body


class _Lookups:
    """The searches, the lists, and the read-only family service."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry

    def persons(self, call: FakeCall) -> list[models.PersonSearchResult]:
        return search.search_persons(self._registry, call.arguments)

    def organizations(self, call: FakeCall) -> list[models.OrganizationSearchResult]:
        return search.search_organizations(self._registry, call.arguments)

    def families(self, call: FakeCall) -> list[models.Family] | None:
        return search.search_families(self._registry, call.arguments)

    def persons_by_ctep_id(self, call: FakeCall) -> list[models.Person]:
        persons = self._registry.all(models.Person).values()
        if found := [each for each in persons if each.ctep_id == call.arguments["id"]]:
            return found
        raise not_found(models.Person)

    def roles_by_ctep_id(self, call: FakeCall) -> list[NamedRole]:
        roles = self._registry.all(models.OrganizationRole).values()
        named = (role for role in roles if isinstance(role, NamedRole))
        if found := [role for role in named if role.ctep_id == call.arguments["id"]]:
            return found
        raise not_found(models.OrganizationRole)

    def roles_of_person(self, call: FakeCall) -> list[models.PersonRole]:
        person = self._registry.get(models.Person, call.arguments["id"])
        roles = self._registry.all(models.PersonRole).values()
        return [role for role in roles if role.person_id == person.id]

    def roles_of_organization(self, call: FakeCall) -> list[models.OrganizationRole]:
        organization = self._registry.get(models.Organization, call.arguments["id"])
        roles = self._registry.all(models.OrganizationRole).values()
        return [role for role in roles if role.organization_id == organization.id]

    def family(self, call: FakeCall) -> models.Family:
        return self._registry.get(models.Family, call.arguments["id"])

    def family_member(self, call: FakeCall) -> models.FamilyMember:
        if member := self._registry.members.get(call.arguments["id"]):
            return member
        raise not_found(models.FamilyMember)

    def relationships(self, call: FakeCall) -> list[models.FamilyMemberRelationship]:
        if "family_id" not in call.arguments:
            raise ErrorResponse(400, "Give a familyId to search by.")
        id = search.read_number(call.arguments["family_id"], "familyId")
        self._registry.get(models.Family, id)
        relationships = self._registry.all(models.FamilyMemberRelationship).values()
        return [each for each in relationships if each.family_id == id]
