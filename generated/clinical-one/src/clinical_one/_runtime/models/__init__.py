# Copied from wirewright's runtime. Change that, not this file.
"""Models, and the adapters that validate, decode and encode their values."""
