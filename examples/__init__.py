"""Short programs that use the two SDKs. `python -m examples.demo` runs them all."""
