"""Takes apart OpenAPI's ways of writing a value.

One text can have several readings, as where a value is either a list or a scalar. Each function
yields them, the likeliest first, and yields none for a value that is absent.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from wirewright.mock.messages import Pairs, Unreadable
from wirewright.mock.shapes import Shape, Texts

_DELIMITERS = {"spaceDelimited": " ", "pipeDelimited": "|", "tabDelimited": "\t"}
_STEP = re.compile(r"\[([^\[\]]*)\]")
_DEEPEST = 32


@dataclass(frozen=True)
class Style:
    name: str
    explode: bool
    decode: Callable[[str], str]

    def from_text(self, name: str, text: str, shape: Shape) -> Iterator[Texts]:
        """Read a path segment or a header."""
        mark = {"label": ".", "matrix": ";"}.get(self.name, "")
        if not text.startswith(mark):
            raise Unreadable(f"must start with `{mark}`, in the {self.name} style")
        text = text.removeprefix(mark)
        if self.name == "matrix":
            split = (piece.partition("=") for piece in text.split(";"))
            pairs = [(unquote(key), value) for key, _, value in split]
            yield from self.from_pairs(name, pairs, shape)
        else:
            yield from self._delimited(text, shape)

    def from_pairs(self, name: str, pairs: Pairs, shape: Shape) -> Iterator[Texts]:
        """Read a value out of a query, a form or cookies."""
        own = [(key, text) for key, text in pairs if belongs(key, name)]
        is_bracketed = any(key != name for key, _ in own)
        if self.spreads(shape):
            spread = [
                (key, text)
                for key, text in pairs
                if shape.is_open or any(belongs(key, field) for field in shape.names)
            ]
            if spread and (not own or name in shape.names):
                yield self.nested(spread)
                return
        if is_bracketed:
            tree = self.nested([(f"_{key[len(name):]}", text) for key, text in own])
            if list(tree) != ["_"]:
                raise Unreadable("has a name whose brackets do not pair up")
            yield tree["_"]
        elif own[1:]:
            yield [self.decode(text) for _, text in own]
        elif own and (self.explode or self.name == "deepObject"):
            yield self.decode(own[0][1])
            if shape.is_list and shape.is_scalar:
                yield [self.decode(own[0][1])]
        elif own:
            yield from self._delimited(own[0][1], shape)

    def spreads(self, shape: Shape) -> bool:
        """Whether an object's properties stand under their own names."""
        return shape.is_object and self.explode and self.name != "deepObject"

    def nested(self, pairs: Pairs) -> dict[str, Texts]:
        """Read names with brackets, such as `to[city]` and `ids[0]`, as a tree."""
        return _branches([(_steps(key), self.decode(text)) for key, text in pairs])

    def _delimited(self, text: str, shape: Shape) -> Iterator[Texts]:
        if shape.item.is_object and self.decode(text).startswith("{"):
            # No style has a form for a list of objects, so clients write each as JSON.
            yield f"[{self.decode(text)}]"
        if shape.is_list or shape.is_object:
            for pieces in self._splits(text):
                if shape.is_list:
                    yield [*pieces]
                if shape.is_object and self.explode:
                    if all("=" in piece for piece in pieces):
                        split = (piece.partition("=") for piece in pieces)
                        yield {key: value for key, _, value in split}
                elif shape.is_object and len(pieces) % 2 == 0:
                    yield dict(zip(pieces[::2], pieces[1::2], strict=True))
        if shape.is_scalar or not shape.is_list:
            yield self.decode(text)

    def _splits(self, text: str) -> Iterator[list[str]]:
        if not text:
            yield from ([], [""])
            return
        delimiter = "." if self.name == "label" and self.explode else ","
        if self.name not in _DELIMITERS:
            yield [self.decode(piece) for piece in text.split(delimiter)]
        # Many clients escape the commas between items too.
        yield self.decode(text).split(_DELIMITERS.get(self.name, delimiter))


def belongs(key: str, name: str) -> bool:
    return key == name or key.startswith(f"{name}[")


def _steps(key: str) -> list[str]:
    head, bracket, rest = key.partition("[")
    if not head or _STEP.sub("", bracket + rest):
        return [key]
    steps = [head, *_STEP.findall(bracket + rest)]
    if len(steps) > _DEEPEST:
        raise Unreadable("is nested too deeply")
    return steps


def _branches(entries: list[tuple[list[str], str]]) -> dict[str, Texts]:
    grouped: dict[str, list[tuple[list[str], str]]] = {}
    for steps, text in entries:
        grouped.setdefault(steps[0], []).append((steps[1:], text))
    return {step: _tree(group) for step, group in grouped.items()}


def _tree(entries: list[tuple[list[str], str]]) -> Texts:
    if all(steps in ([], [""]) for steps, _ in entries):
        is_single = len(entries) == 1 and not entries[0][0]
        return entries[0][1] if is_single else [text for _, text in entries]
    if not all(steps for steps, _ in entries):
        raise Unreadable("has one name both with and without brackets")
    return _branches(entries)
