from tests.support.calls import connect, waits

__all__ = ["connect", "waits"]
