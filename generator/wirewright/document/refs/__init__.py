"""Resolving `$ref`, within and across files."""
