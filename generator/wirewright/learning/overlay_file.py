"""The text of an overlay: a new one, or one that exists with actions added to its end."""

import json
import re
import textwrap
from pathlib import Path
from typing import Any

import yaml

from wirewright.diagnostics import InputError, Position, decode
from wirewright.document.source.source_map import Node

_HEADING = """\
# Written by `wirewright learn` from drift logs. Review it, and edit it freely: a later
# run only adds to its end. New fields are sensitive; remove the mark from those that are not.
"""


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = "|" if "\n" in text else None
        if re.match(r"[-+.\d]", text):
            # Such as `1e3`, which is a number only in YAML 1.2.
            style = '"'
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _Dumper.represent_text)


def overlay_text(path: Path, title: str, actions: list[Node]) -> str:
    """What the file at `path` should hold. If there is one, it has been read as an overlay."""
    is_json = path.suffix.lower() == ".json"
    if not path.exists():
        info = {"title": f"{title}, as observed", "version": "1.0.0"}
        overlay = {"overlay": "1.1.0", "info": info}
        if is_json:
            return _as_json(overlay | {"actions": actions})
        return f"{_HEADING}{_as_yaml(overlay)}actions:\n{_items(actions, '  ')}"
    text = decode(path.read_bytes())[0]
    if is_json:
        overlay = json.loads(text)
        return _as_json(overlay | {"actions": [*overlay["actions"], *actions]})
    root: Any = yaml.compose(text, yaml.SafeLoader)
    key, listed = root.value[-1]
    if (
        key.value != "actions"
        or listed.flow_style
        or re.search(r"^\.\.\.", text, re.MULTILINE)
    ):
        raise InputError.of(
            "cannot add to this overlay: it does not end in a block list of `actions`",
            "Name another file with -o.",
            Position(str(path), key.start_mark.line + 1, 1),
        )
    # A list that is not indented starts, for the parser, after its first dash.
    indent = re.match(" *", text.split("\n")[listed.start_mark.line])
    added = _items(actions, indent[0] if indent else "")
    return f"{text.rstrip()}\n\n{added}"


def _items(actions: list[Node], indent: str) -> str:
    """A blank line stands before each correction."""
    texts = (
        "\n" * ("description" in action) + textwrap.indent(_as_yaml([action]), indent)
        for action in actions
    )
    return "".join(texts).lstrip("\n")


def _as_yaml(data: object) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, width=10_000)


def _as_json(data: object) -> str:
    return json.dumps(data, indent=2) + "\n"
