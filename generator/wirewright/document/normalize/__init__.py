"""Bringing every version of the specification into OpenAPI 3.1 form."""
