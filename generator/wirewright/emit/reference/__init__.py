"""Emits an SDK's README, and the reference under `docs/`."""

from wirewright.emit.reference.pages import emit_reference

__all__ = ["emit_reference"]
