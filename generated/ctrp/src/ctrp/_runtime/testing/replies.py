# Copied from wirewright's runtime. Change that, not this file.
"""What a stub may give besides a plain result."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field


@dataclass(frozen=True)
class Reply:
    """A method's result, with a status or headers of your choice."""

    result: object = field(default=None, repr=False)
    _: KW_ONLY
    status: int | None = None
    """By default, the first success that the document declares for such a result."""
    headers: Mapping[str, str] = field(default_factory=dict)
    validate: bool = True
    """False sends what departs from the document. Bytes then go as they are."""

    def __post_init__(self) -> None:
        if self.status is not None:
            _check_status(self.status)


class ErrorResponse(Exception):
    """Raise it in a stub's function, or list it in `returns`, to fail with a status.

    `body` is the server's message, or a model, plain data or bytes.
    """

    def __init__(
        self,
        status: int,
        body: object = None,
        *,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        _check_status(status)
        super().__init__(status)
        self.status = status
        self.body = body
        self.headers = headers or {}


def _check_status(status: object) -> None:
    if not isinstance(status, int) or not 200 <= status <= 999:
        raise ValueError(f"{status!r} is not the status of a response, such as 404.")
