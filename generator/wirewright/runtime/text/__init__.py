"""Text formats: media types, headers, JSON and regular expressions."""
