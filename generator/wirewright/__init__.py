"""Turns an OpenAPI document into a typed, tested Python SDK."""
