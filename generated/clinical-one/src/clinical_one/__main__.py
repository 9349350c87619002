# Copied by wirewright. Change the module beside the API's document instead.
"""Runs the `clinical-one` program."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
