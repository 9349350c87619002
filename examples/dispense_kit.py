"""Dispense a visit's kits at most once, even if a response is lost or the program dies.

Clinical One has no idempotency key, so a second call may dispense a second time. The
SDK never repeats this call by itself. `dispense` also stops your own program, or its
user, from doing so: it writes each visit into a journal before it sends the request.
The test is in test_dispense_kit.py.
"""

import sqlite3
from contextlib import closing

from clinical_one import Client, errors, models
from clinical_one.sandbox import Sandbox


class CheckBeforeDispensing(Exception):
    """Kits may have been dispensed. A person must look at the visit in Clinical One."""


class Journal:
    """The visits that were sent, or may have been. It holds no treatment and no kit."""

    def __init__(self, path: str) -> None:
        # Without an isolation level, each statement is committed before it returns.
        self._database = sqlite3.connect(path, isolation_level=None)
        self._database.execute("CREATE TABLE IF NOT EXISTS sent (key TEXT PRIMARY KEY)")

    def claim(self, key: str) -> bool:
        """Only one caller gets True, even among processes that share the file."""
        insert = "INSERT OR IGNORE INTO sent VALUES (?)"
        return self._database.execute(insert, [key]).rowcount == 1

    def release(self, key: str) -> None:
        """Allow another attempt, once it is certain that nothing was dispensed."""
        self._database.execute("DELETE FROM sent WHERE key = ?", [key])

    def close(self) -> None:
        self._database.close()


def visit_key(study_id: str, mode: str, visit: models.VisitRequest) -> str:
    instance = visit.instance_number or 1
    return f"{study_id}/{mode}/{visit.subject_id}/{visit.visit_id}/{instance:g}"


def dispense(
    client: Client,
    journal: Journal,
    study_id: str,
    mode: models.StudyMode,
    visit: models.VisitRequest,
) -> models.VisitResult:
    """Randomize or dispense at a visit that has not been sent before.

    Raises:
        CheckBeforeDispensing: The outcome is unknown, or the visit was sent earlier.
        errors.ApiError: Nothing was dispensed, and the visit may be tried again.
    """
    key = visit_key(study_id, mode, visit)
    if not journal.claim(key):
        raise CheckBeforeDispensing(f"The visit {key} has been sent before.")
    try:
        return client.visits.randomize_or_dispense(study_id, mode, body=visit)
    except errors.ApiError as error:
        if _may_have_dispensed(error):
            raise CheckBeforeDispensing(str(error)) from error
        journal.release(key)
        raise


def _may_have_dispensed(error: errors.ApiError) -> bool:
    if isinstance(error, errors.OutcomeUnknownError | errors.ResponseDecodeError):
        return True
    # Clinical One sends 500 for too little stock, but a crash after the work is one too.
    return isinstance(error, errors.ServerError)


def main() -> None:
    sandbox = Sandbox()
    study = sandbox.study_id
    # A real program uses Client(), and keeps its journal in a file.
    with sandbox.client() as client, closing(Journal(":memory:")) as journal:
        result = dispense(client, journal, study, "test", sandbox.add_visit())
        for kit in result.kits or []:
            print(f"Hand over kit {kit.kit_number_utf}: {kit.kit_description}")

        sandbox.on(client.visits.randomize_or_dispense).loses_response()
        visit = sandbox.add_visit()
        for attempt in ("The next response is lost", "The user tries again"):
            try:
                dispense(client, journal, study, "test", visit)
            except CheckBeforeDispensing as error:
                print(f"{attempt}: {error}")
    print(f"Two subjects had {len(sandbox.dispensations)} dispensations")


if __name__ == "__main__":
    main()
