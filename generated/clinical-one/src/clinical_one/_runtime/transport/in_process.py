# Copied from wirewright's runtime. Change that, not this file.
"""The mark of an HTTP client that reaches a fake API instead of the network."""

from collections.abc import Mapping


class InProcess:
    """A mixin for an httpx2 client. Its requests carry `extensions["prepared"]`."""

    environment: Mapping[str, str]
    """Stands in for `os.environ`, so that a developer's own settings stay out of tests."""
    waits: list[float]
    """Takes the seconds that a retry would have slept."""


class StubError(BaseException):
    """Carries a test's own error past the code that handles the network's."""

    def __init__(self, error: Exception) -> None:
        self.error = error
