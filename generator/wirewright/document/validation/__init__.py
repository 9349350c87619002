"""Checking documents, extensions and examples."""
