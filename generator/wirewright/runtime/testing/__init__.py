"""The fake API behind an SDK's `testing` module."""
