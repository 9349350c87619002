# Copied from wirewright's runtime. Change that, not this file.
"""Values that a body's schema rejects, and that its media type allows all the same."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

from ..errors import RequestValidationError
from ..models.adapter import MISSING, Adapter, Mode, Problem, Walk
from ..models.codec import Codec
from ..models.files import is_file

Allows: TypeAlias = Callable[[Problem, Adapter], bool]


def encode_merge_patch(codec: Codec, value: object, validate: bool) -> Any:
    """RFC 7396: null removes a field, and one that is left out stays as it is."""

    def allows(problem: Problem, _: Adapter) -> bool:
        # An array is replaced whole, so its items are not patches.
        if not problem.path or any(isinstance(step, int) for step in problem.path):
            return False
        is_typo = problem.reason.startswith("is not a field")
        return problem.value is MISSING or (problem.value is None and not is_typo)

    return _encode(codec, value, validate, allows)


def encode_with_files(
    codec: Codec, value: object, validate: bool, wire_names: Collection[str]
) -> Any:
    """The named fields are declared as URIs, and take files."""

    def allows(problem: Problem, adapter: Adapter) -> bool:
        if not problem.path or not is_file(problem.value):
            return False
        member = getattr(adapter, "by_any_name", {}).get(problem.path[0])
        return member is not None and member.wire_name in wire_names

    return _encode(codec, value, validate, allows)


def _encode(codec: Codec, value: object, validate: bool, allows: Allows) -> Any:
    if validate:
        # This reports a value that contains itself, which the walk below would not.
        codec.check(value, "body", validate=False)
        walk, adapter = Walk(Mode.SEND), codec.conversion.adapter
        adapter = adapter.resolve(adapter.load(value, walk))
        if problems := [each for each in walk.problems if not allows(each, adapter)]:
            raise RequestValidationError([each.fault("body") for each in problems])
    return codec.encode(value, "body", validate=False)
