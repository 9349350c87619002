# Copied from wirewright's runtime. Change that, not this file.
"""XML bodies, read into and written from the same models as JSON."""
