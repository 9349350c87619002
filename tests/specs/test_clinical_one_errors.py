"""What the error response to a dispensation tells its caller."""

import pytest
from clinical_one import Client, errors

from tests.support.data_hub import STUDY
from tests.support.server import Reply

VISIT = dict.fromkeys(["siteId", "subjectId", "visitId"], STUDY) | {"studyVersion": "1"}


@pytest.mark.parametrize("direction", ["up", "down", "maintain"])
def test_the_reason_is_intact_and_keeps_the_blind(server, direction):
    words = f"The dose cannot go {direction} at a follow-up visit"
    error = {"errorMessage": words, "details": {"treatmentTitle": "Arm Q"}}
    server.reply(Reply({"status": "failed", "errorData": error}, 500))
    body = VISIT | {"titrationOption": direction}
    with (
        Client(base_url=server.url, token="secret") as client,
        pytest.raises(errors.ServerError, match=words) as caught,
    ):
        client.visits.randomize_or_dispense(STUDY, "test", body=body)
    assert "Arm Q" not in f"{caught.value!r} {caught.value.body!r}"
    assert caught.value.body.error_data.details == error["details"]
