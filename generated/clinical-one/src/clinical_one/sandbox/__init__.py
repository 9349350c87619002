# Copied by wirewright. Change the module beside the API's document instead.
"""Clinical One in this process, with a small invented study: for tests with no account.

It is our reading of Oracle's pages, not the behaviour of the live service. Where the
pages are silent, these rules are ours:

- A visit is complete once it has dispensed, and a failed one changes nothing.
- A visit's time is in UTC, and is now unless it is given.
- Each visit gives one kit. Its result names the treatment, as for an unblinded role.
- An unknown subject, or one at another site, is a 400. So is an unknown study in a code
  view or a notification, and a code view of a subject who is not randomized.
- A code view gives the treatment in `code_break`, a field that Oracle's page lacks.
- The three modes share one set of data, and credentials and rights are not checked.
- Visit windows, titration, dose holds, partial dispensations and the request's other
  options are ignored. A query without a `limit` gives every row.
"""

from collections.abc import Iterable
from datetime import UTC, datetime
from functools import partial

from .. import models
from ..export.datasets import DATASETS
from ..testing import FakeApi, FakeCall, Reply
from ..toolkit import Row, Table
from . import study
from .checks import checked_body, failure
from .data_hub import query_page
from .study import CodeView, Kit, Site, Subject

__all__ = ["CodeView", "Kit", "Sandbox", "Site", "Subject"]


class Sandbox(FakeApi):
    """A `FakeApi` that randomizes, dispenses, views codes, notifies and lists sites.

    What is set with `on` takes the place of an operation, or fails it, until `reset`.

    Args:
        kits_per_arm: The stock of each arm at each active site.
        repeats_dispense: Give another kit when a visit is sent again, instead of a 500.
            The pages do not rule this out.
        reveals_code: False leaves `code_break` out of a code view, as Oracle's page does.
    """

    tenant_id = study.TENANT_ID
    study_id = study.STUDY_ID
    study_version = study.STUDY_VERSION
    sites = study.SITES
    arms = study.ARMS
    visit_ids = study.VISIT_IDS
    """In their order. The first randomizes, and each dispenses."""

    def __init__(
        self,
        *,
        kits_per_arm: int = 50,
        repeats_dispense: bool = False,
        reveals_code: bool = True,
    ) -> None:
        super().__init__()
        self.kits = study.stock(kits_per_arm)
        """The kits that are still in stock."""
        self.subjects: dict[str, Subject] = {}
        self.dispensations: list[models.VisitResult] = []
        """Each visit that was carried out, whether or not its response arrived."""
        self.code_views: list[CodeView] = []
        self.notifications: list[models.NotificationLog] = []
        self._repeats_dispense = repeats_dispense
        self._reveals_code = reveals_code
        self._randomized = 0
        self._rows: dict[Table, list[Row]] = {}
        with self.client() as client:
            self.on(client.visits.randomize_or_dispense).by_default(self._visit)
            self.on(client.subjects.view_code).by_default(self._view_code)
            self.on(client.notifications.create_log).by_default(self._notify)
        self.add_rows(study.site_rows())

    def add_visit(self, site: Site | None = None) -> models.VisitRequest:
        """Enroll a new subject, by default at the first site. Give their first visit."""
        site = site or self.sites[0]
        with self.lock:
            number = f"{site.number}-{len(self.subjects) + 1:04}"
            subject = Subject(study.invent_id(f"subject {number}"), number, site.id)
            self.subjects[subject.id] = subject
        return self.next_visit(subject.id)

    def next_visit(self, subject_id: str) -> models.VisitRequest:
        """Give the request body for the first visit that a subject has not completed."""
        subject = self.subjects.get(subject_id)
        if subject is None:
            raise ValueError(f"There is no subject {subject_id}: see add_visit().")
        if len(subject.visits) == len(self.visit_ids):
            raise ValueError(f"Subject {subject_id} has completed every visit.")
        return models.VisitRequest(
            study_version=self.study_version,
            site_id=subject.site_id,
            subject_id=subject.id,
            visit_id=self.visit_ids[len(subject.visits)],
        )

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Add rows, such as `SiteRow(city="Lyon")`, to their Data Hub datasets.

        A dataset other than Site is served once it has rows. Visits do not add any.
        """
        datasets = {dataset.table: dataset for dataset in DATASETS.values()}
        with self.lock, self.client() as client:
            for row in rows:
                if (table := row.__table__) not in self._rows:
                    self._rows[table] = []
                    name = f"query_{datasets[table].identifier}"
                    serve = partial(query_page, table, self._rows[table])
                    self.on(getattr(client.data_hub, name)).by_default(serve)
                self._rows[table].append(row)

    def _visit(self, call: FakeCall) -> models.VisitResult:
        visit = checked_body(call, models.VisitRequest)
        self._check_study(call, 404)
        if visit.study_version != self.study_version:
            raise failure(404, "The study has no such version.")
        timestamp = _visit_time(visit)
        subject = self._subject(visit.subject_id)
        self._check_is_due(subject, visit)
        arm = subject.arm or study.allocated_arm(self._randomized)
        kit = self._take_kit(subject.site_id, arm)
        if subject.arm is None:
            self._randomized += 1
            subject.arm, subject.random_number = arm, f"{self._randomized:04}"
        dispensed = models.DispensationKit(
            id=len(self.dispensations) + 1,
            kit_number_utf=kit.number,
            kit_description="Study tablets",
            inventory_id=study.invent_id(kit.number),
            trial_supply_type="BOTTLE",
            quantity=1,
        )
        result = models.VisitResult(
            random_number=subject.random_number,
            treatment_title=arm,
            kits=[dispensed],
            forced_randomized=False,
            needs_to_visit_pharmacist=False,
            pending_kit_quantity=0,
            count_of_kit_types_on_dose_hold=0,
            visit_timestamp=timestamp,
        )
        subject.visits[visit.visit_id] = result
        self.dispensations.append(result)
        return result

    def _check_is_due(self, subject: Subject, visit: models.VisitRequest) -> None:
        if visit.site_id != subject.site_id:
            raise failure(400, "The subject is not at this site.")
        if subject.state != "Active":
            raise failure(400, f"A subject who is {subject.state} can have no visit.")
        if visit.visit_id not in self.visit_ids:
            raise failure(500, "The study has no such visit.")
        if visit.visit_id in subject.visits and not self._repeats_dispense:
            raise failure(500, "The subject has already completed this visit.")
        if self.visit_ids.index(visit.visit_id) > len(subject.visits):
            raise failure(500, "The visit is out of order.")

    def _take_kit(self, site_id: str, arm: str) -> Kit:
        for position, kit in enumerate(self.kits):
            if (kit.site_id, kit.arm) == (site_id, arm):
                return self.kits.pop(position)
        raise failure(500, "The site does not have enough inventory.")

    def _view_code(self, call: FakeCall) -> models.Subject:
        request = checked_body(call, models.CodeViewRequest)
        self._check_study(call, 400)
        subject = self._subject(call.arguments["subject_id"])
        if subject.arm is None:
            raise failure(400, "The subject has not been randomized.")
        self.code_views.append(CodeView(subject.id, request))
        record = models.Subject(
            id=subject.id,
            study_id=self.study_id,
            study_version=self.study_version,
            site_id=subject.site_id,
            subject_number=subject.number,
            state=subject.state,
            event_type="Randomized",
            reason=request.reason,
            comment=request.comment,
        )
        if self._reveals_code:
            record.code_break = subject.arm
        return record

    def _notify(self, call: FakeCall) -> Reply:
        log = checked_body(call, models.NotificationLog)
        self._check_study(call, 400)
        log.id = study.invent_id(f"notification {len(self.notifications)}")
        log.created_date = log.version_start = _now()
        log.notification_datetime = log.notification_datetime or log.created_date
        log.operation_type, log.object_version_number = "CREATED", 1
        self.notifications.append(log)
        return Reply(log, status=202)

    def _check_study(self, call: FakeCall, status: int) -> None:
        if call.arguments["study_id"] != self.study_id:
            raise failure(status, "There is no such study: use the sandbox's study_id.")

    def _subject(self, id: str) -> Subject:
        if id not in self.subjects:
            raise failure(400, "There is no such subject: enroll one with add_visit().")
        return self.subjects[id]


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def _visit_time(visit: models.VisitRequest) -> datetime:
    """A request's time has no zone. It is taken as UTC."""
    if visit.visit_timestamp is None:
        return _now()
    try:
        return datetime.fromisoformat(visit.visit_timestamp).replace(tzinfo=UTC)
    except ValueError:
        raise failure(400, "The visit timestamp is not a valid time.") from None
