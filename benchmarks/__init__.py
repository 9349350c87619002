"""Measures Wirewright beside other generators. Run `python -m benchmarks --help`."""
