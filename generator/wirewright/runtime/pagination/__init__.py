"""Iterators over paginated operations."""
