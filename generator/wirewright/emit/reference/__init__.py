"""Emits an SDK's README, and the reference under `docs/`."""

from wirewright.emit.reference.pages import emit_models_page, emit_reference

__all__ = ["emit_models_page", "emit_reference"]
