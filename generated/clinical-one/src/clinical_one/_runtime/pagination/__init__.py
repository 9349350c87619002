# Copied from wirewright's runtime. Change that, not this file.
"""Iterators over paginated operations."""
