"""Small builds, and what a folder holds."""

from wirewright.build import Build
from wirewright.publish.folder import publish

OPERATION = {"method": "GET", "path": "/kits/{id}", "call": "kits.get_kit"}
MANIFEST = ".wirewright.json"


def build(files):
    return Build("sdk", files, [OPERATION], {})


def put(folder, files, **options):
    (plan,) = publish({folder: build(files)}, **options)
    return plan


def tree(folder):
    """Each file's bytes, with None for each folder."""
    return {
        path.relative_to(folder).as_posix(): (
            path.read_bytes() if path.is_file() else None
        )
        for path in folder.rglob("*")
    }


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode("utf-8"))
    return path
