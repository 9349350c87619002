"""Brings emitted Python into black's style."""

LINE_LENGTH = 88


def format_with_black(source: str) -> str:
    """A whole file, as black formats it."""
    import black

    return black.format_str(source, mode=black.Mode({black.TargetVersion.PY311}))


def wrap(source: str) -> str:
    """Split the long lines of text that is otherwise in black's style."""
    return format_with_black(source)
