"""Kept for copies of the first `base.py.jinja`, which import from here."""

from .models.model import Model, UnknownVariant

__all__ = ["Model", "UnknownVariant"]
