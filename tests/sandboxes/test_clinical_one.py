"""Clinical One's sandbox, through the real client."""

import asyncio
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from clinical_one import errors, tables
from clinical_one.sandbox import Sandbox

OTHER_ID = "0123456789ABCDEF" * 2
UNCHECKED = {"validate": False}
NOTIFICATION = {
    "category": "Shipment Failure",
    "entityType": "Site",
    "serviceName": "ors",
    "createdBy": "depot-sync",
    "priority": "HIGH",
    "approvalFlag": "N",
    "immediateFlag": "y",
    "messageSubject": "Shipment 5521 is delayed",
}


@pytest.fixture
def sandbox():
    return Sandbox()


@pytest.fixture
def client(sandbox):
    with sandbox.client(strict_responses=True) as client:
        yield client


def dispense(sandbox, visit, **more):
    visits = sandbox.client(strict_responses=True).visits
    return visits.randomize_or_dispense(sandbox.study_id, "test", body=visit, **more)


def kit_number(result):
    (kit,) = result.kits
    return kit.kit_number_utf


class TestVisits:
    def test_a_subject_keeps_one_arm_and_gets_a_new_kit_at_each_visit(self, sandbox):
        stock = {kit.number: kit for kit in sandbox.kits}
        id = sandbox.add_visit(sandbox.sites[2]).subject_id
        results = [dispense(sandbox, sandbox.next_visit(id)) for _ in sandbox.visit_ids]
        assert results == sandbox.dispensations
        assert (
            len({(each.random_number, each.treatment_title) for each in results}) == 1
        )
        kits = [stock.pop(kit_number(result)) for result in results]
        assert {(kit.site_id, kit.arm) for kit in kits} == {
            (sandbox.sites[2].id, results[0].treatment_title)
        }
        assert sandbox.kits == list(stock.values())
        with pytest.raises(ValueError, match="every visit"):
            sandbox.next_visit(id)

    def test_concurrent_subjects_are_balanced_and_share_nothing(self, sandbox):
        with ThreadPoolExecutor(4) as pool:
            pool.map(lambda _: dispense(sandbox, sandbox.add_visit()), range(16))
        results = sandbox.dispensations
        assert Counter(r.treatment_title for r in results) == dict.fromkeys(
            sandbox.arms, 8
        )
        assert len({r.random_number for r in results}) == 16
        assert len(set(map(kit_number, results))) == 16

    def test_a_lost_response_has_dispensed_and_a_repeat_is_a_500(self, sandbox, client):
        visit = sandbox.add_visit()
        sandbox.on(client.visits.randomize_or_dispense).loses_response()
        with pytest.raises(errors.OutcomeUnknownError):
            dispense(sandbox, visit)
        with pytest.raises(errors.ServerError, match="already completed"):
            dispense(sandbox, visit)
        assert len(sandbox.dispensations) == 1

    def test_a_repeat_can_be_made_to_dispense_again(self):
        sandbox = Sandbox(repeats_dispense=True)
        visit = sandbox.add_visit()
        first, second = dispense(sandbox, visit), dispense(sandbox, visit)
        assert first.random_number == second.random_number
        assert kit_number(first) != kit_number(second)

    def test_without_stock_nobody_is_randomized(self):
        sandbox = Sandbox(kits_per_arm=1)
        dispense(sandbox, sandbox.add_visit()), dispense(sandbox, sandbox.add_visit())
        visit = sandbox.add_visit()
        with pytest.raises(errors.ServerError, match="inventory") as raised:
            dispense(sandbox, visit)
        assert raised.value.body.status == "failed"
        assert sandbox.subjects[visit.subject_id].arm is None

    @pytest.mark.parametrize(
        ("change", "status", "reason"),
        [
            ({"studyVersion": "9"}, 404, "version"),
            ({"subjectId": OTHER_ID}, 400, "no such subject"),
            ({"siteId": OTHER_ID}, 400, "not at this site"),
            ({"siteId": "7"}, 400, "siteId"),
            ({"visitId": OTHER_ID}, 500, "no such visit"),
            ({"visitId": Sandbox.visit_ids[1]}, 500, "out of order"),
            ({"visitTimestamp": "2026-02-30 09:00:00"}, 400, "timestamp"),
        ],
    )
    def test_a_rejected_visit_changes_nothing(self, sandbox, change, status, reason):
        with pytest.raises(errors.StatusError, match=reason) as raised:
            dispense(sandbox, sandbox.add_visit().to_dict() | change, options=UNCHECKED)
        assert raised.value.status_code == status
        assert (sandbox.dispensations, sandbox.kits) == ([], Sandbox().kits)

    def test_a_withdrawn_subject_and_another_study(self, sandbox, client):
        visit = sandbox.add_visit()
        with pytest.raises(errors.NotFoundError, match="no such study"):
            client.visits.randomize_or_dispense(OTHER_ID, "test", body=visit)
        sandbox.subjects[visit.subject_id].state = "Withdrawn"
        with pytest.raises(errors.BadRequestError, match="Withdrawn"):
            dispense(sandbox, visit)

    def test_the_async_client(self, sandbox):
        visit, visits = sandbox.add_visit(), sandbox.async_client().visits
        visit.visit_timestamp = "2026-03-12 09:15:00"
        call = visits.randomize_or_dispense(sandbox.study_id, "active", body=visit)
        assert asyncio.run(call).visit_timestamp == datetime(
            2026, 3, 12, 9, 15, tzinfo=UTC
        )


@pytest.mark.parametrize("reveals_code", [True, False])
def test_a_code_view_is_recorded(reveals_code):
    sandbox = Sandbox(reveals_code=reveals_code)
    visit, subjects = sandbox.add_visit(), sandbox.client().subjects
    place, body = (sandbox.study_id, "test", visit.subject_id), {"reason": "Rash"}
    with pytest.raises(errors.BadRequestError, match="not been randomized"):
        subjects.view_code(*place, body=body)
    arm = dispense(sandbox, visit).treatment_title
    subject = subjects.view_code(*place, body=body)
    assert subject.code_break == (arm if reveals_code else None)
    (view,) = sandbox.code_views
    assert (view.subject_id, view.request.reason) == (visit.subject_id, "Rash")
    assert arm not in repr([sandbox.subjects, sandbox.kits, sandbox.dispensations])


def test_notifications_are_recorded(sandbox, client):
    send = client.notifications.create_log
    sent = [send(sandbox.study_id, "test", body=NOTIFICATION) for _ in range(2)]
    with pytest.raises(errors.BadRequestError):
        send(OTHER_ID, "test", body=NOTIFICATION)
    assert sandbox.notifications == sent
    assert sent[0].id != sent[1].id
    assert sent[0].message_subject == "Shipment 5521 is delayed"


class TestDataHub:
    PLACE = Sandbox.tenant_id, Sandbox.study_id, "test"

    def test_filters_and_pages(self, client):
        body = {
            "selectColumns": ["SITE_ID_NAME", "CITY"],
            "whereColumns": [
                {"columnName": "IS_CURRENT", "operator": "=", "value": ["Y"]},
                {"columnName": "PROPERTY_VALUE", "operator": "=", "value": ["Active"]},
            ],
        }
        rows = client.data_hub.query_sites_iter(*self.PLACE, body=body, limit=2)
        assert [row.city for row in rows] == ["Lansing", "Ames", "Zürich", "Halifax"]

        def page(**paging):
            got = client.data_hub.query_sites(*self.PLACE, body=body, **paging)
            return got.count, got.offset, got.has_more, got.total_results

        assert page(limit=3) == (3, 0, "true", 4)
        assert page(limit=3, offset=3) == (1, 3, "false", 4)
        assert page(limit=3, offset=9) == (0, 9, "false", 4)
        assert page(limit=0, offset=2) == page() == (4, 0, "false", 4)

    def test_a_callers_order_only_breaks_ties(self, client):
        order = [{"columnName": "PROPERTY_NAME", "sortOrder": "DESC"}]
        body = {"selectColumns": ["CITY", "PROPERTY_NAME"], "orderColumns": order}
        assert client.data_hub.query_sites(*self.PLACE, body=body, limit=3).data == [
            ["Lansing", "StudyVersion"],
            ["Lansing", "SiteStatus"],
            ["Ames", "StudyVersion"],
        ]

    @pytest.mark.parametrize(
        ("study", "columns", "limit", "status"),
        [
            (Sandbox.study_id, ["TOWN"], 1, 400),
            (Sandbox.study_id, [], 1, 400),
            (Sandbox.study_id, ["CITY"], -1, 400),
            ("aria", ["CITY"], 1, 400),
            (OTHER_ID, ["CITY"], 1, 403),
        ],
    )
    def test_a_bad_query(self, client, study, columns, limit, status):
        place, body = (Sandbox.tenant_id, study, "test"), {"selectColumns": columns}
        with pytest.raises(errors.StatusError) as raised:
            client.data_hub.query_sites(
                *place, body=body, limit=limit, options=UNCHECKED
            )
        assert raised.value.status_code == status

    def test_another_dataset_is_served_once_it_has_rows(self, sandbox, client):
        query, body = client.data_hub.query_subjects, {"selectColumns": ["SUBJECT_ID"]}
        with pytest.raises(AssertionError, match="query_subjects"):
            query(*self.PLACE, body=body)
        sandbox.add_rows([tables.SubjectRow(subject_id=OTHER_ID)])
        assert query(*self.PLACE, body=body).data == [[OTHER_ID]]


def test_the_sandboxes_need_no_extra_and_load_only_when_asked_for():
    program = f"""
import sys
sys.path[:] = {sys.path}
sys.modules.update(dict.fromkeys(["wirewright", "pytest", "pyarrow", "tqdm", "xlsxwriter"]))
import clinical_one, ctrp
clinical_one.Client(base_url="http://127.0.0.1"), ctrp.Client()
assert not [name for name in sys.modules if name.endswith((".sandbox", ".testing"))]
import clinical_one.sandbox, ctrp.sandbox
clinical_one.sandbox.Sandbox(), ctrp.sandbox.Sandbox()
"""
    subprocess.run([sys.executable, "-c", program], check=True)
