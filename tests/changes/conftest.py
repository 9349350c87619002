import pytest

from tests.changes.depot import DEPOT
from tests.cli.conftest import project, shared_cache
from wirewright.changes.report import read_edition, report
from wirewright.config import Target

__all__ = ["project", "shared_cache"]


@pytest.fixture
def compared(tmp_path):
    def compare(new, old=DEPOT):
        editions = []
        for name, text in (("old.yaml", old), ("new.yaml", new)):
            (tmp_path / name).write_text(text, encoding="utf-8")
            editions.append(read_edition(Target(tmp_path / name)))
        return report(None, *editions)

    return compare
