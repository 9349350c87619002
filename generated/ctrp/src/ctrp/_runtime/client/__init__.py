# Copied from wirewright's runtime. Change that, not this file.
"""The base of the generated clients: from a call to its result."""
