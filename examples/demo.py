"""Run every example. Each uses a sandbox, so none needs an account or a network."""

import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROGRAMS = (
    "register_investigator",
    "dispense_kit",
    "view_code",
    "send_notification",
    "list_sites",
)


def main() -> None:
    sys.path[:0] = map(str, ROOT.glob("generated/*/src"))
    for program in PROGRAMS:
        path = f"examples/{program}.py"
        print(f"\n$ python {path}")
        runpy.run_path(str(ROOT / path), run_name="__main__")


if __name__ == "__main__":
    main()
