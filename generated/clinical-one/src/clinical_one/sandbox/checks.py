# Copied by wirewright. Change the module beside the API's document instead.
"""What every operation checks of a request, and the form of its error responses."""

from typing import TypeVar, get_args

from .. import models
from ..base import Model
from ..testing import ErrorResponse, FakeCall

M = TypeVar("M", bound=Model)


def failure(status: int, message: str) -> ErrorResponse:
    """`VALIDATION_ERROR` is the one code that Oracle's pages tie to a cause."""
    code = "VALIDATION_ERROR" if status == 400 else None
    error = {"errorCode": code, "errorMessage": message, "details": None}
    envelope = {"status": "failed", "result": None, "errorData": error}
    return ErrorResponse(status, envelope)


def checked_body(call: FakeCall, kind: type[M]) -> M:
    """Only a call with `validate` turned off can fail these checks."""
    if call.arguments.get("mode", "test") not in get_args(models.StudyMode):
        raise failure(400, "The mode must be test, active or training.")
    if not isinstance(call.body, kind):
        raise failure(400, f"The body is not a {kind.__name__}.")
    try:
        return kind.from_dict(call.body.to_dict(), strict=True)
    except ValueError as error:
        raise failure(400, f"The body is not valid: {error}") from None
