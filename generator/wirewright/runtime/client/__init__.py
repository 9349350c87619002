"""The base of the generated clients: from a call to its result."""
