# Copied from wirewright's runtime. Change that, not this file.
"""How parameters and bodies are written into a request and read from a response."""
