"""A change may add to what was released, and never take from it."""

import pytest

from tests.release import surface


def test_every_command_and_flag_is_still_there():
    released = surface.recorded("command-line")
    assert released and sorted(released - surface.command_line()) == []


@pytest.mark.parametrize(
    "name", sorted({path.stem for path in surface.RECORD.iterdir()} - {"command-line"})
)
def test_every_name_of_an_sdk_is_still_there(name, tmp_path):
    assert sorted(surface.recorded(name) - surface.sdk(name, tmp_path)) == []
