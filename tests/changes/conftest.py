import pytest

from tests.changes.depot import DEPOT
from tests.cli.conftest import project, shared_cache
from wirewright.changes.report import read_version, report
from wirewright.config import Target

__all__ = ["project", "shared_cache"]


@pytest.fixture
def compared(tmp_path):
    def compare(new, old=DEPOT):
        versions = []
        for name, text in (("old.yaml", old), ("new.yaml", new)):
            (tmp_path / name).write_text(text, encoding="utf-8")
            remembered = versions[0].names if versions else None
            versions.append(read_version(Target(tmp_path / name), remembered))
        return report(None, *versions)

    return compare
