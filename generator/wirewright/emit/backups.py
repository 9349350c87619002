"""Tells a user's files from what their tools leave beside them."""

import re

# Hidden files, caches, and what editors and merge tools leave beside a file.
_BACKUP = re.compile(
    r"\..*|__pycache__|.*~|#.*#|.*\.(?:bak|orig|rej|sw[a-p]|tmp|pyc|save(?:\.\d+)?)"
    r"|.*\.(?:pyi?|jinja)\.(?:old|backup)|.*___jb_(?:old|tmp)___|Thumbs\.db|desktop\.ini",
    re.IGNORECASE,
)


def is_backup(name: str) -> bool:
    return _BACKUP.fullmatch(name) is not None
