# Copied from wirewright's runtime. Change that, not this file.
"""Security schemes and OAuth grants."""
