"""Calls with sample values, for an SDK's tests, its README and its reference."""
