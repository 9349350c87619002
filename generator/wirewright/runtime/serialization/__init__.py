"""How parameters and bodies are written into a request and read from a response."""
