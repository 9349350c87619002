# Copied by wirewright. Change the module beside the API's document instead.
"""The sandbox's study. Every name and number in it is invented."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from uuid import NAMESPACE_OID, uuid5

from .. import models
from ..tables import SiteRow

TENANT_ID = "52C8A1F07B3D4E96A0D4C7E1B8F3295A"
STUDY_ID = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"
STUDY_VERSION = "2.0.0.3"
ARMS = ("Velarimab 50 mg", "Placebo")

# Three blocks of four, by position in ARMS.
_ALLOCATION = (0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0, 0)
_OPENED = datetime(2026, 3, 2, 9, tzinfo=UTC)
_STILL_CURRENT = datetime(3099, 12, 31, tzinfo=UTC)


def invent_id(name: str) -> str:
    """Give an ID in Clinical One's form that is the same on every run."""
    return uuid5(NAMESPACE_OID, name).hex.upper()


@dataclass(frozen=True)
class Site:
    number: str
    name: str
    city: str
    country: str
    is_active: bool = True

    @property
    def id(self) -> str:
        return invent_id(f"site {self.number}")


@dataclass(frozen=True)
class Kit:
    number: str
    site_id: str
    arm: str = field(repr=False)


@dataclass
class Subject:
    id: str
    number: str = field(repr=False)
    site_id: str
    state: str = "Active"
    """Set another, such as `Withdrawn`, and the subject's visits are rejected."""
    arm: str | None = field(default=None, repr=False)
    random_number: str | None = field(default=None, repr=False)
    visits: dict[str, models.VisitResult] = field(default_factory=dict)
    """What each completed visit gave, by the visit's ID."""


@dataclass(frozen=True)
class CodeView:
    subject_id: str
    request: models.CodeViewRequest


VISIT_IDS = tuple(map(invent_id, ("Randomization", "Week 4", "Week 8")))
SITES = (
    Site("007", "Alder Creek Hospital", "Lansing", "United States"),
    Site("009", "Bulrush Medical Center", "Ames", "United States"),
    Site("012", "Klinik am Reiherweg", "Zürich", "Switzerland"),
    Site("014", "Tamarack Health", "Halifax", "Canada"),
    Site("015", "Clinique des Aulnes", "Lyon", "France", is_active=False),
    Site("021", "Hegreholm Sykehus", "Bergen", "Norway", is_active=False),
)


def allocated_arm(position: int) -> str:
    return ARMS[_ALLOCATION[position % len(_ALLOCATION)]]


def stock(kits_per_arm: int) -> list[Kit]:
    numbers = itertools.count(20001)
    return [
        Kit(f"K-{next(numbers)}", site.id, arm)
        for site in SITES
        if site.is_active
        for _ in range(kits_per_arm)
        for arm in ARMS
    ]


def site_rows() -> Iterator[SiteRow]:
    """Give the Site dataset: one row for each version of each property of a site."""
    for position, site in enumerate(SITES):
        statuses = ("New", "Active") if site.is_active else ("New",)
        histories = {"StudyVersion": (STUDY_VERSION,), "SiteStatus": statuses}
        for name, values in histories.items():
            for version, value in enumerate(values, 1):
                start = _OPENED + timedelta(days=position, weeks=version - 1)
                is_current = version == len(values)
                end = _STILL_CURRENT if is_current else start + timedelta(weeks=1)
                yield SiteRow(
                    study_id=STUDY_ID,
                    study_wid=118,
                    study_id_name="Aria 301",
                    study_title="Velarimab in Persistent Asthma",
                    study_phase="III",
                    blinding_type="Blinded",
                    site_id=site.id,
                    site_wid=4200 + int(site.number),
                    site_id_name=site.number,
                    site_is_active="Y" if site.is_active else "N",
                    org_name=site.name,
                    city=site.city,
                    country=site.country,
                    site_country=site.country,
                    property_name=name,
                    property_value=value,
                    version_start=start,
                    version_end=end,
                    is_current="Y" if is_current else "N",
                    operation_type="CREATED" if version == 1 else "MODIFIED",
                    object_version_number=version,
                    dh_timestamp=start + timedelta(minutes=2),
                )
