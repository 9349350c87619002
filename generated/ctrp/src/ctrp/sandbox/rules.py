# Copied by wirewright. Change the module beside the API's document instead.
"""CTRP's business rules, as its server source of 2017 has them."""

import re
from typing import TypeAlias, cast

from .. import models
from ..testing import ErrorResponse

Record: TypeAlias = models.Person | models.Organization | models.Role
NamedRole: TypeAlias = models.HealthCareFacility | models.ResearchOrganization

_NEXT_STATUSES = {
    "PENDING": ("ACTIVE", "NULLIFIED"),
    "ACTIVE": ("INACTIVE", "NULLIFIED"),
    "INACTIVE": ("ACTIVE", "NULLIFIED"),
    "NULLIFIED": (),
}
_NORTH_AMERICAN_NUMBER = re.compile(r"[0-9]{3}-[0-9]{3}-[0-9]{4}(x[0-9]+)?")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[A-Za-z]{2,4}")
_NUMBERS = ("PHONE", "FAX", "TTY")
# The server's own list of states is not published, so only these are checked.
_US_STATE = re.compile(
    "A[KLRSZ]|C[AOT]|D[CE]|FL|G[AU]|HI|I[ADLN]|K[SY]|LA|M[ADEINOPST]|N[CDEHJMVY]"
    "|O[HKR]|P[AR]|RI|S[CD]|T[NX]|U[MT]|V[AIT]|W[AIVY]"
)


def broken_rule(message: str) -> ErrorResponse:
    """CTRP reports a broken rule as a 500."""
    return ErrorResponse(500, message)


def read_status(word: str) -> models.EntityStatus:
    if word == "SUSPENDED":
        return "INACTIVE"
    if word not in _NEXT_STATUSES:
        raise broken_rule(f"{word!r} is not a status.")
    return cast(models.EntityStatus, word)


def check_status_change(old: str, new: str) -> None:
    if new != old and new not in _NEXT_STATUSES[old]:
        raise broken_rule(f"The status cannot change from {old} to {new}.")


def check_update(old: Record, new: Record) -> None:
    check_status_change(old.status, new.status)
    if isinstance(old, NamedRole) and new.status == "ACTIVE" != old.status:
        raise broken_rule(f"An update cannot make a {type(old).__name__} ACTIVE.")


def check_record(record: Record) -> None:
    """Check what must hold of a record whenever it is stored."""
    given = record.address or []
    addresses = given if isinstance(given, list) else [given]
    for address in addresses:
        _check_address(address)
    contacts = record.contact or []
    in_north_america = any(each.country in ("USA", "CAN") for each in addresses)
    for contact in contacts:
        _check_contact(contact, in_north_america)
    is_reachable = any(contact.type in ("EMAIL", "PHONE") for contact in contacts)
    if _must_be_reachable(record) and not is_reachable:
        raise broken_rule(
            f"A {type(record).__name__} that is {record.status} needs an email address "
            "or a phone number."
        )


def _must_be_reachable(record: Record) -> bool:
    if isinstance(record, models.PersonRole):
        return record.status not in ("PENDING", "NULLIFIED")
    return isinstance(record, models.Person) and record.status != "NULLIFIED"


def _check_address(address: models.Address) -> None:
    country = address.country
    if country in ("USA", "CAN", "AUS") and not (address.postalcode or "").strip():
        raise broken_rule(f"An address in {country} needs a postalcode.")
    if country == "USA" and not _US_STATE.fullmatch(address.state_or_province or ""):
        raise broken_rule("An address in USA needs a state's code as stateOrProvince.")


def _check_contact(contact: models.Contact, in_north_america: bool) -> None:
    kind, value = contact.type, contact.value
    longest = 30 if kind in _NUMBERS else 254
    if len(value) > longest:
        raise broken_rule(f"A contact of type {kind} has at most {longest} characters.")
    if kind == "EMAIL" and not _EMAIL.fullmatch(value):
        raise broken_rule("An email address needs an @, and ends in 2 to 4 letters.")
    is_regulated = kind in _NUMBERS and in_north_america
    if is_regulated and not _NORTH_AMERICAN_NUMBER.fullmatch(value):
        raise broken_rule(
            f"In USA and CAN, a {kind} number is written 517-555-0142 or 517-555-0142x12."
        )
