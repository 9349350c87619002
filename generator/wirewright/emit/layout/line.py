"""One line of source, measured and with its brackets paired, but not parsed."""

import re

LINE_LENGTH = 88
INDENT = "    "

# Stands after each wide character while a line is laid out, so that length is width.
FILLER = "\0"

_MAYBE_WIDE = re.compile(r"[\u1100-\u115f\u231a-\U0010ffff]")
_STRING = re.compile(r"""("[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')""")
_BRACKET = re.compile(r"[][(){}]")
_OPENING = re.compile(r"[(\[{]")


class UnknownShape(Exception):
    """Only black can say how this line should be broken."""


def pad_wide(text: str) -> str:
    """`text` with a filler after each character that black counts as two columns."""
    return text if text.isascii() else _MAYBE_WIDE.sub(_pad, text)


def _pad(match: re.Match[str]) -> str:
    from black.strings import str_width

    return match[0] + FILLER * (str_width(match[0]) - 1)


def mask_strings(text: str) -> str:
    """`text` at the same length, with underscores for the content of its strings."""
    parts = _STRING.split(text)
    parts[1::2] = [f'"{"_" * (len(string) - 2)}"' for string in parts[1::2]]
    return "".join(parts).replace(FILLER, "_")


class Line:
    """A line without its indentation. All of its views share the same offsets."""

    __slots__ = ("closing", "mask", "text")

    def __init__(self, text: str) -> None:
        self.text = pad_wide(text)
        self.mask = mask_strings(self.text)
        self.closing: dict[int, int] = {}
        opened = []
        for bracket in _BRACKET.finditer(self.mask):
            if bracket[0] in "([{":
                opened.append(bracket.start())
            elif opened:
                self.closing[opened.pop()] = bracket.start()
            else:
                raise UnknownShape
        if opened:
            raise UnknownShape

    def outline(self, start: int, end: int) -> str:
        """The outermost level of a stretch: `f(a, b) | c` gives `f(____) | c`."""
        mask = self.mask
        outline = ""
        while bracket := _OPENING.search(mask, start, end):
            inside = bracket.end()
            closing = self.closing[inside - 1]
            outline += mask[start:inside] + "_" * (closing - inside)
            start = closing
        return outline + mask[start:end]

    def is_trailer(self, opening: int) -> bool:
        """Whether a bracket opens a call or a subscript, rather than a display."""
        return opening > 0 and self.mask[opening - 1] not in " =*([{"


def last_bracket(outline: str) -> int:
    """Where the last pair of brackets with something in it opens, or -1."""
    return max(outline.rfind("(_"), outline.rfind("[_"), outline.rfind("{_"))
