# Copied by wirewright. Change the module beside the API's document instead.
"""The searches for people, organizations and families."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias, TypeVar, get_args

from .. import models
from ..testing import ErrorResponse
from .registry import Registry, with_nulls
from .rules import NamedRole, broken_rule

R = TypeVar("R", bound=models.Role)
T = TypeVar("T")

Searchable: TypeAlias = Mapping[str, Iterable[object]]
"""The values of one record that each filter looks at."""

_DEFAULT_LIMIT = 100
_MOST_FAMILIES = 500
_EXACT = ("id", "status_code", "country_code")
_CODES = {"status_code": models.EntityStatus, "country_code": models.Country}
_ROLE_CODES: dict[type[models.Role], models.RoleType] = {
    models.ClinicalResearchStaff: "CRS",
    models.HealthCareProvider: "HCP",
    models.OrganizationalContact: "OC",
}


@dataclass(frozen=True)
class _Query:
    filters: Mapping[str, object]
    offset: int
    limit: int
    with_aliases: bool

    @classmethod
    def read(cls, arguments: Mapping[str, Any]) -> "_Query":
        given = {
            name: value
            for name, value in arguments.items()
            if value is not False and str(value).strip()
        }
        for name in given.keys() & {"id", "offset", "limit"}:
            if not isinstance(given[name], int) or (name != "id" and given[name] < 0):
                raise broken_rule(f"{name} must be a whole number.")
        for name in given.keys() & _CODES:
            if given[name] not in get_args(_CODES[name]):
                raise broken_rule(f"{given[name]!r} is not a known {name}.")
        offset, limit = given.pop("offset", 0), given.pop("limit", _DEFAULT_LIMIT)
        with_aliases = given.pop("search_aliases", False)
        if not given:
            raise broken_rule("A search needs at least one filter.")
        return cls(given, offset, limit, with_aliases)

    def page(self, candidates: Iterable[tuple[T, Searchable]]) -> list[T]:
        matches = (record for record, values in candidates if self._matches(values))
        return list(islice(matches, self.offset, self.offset + self.limit))

    def _matches(self, values: Searchable) -> bool:
        return "NULLIFIED" not in values["status_code"] and all(
            wanted in values[name] if name in _EXACT else _holds(values[name], wanted)
            for name, wanted in self.filters.items()
        )


def search_persons(
    registry: Registry, arguments: Mapping[str, Any]
) -> list[models.PersonSearchResult]:
    query = _Query.read(arguments)
    roles_of = _roles_by(registry, models.PersonRole, "person_id")

    def employer(role: models.Role) -> str:
        return registry.get(models.Organization, role.organization_id).name

    def searchable(person: models.Person) -> Searchable:
        roles = roles_of[person.id]
        return _shared_filters(person) | {
            "ctep_id": [person.ctep_id],
            "first_name": [person.first_name],
            "last_name": [person.last_name],
            "email": _contacts(person, "EMAIL"),
            "affiliation": map(employer, roles),
            "has_pending_crs_roles": _pending(roles, models.ClinicalResearchStaff),
            "has_pending_hcp_roles": _pending(roles, models.HealthCareProvider),
            "has_pending_oc_roles": _pending(roles, models.OrganizationalContact),
        }

    def result(person: models.Person) -> models.PersonSearchResult:
        roles = roles_of[person.id]
        return models.PersonSearchResult(
            **_shared_fields(person),
            ctep_id=person.ctep_id,
            first_name=person.first_name,
            middle_name=person.middle_name,
            last_name=person.last_name,
            total_crs=len(_only(roles, models.ClinicalResearchStaff)),
            total_hcp=len(_only(roles, models.HealthCareProvider)),
            total_oc=len(_only(roles, models.OrganizationalContact)),
            total_pending=sum(_pending(roles, models.PersonRole)),
            affiliation=[
                models.Affiliation(
                    org_name=employer(role),
                    pending=role.status == "PENDING",
                    type=_ROLE_CODES[type(role)],
                )
                for role in roles
            ],
        )

    persons = registry.all(models.Person).values()
    page = query.page((person, searchable(person)) for person in persons)
    return [with_nulls(result(person)) for person in page]


def search_organizations(
    registry: Registry, arguments: Mapping[str, Any]
) -> list[models.OrganizationSearchResult]:
    query = _Query.read(arguments)
    roles_of = _roles_by(registry, models.Role, "organization_id")
    families_of: defaultdict[int, list[str]] = defaultdict(list)
    for member in registry.members.values():
        family = registry.get(models.Family, member.family_id)
        if family.status == "ACTIVE":
            families_of[member.organization_id].append(family.name)

    def change_requests(id: int) -> int:
        return sum(request.id == id for request in registry.change_requests)

    def searchable(id: int, organization: models.Organization) -> Searchable:
        roles = roles_of[id]
        holders = [organization, *(r for r in roles if isinstance(r, NamedRole))]
        aliases = registry.aliases[id] if query.with_aliases else []
        return _shared_filters(organization) | {
            "ctep_id": [getattr(holder, "ctep_id", None) for holder in holders],
            "organization_name": [organization.name, *aliases],
            "family_name": families_of[id],
            "has_change_request": [change_requests(id) > 0],
            "has_pending_hcf_roles": _pending(roles, models.HealthCareFacility),
            "has_pending_ro_roles": _pending(roles, models.ResearchOrganization),
        }

    def result(id: int) -> models.OrganizationSearchResult:
        organization, roles = registry.get(models.Organization, id), roles_of[id]
        facilities = _only(roles, models.HealthCareFacility)
        research = _only(roles, models.ResearchOrganization)
        return models.OrganizationSearchResult(
            **_shared_fields(organization),
            organization_name=organization.name,
            family_name=_first(families_of[id]),
            org_ctep_id=organization.ctep_id,
            hcf_ctep_id=_first(role.ctep_id for role in facilities),
            ro_ctep_id=_first(role.ctep_id for role in research),
            change_requests=change_requests(id),
            pending_hcfs=sum(_pending(roles, models.HealthCareFacility)),
            pending_ros=sum(_pending(roles, models.ResearchOrganization)),
            status_date=registry.status_dates[id],
            total_hcfs=len(facilities),
            total_ros=len(research),
            total_id_orgs=1 if organization.ctep_id else 0,
            total_oversight_commitees=len(_only(roles, models.OversightCommittee)),
            total_org_contacts=len(_only(roles, models.OrganizationalContact)),
            alias=[models.Alias(value=alias) for alias in registry.aliases[id]],
        )

    organizations = registry.all(models.Organization).items()
    page = query.page((id, searchable(id, record)) for id, record in organizations)
    return [with_nulls(result(id)) for id in page]


def search_families(
    registry: Registry, arguments: Mapping[str, Any]
) -> list[models.Family] | None:
    """Two filters with no family in common give None, which CTRP writes as null."""
    families = registry.all(models.Family)
    found: list[list[int]] = []
    if (name := str(arguments.get("name", ""))).strip():
        found.append([id for id, each in families.items() if _holds([each.name], name)])
    if (wanted := arguments.get("organization_id")) is not None:
        registry.get(models.Organization, read_number(wanted, "organizationId"))
        members = registry.members.values()
        ids = {each.family_id for each in members if each.organization_id == wanted}
        found.append(sorted(ids))
    if not found:
        raise ErrorResponse(400, "Give a name or an organizationId to search by.")
    first, *others = (ids[:_MOST_FAMILIES] for ids in found)
    shared = [families[id] for id in first if all(id in ids for ids in others)]
    return shared if shared or not others else None


def read_number(value: object, name: str) -> int:
    if not isinstance(value, int):
        raise broken_rule(f"{name} must be a whole number.")
    return value


def _holds(values: Iterable[object], wanted: object) -> bool:
    """A flag needs a true value. Text matches any part of one, in any letter case."""
    if wanted is True:
        return any(values)
    return any(str(wanted).lower() in str(value).lower() for value in values if value)


def _roles_by(
    registry: Registry, kind: type[R], owner: str
) -> defaultdict[int | None, list[R]]:
    grouped: defaultdict[int | None, list[R]] = defaultdict(list)
    for role in registry.all(kind).values():
        if role.status != "NULLIFIED":
            grouped[getattr(role, owner)].append(role)
    return grouped


def _only(roles: Iterable[models.Role], kind: type[R]) -> list[R]:
    return [role for role in roles if isinstance(role, kind)]


def _pending(roles: Iterable[models.Role], kind: type[models.Role]) -> list[bool]:
    return [role.status == "PENDING" for role in _only(roles, kind)]


def _first(texts: Iterable[str | None]) -> str | None:
    return next(filter(None, texts), None)


def _contacts(record: models.Person | models.Organization, kind: str) -> list[str]:
    return [contact.value for contact in record.contact or [] if contact.type == kind]


def _shared_filters(
    record: models.Person | models.Organization,
) -> dict[str, Iterable[object]]:
    address = record.address
    return {
        "id": [record.id],
        "status_code": [record.status],
        "line1": [address.line1],
        "line2": [address.line2],
        "city": [address.city],
        "state_or_province": [address.state_or_province],
        "country_code": [address.country],
        "postalcode": [address.postalcode],
    }


def _shared_fields(record: models.Person | models.Organization) -> dict[str, Any]:
    address = record.address
    return {
        "id": record.id,
        "status_code": record.status,
        "line1": address.line1,
        "line2": address.line2,
        "city": address.city,
        "state": address.state_or_province,
        "country_code": address.country,
        "postalcode": address.postalcode,
        "email_addresses": ";".join(_contacts(record, "EMAIL")) or None,
        "phones": ";".join(_contacts(record, "PHONE")) or None,
    }
