"""Emits an SDK's tests. What they expect comes from the document, never from the runtime."""

from wirewright.emit.testing.suite import emit_tests

__all__ = ["emit_tests"]
