# Copied from wirewright's runtime. Change that, not this file.
"""Sending a request: retries, redirects, and the response as it came."""
