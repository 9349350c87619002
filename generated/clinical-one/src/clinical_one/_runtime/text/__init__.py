# Copied from wirewright's runtime. Change that, not this file.
"""Text formats: media types, headers, JSON and regular expressions."""
