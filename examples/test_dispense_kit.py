"""Proves that `dispense` never dispenses twice, with no account and no network."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import pytest
from clinical_one import errors, models
from clinical_one.sandbox import Sandbox
from clinical_one.testing import Reply, Stub

from examples.dispense_kit import CheckBeforeDispensing, Journal, dispense, visit_key

VisitStub = Stub[models.VisitResult]


class Clinic:
    """One subject's visit, on a server that would dispense again if it were asked."""

    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.sandbox = Sandbox(repeats_dispense=True)
        self.client = self.sandbox.client()
        self.stub = self.sandbox.on(self.client.visits.randomize_or_dispense)
        self.visit = self.sandbox.add_visit()

    def dispense(self) -> models.VisitResult:
        study = self.sandbox.study_id
        return dispense(self.client, self.journal, study, "test", self.visit)


@pytest.fixture
def clinic(tmp_path: Path) -> Iterator[Clinic]:
    with closing(Journal(str(tmp_path / "journal.db"))) as journal:
        yield Clinic(journal)


def test_a_visit_is_dispensed_once(clinic: Clinic) -> None:
    result = clinic.dispense()
    with pytest.raises(CheckBeforeDispensing, match="sent before"):
        clinic.dispense()
    assert clinic.sandbox.dispensations == [result]


UNKNOWN_OUTCOMES: dict[str, Callable[[VisitStub], object]] = {
    "lost response": lambda stub: stub.loses_response(),
    "timeout": lambda stub: stub.times_out(times=1, carried_out=True),
    "gateway timeout": lambda stub: stub.fails(504, times=1, carried_out=True),
    "server crash": lambda stub: stub.fails(500, times=1, carried_out=True),
}


@pytest.mark.parametrize("failure", UNKNOWN_OUTCOMES)
def test_an_unknown_outcome_is_never_repeated(clinic: Clinic, failure: str) -> None:
    UNKNOWN_OUTCOMES[failure](clinic.stub)
    for _ in range(2):
        with pytest.raises(CheckBeforeDispensing):
            clinic.dispense()
    assert len(clinic.stub.calls) == len(clinic.sandbox.dispensations) == 1


def test_an_unreadable_success_is_not_repeated(clinic: Clinic) -> None:
    clinic.stub.returns(Reply(b'{"kits": [', validate=False))
    for _ in range(2):
        with pytest.raises(CheckBeforeDispensing):
            clinic.dispense()
    assert len(clinic.stub.calls) == 1


def test_a_restart_remembers_the_visit(clinic: Clinic, tmp_path: Path) -> None:
    clinic.stub.loses_response()
    with pytest.raises(CheckBeforeDispensing):
        clinic.dispense()
    with closing(Journal(str(tmp_path / "journal.db"))) as reopened:
        clinic.journal = reopened
        with pytest.raises(CheckBeforeDispensing, match="sent before"):
            clinic.dispense()


def test_a_request_that_never_arrived_can_be_sent_again(clinic: Clinic) -> None:
    clinic.stub.refuses_connection()
    with pytest.raises(errors.TransportError):
        clinic.dispense()
    clinic.stub.reset()
    assert [clinic.dispense()] == clinic.sandbox.dispensations


def test_a_rejected_request_can_be_corrected(clinic: Clinic) -> None:
    clinic.visit.study_version = "1.0"
    with pytest.raises(errors.NotFoundError):
        clinic.dispense()
    clinic.visit.study_version = clinic.sandbox.study_version
    assert [clinic.dispense()] == clinic.sandbox.dispensations


def test_a_person_who_has_checked_can_release_a_visit(clinic: Clinic) -> None:
    clinic.stub.times_out(times=1, carried_out=False)
    with pytest.raises(CheckBeforeDispensing):
        clinic.dispense()
    clinic.journal.release(visit_key(clinic.sandbox.study_id, "test", clinic.visit))
    assert [clinic.dispense()] == clinic.sandbox.dispensations
