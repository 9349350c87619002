# Copied from wirewright's runtime. Change that, not this file.
"""What the document says of an operation and its servers."""
