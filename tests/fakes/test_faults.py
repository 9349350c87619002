"""A stub's faults meet the real client's retries and errors."""

import asyncio

import pytest

KIT = {"lotNumber": "A-1"}


@pytest.fixture
def added():
    return []


@pytest.fixture
def adding(api, client, added):
    return api.on(client.kits.add_kit).runs(lambda call: added.append(call.body) or KIT)


def test_any_status_can_be_played(depot, api, client):
    stub = api.on(client.kits.get_kit)
    stub.fails(418, "Not a kit", headers={"X-Request-Id": "r-1"})
    with pytest.raises(depot.errors.StatusError, match="Not a kit") as caught:
        client.kits.get_kit(1)
    assert (caught.value.status_code, caught.value.request_id) == (418, "r-1")
    with pytest.raises(ValueError, match="status"):
        stub.fails("Not a kit")


@pytest.mark.parametrize("body", ["Lot in use", {"message": "Lot in use"}])
def test_a_declared_error_has_its_model(depot, client, adding, body):
    adding.fails(409, body)
    with pytest.raises(depot.errors.ConflictError) as caught:
        client.kits.add_kit(body=KIT)
    assert caught.value.body == depot.models.Problem(message="Lot in use")
    with pytest.raises(ValueError, match="code"):
        adding.fails(409, {"code": "many"})


def test_errors_can_be_listed_or_raised(depot, testing, api, client):
    def missing(call):
        raise testing.ErrorResponse(404, f"No kit {call.arguments['id']}")

    stub = api.on(client.kits.get_kit).returns(testing.ErrorResponse(503), KIT)
    assert (client.kits.get_kit(1).lot_number, len(stub.calls)) == ("A-1", 2)
    stub.runs(missing)
    with pytest.raises(depot.errors.NotFoundError, match="No kit 7"):
        client.kits.get_kit(7)


@pytest.mark.parametrize(
    ("fault", "carried_out"),
    [
        (lambda stub: stub.loses_response(), 1),
        (lambda stub: stub.times_out(times=1), 0),
        (lambda stub: stub.times_out(times=1, carried_out=True), 1),
        (lambda stub: stub.fails(504, times=1), 0),
        (lambda stub: stub.fails(504, times=1, carried_out=True), 1),
    ],
)
def test_an_outcome_that_is_unknown(depot, api, adding, added, fault, carried_out):
    fault(adding)
    with pytest.raises(depot.errors.OutcomeUnknownError):
        asyncio.run(api.async_client().kits.add_kit(body=KIT))
    assert (len(adding.calls), len(added)) == (1, carried_out)
    assert api.client().kits.add_kit(body=KIT).lot_number == "A-1"


def test_a_refused_connection_lets_a_write_be_sent_again(depot, client, adding, added):
    adding.refuses_connection(times=2)
    client.kits.add_kit(body=KIT)
    adding.refuses_connection()
    with pytest.raises(depot.errors.TransportError, match="could not reach") as caught:
        client.kits.add_kit(body=KIT)
    assert not isinstance(caught.value, depot.errors.OutcomeUnknownError)
    assert len(adding.calls) == len(added) == 1


def test_faults_queue_and_retries_do_not_sleep(api):
    client = api.client(max_retries=3)
    stub = api.on(client.kits.get_kit).returns(KIT)
    stub.fails(429, headers={"Retry-After": "59"}, times=2).loses_response()
    assert client.kits.get_kit(1).lot_number == "A-1"
    assert (api.waits[:2], len(api.waits), len(stub.calls)) == ([59, 59], 3, 4)


def test_a_lasting_fault_ends_with_the_next_result(depot, api, client):
    stub = api.on(client.kits.get_kit).returns(KIT).times_out()
    with pytest.raises(depot.errors.TransportError, match="ReadTimeout"):
        client.kits.get_kit(1)
    stub.returns(KIT)
    assert (client.kits.get_kit(1).lot_number, len(stub.calls)) == ("A-1", 4)


def test_a_tests_own_error_is_not_taken_for_the_networks(client, adding):
    adding.runs(lambda call: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        client.kits.add_kit(body=KIT)
