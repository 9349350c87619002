"""Sending a request: retries, redirects, and the response as it came."""
