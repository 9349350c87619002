# Copied by wirewright. Change the module beside the API's document instead.
"""The sandbox's records, and the ways in which they change."""

import itertools
from collections import defaultdict
from datetime import UTC, date, datetime
from typing import TypeVar

from .. import models
from ..base import Model
from ..testing import ErrorResponse
from . import rules
from .rules import NamedRole, Record

M = TypeVar("M", bound=Model)
E = TypeVar("E", bound=models.Entity)

_FIRST_ID = 1001


class Registry:
    """Raises the `ErrorResponse` that CTRP would send, and then has changed nothing."""

    def __init__(self) -> None:
        self.members: dict[int, models.FamilyMember] = {}
        self.aliases: defaultdict[int, list[str]] = defaultdict(list)
        self.change_requests: list[Record] = []
        self.status_dates: dict[int, date] = {}
        self._records: dict[int, models.Entity] = {}
        self._owned_by_others: set[int] = set()
        self._ids = itertools.count(_FIRST_ID)

    def all(self, kind: type[E]) -> dict[int, E]:
        """Give the records of a kind, in order of id."""
        records = sorted(self._records.items())
        return {id: record for id, record in records if isinstance(record, kind)}

    def get(self, kind: type[E], id: object) -> E:
        record = self._records.get(id) if isinstance(id, int) else None
        if not isinstance(record, kind):
            raise not_found(kind)
        return record

    def add(self, record: E, *, owned: bool = True) -> E:
        """Store a record, under its own id if it has one."""
        if record.id in self._records or record.id in self.members:
            raise rules.broken_rule(f"The id {record.id} is taken.")
        self._check(record)
        stored = with_nulls(record)
        id = stored.id = self._new_id() if record.id is None else record.id
        self._store(id, stored)
        if not owned:
            self._owned_by_others.add(id)
        return stored

    def add_member(self, member: models.FamilyMember) -> int:
        self._require(models.Family, member.family_id)
        self._require(models.Organization, member.organization_id)
        id, family = self._new_id(), self.get(models.Family, member.family_id)
        self.members[id] = with_nulls(member)
        family.member = [*(family.member or []), self.members[id]]
        return id

    def update(self, id: int, body: Record) -> Record:
        old = self.get(type(body), id)
        new = with_nulls(body)
        new.id = id
        rules.check_update(old, new)
        self._check(new)
        can_be_requested = models.Organization | models.OrganizationRole
        if id in self._owned_by_others and isinstance(new, can_be_requested):
            self.change_requests.append(new)
            return old
        has_name = models.Organization | NamedRole
        if isinstance(old, has_name) and isinstance(new, has_name):
            if new.name and new.name not in (old.name, *self.aliases[id]):
                self.aliases[id].append(new.name)
            new.name = old.name
        if ctep_id := getattr(old, "ctep_id", None):
            new = new.model_copy(update={"ctep_id": ctep_id})
        self._store(id, new)
        return new

    def change_status(self, kind: type[Record], id: int, word: str) -> str:
        status = rules.read_status(word)
        old = self.get(kind, id)
        rules.check_status_change(old.status, status)
        new = old.model_copy(update={"status": status})
        rules.check_record(new)
        self._store(id, new)
        return status

    def _new_id(self) -> int:
        return next(id for id in self._ids if id not in self._records)

    def _store(self, id: int, record: models.Entity) -> None:
        old = self._records.get(id)
        if getattr(old, "status", None) != getattr(record, "status", None):
            self.status_dates[id] = today()
        self._records[id] = record

    def _check(self, record: models.Entity) -> None:
        if isinstance(record, Record):
            rules.check_record(record)
        if isinstance(record, models.Role):
            self._require(models.Organization, record.organization_id)
        if isinstance(record, models.PersonRole):
            self._require(models.Person, record.person_id)
        if isinstance(record, models.FamilyMemberRelationship):
            self._require(models.Family, record.family_id)
            self._require(models.Organization, record.organization_id)
            self._require(models.Organization, record.related_to_organization_id)

    def _require(self, kind: type[models.Entity], id: int) -> None:
        if not isinstance(self._records.get(id), kind):
            raise rules.broken_rule(f"No {kind.__name__} has the id {id}.")


def not_found(kind: type[Model]) -> ErrorResponse:
    roles = (models.PersonRole, models.OrganizationRole)
    named = next((role for role in roles if issubclass(kind, role)), kind)
    return ErrorResponse(404, f"{named.__name__} is not found in the database")


def today() -> date:
    return datetime.now(UTC).date()


def with_nulls(model: M) -> M:
    """Copy a model as CTRP writes it: what is unset or empty is null, but `contact`."""
    copy = model.model_copy()
    for name in type(model).model_fields:
        value = getattr(model, name)
        if isinstance(value, Model):
            setattr(copy, name, with_nulls(value))
        elif value and isinstance(value, list):
            setattr(copy, name, [with_nulls(item) for item in value])
        elif value is None or value == []:
            setattr(copy, name, [] if name == "contact" else None)
    return copy
