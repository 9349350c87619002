"""The most that is read. Each is well above any real document."""

from wirewright.diagnostics import InputError, Position

FILE_BYTES = 128 * 2**20
TOTAL_BYTES = 512 * 2**20
FILES = 20_000
NESTING = 128
# Values that aliases or overlay actions may add; long text counts once per 64 characters.
EXPANSION = 2_000_000
# The time that a build takes goes by mappings, as each may become a schema. Aliases may
# add this much work, counted in scalars, and more in proportion to the file's own length.
ALIAS_COST = 400_000
ALIAS_COST_PER_CHARACTER = 20
MAPPING_COST = 20
REMOTE_SECONDS = 30


def too_deep(position: Position | None) -> InputError:
    return InputError.of(
        f"nesting goes past the limit of {NESTING} levels",
        "Move the inner part to `components`, and point to it with `$ref`.",
        position,
    )


def too_costly(position: Position) -> InputError:
    return InputError.of(
        "the aliases up to here expand past the limit for a file of this size",
        "Write what is repeated once as a schema, and point to it with `$ref`.",
        position,
    )


def too_many(position: Position | None) -> InputError:
    return InputError.of(
        f"what is repeated here expands past the limit of {EXPANSION:,} values",
        "Write it once as a schema, and point to it with `$ref`.",
        position,
    )
