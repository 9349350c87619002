# Copied by wirewright. Change the module beside the API's document instead.
"""CTRP in this process, with state: for tests that have no account.

It is our reading of CTRP's wiki page and its server source of 2017, not the behaviour
of the live service. Where those are silent, these rules are ours:

- A role whose person or organization does not exist is a 500, and so are JSON that
  breaks the XSD and a negative `offset` or `limit`.
- `stateOrProvince` is checked for the United States alone.
- An update keeps the CTEP id. One that files a change request returns the old record.
- Lists hold nullified records. A search neither matches nor counts nullified roles.
- A search sees an organization's own aliases and change requests, not its roles'.
- A membership counts whatever its dates. A CTEP lookup matches the whole id.
- `countryName` and `duplicateOf` are null, and `Location` is an absolute URL.
- A status change touches no other record, and credentials are not checked.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from .. import models
from ..testing import ErrorResponse, FakeApi
from .handlers import handlers
from .registry import Registry, today

__all__ = ["Sandbox"]

E = TypeVar("E", bound=models.Entity)

_ABSTRACT = (
    *(models.Entity, models.EntityWithStatus),
    *(models.Role, models.PersonRole, models.OrganizationRole),
)


class Sandbox(FakeApi):
    """A `FakeApi` that serves all 25 operations, in JSON and XML. It starts empty.

    What is set with `on` takes the place of an operation, or fails it, until `reset`.
    """

    def __init__(self) -> None:
        super().__init__()
        self._registry = Registry()
        with self.client() as client:
            for method, handler in handlers(client, self._registry).items():
                self.on(method).by_default(handler)

    def add(self, record: E, *, owned: bool = True) -> E:
        """Store a person, organization, role, family or relationship; return a copy.

        Unlike a create, it may have an `id` and a `ctep_id`. With `owned=False` someone
        else made it, so updating an organization or its role files a change request.

        Raises:
            ValueError: It breaks a rule, or names a record that does not exist.
        """
        type(record).from_dict(record.to_dict(), strict=True)
        if type(record) in _ABSTRACT:
            raise ValueError(f"{type(record).__name__} is abstract: use a subclass.")
        if isinstance(record, models.Family) and record.member:
            raise ValueError(
                "Add the family first, then each member with add_member()."
            )
        with self._setting_up():
            return self._registry.add(record, owned=owned).model_copy(deep=True)

    def add_family(self, name: str, members: Iterable[int] = ()) -> models.Family:
        """Store an active family that starts today, given its organizations' ids."""
        with self._setting_up():
            ids = [self._registry.get(models.Organization, id).id for id in members]
            family = models.Family(status="ACTIVE", name=name, start_date=today())
            family = self._registry.add(family)
            for id in ids:
                assert family.id is not None and id is not None
                member = models.FamilyMember(
                    family_id=family.id,
                    organization_id=id,
                    type="ORGANIZATIONAL",
                    start_date=family.start_date,
                )
                self._registry.add_member(member)
            return family.model_copy(deep=True)

    def add_member(self, member: models.FamilyMember) -> int:
        """Add an organization to a family. Return the id for `get_family_member`."""
        with self._setting_up():
            return self._registry.add_member(member)

    def records(self, kind: type[E]) -> list[E]:
        """Copy out what is stored of a kind, such as `models.Person`, in order of id."""
        with self.lock:
            stored = self._registry.all(kind).values()
            return [record.model_copy(deep=True) for record in stored]

    @property
    def change_requests(self) -> list[models.Entity]:
        """The body of each update that filed a change request instead, in order."""
        with self.lock:
            return list(self._registry.change_requests)

    @contextmanager
    def _setting_up(self) -> Iterator[None]:
        with self.lock:
            try:
                yield
            except ErrorResponse as error:
                raise ValueError(error.body) from None
