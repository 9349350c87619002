# Copied from wirewright's runtime. Change that, not this file.
"""The fake API behind an SDK's `testing` module."""
