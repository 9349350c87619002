import gc

import pytest

from tests.support.sdks import write_document
from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics, InputError


def state():
    return gc.isenabled(), bool(gc.get_freeze_count())


@pytest.mark.parametrize("is_tuned_by_the_host", [False, True])
def test_a_build_leaves_the_collector_as_it_was(tmp_path, is_tuned_by_the_host):
    try:
        if is_tuned_by_the_host:
            gc.disable()
            gc.freeze()
        before = state()
        pipeline.build(Target(spec=write_document(tmp_path)), Diagnostics())
        assert state() == before
        with pytest.raises(InputError):
            pipeline.build(Target(spec=tmp_path / "missing.yaml"), Diagnostics())
        assert state() == before
    finally:
        gc.unfreeze()
        gc.enable()
