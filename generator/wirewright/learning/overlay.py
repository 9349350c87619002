"""From observations to an overlay that is known to load, and what it leaves out."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from wirewright import pipeline
from wirewright.api import describe
from wirewright.api.naming.keeping import keep_names
from wirewright.api.naming.memory import Memory, remember
from wirewright.api.records import Api
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.document import Document
from wirewright.learning.actions import Edit, Editor, actions_of
from wirewright.learning.finding import CorrectionFinder
from wirewright.learning.observations import Observation
from wirewright.learning.overlay_file import overlay_text
from wirewright.runtime.models.departures import ANY_ITEM

_UNREACHABLE = "no action can say this where the schema is written as it is"
# An overlay must have an action.
_NO_CHANGE = {"description": "Nothing to correct so far.", "target": "$", "update": {}}


@dataclass(frozen=True)
class LearnedOverlay:
    # The overlay's whole text, or None if it exists and there is nothing to add.
    text: str | None
    corrections: list[str]
    inexpressible: list[str]
    already_described: int


def learn(
    observations: Sequence[Observation], target: Target, overlay: Path, names: Memory
) -> LearnedOverlay:
    """`names` are those that the SDK remembers. An overlay that exists is added to."""
    others = tuple(one for one in target.overlays if one.resolve() != overlay.resolve())
    target = replace(target, overlays=others)
    document, api = _read(target, [overlay] if overlay.exists() else [], names)
    before = _corrections_for(observations, document, api)
    edits = Editor(document).edits(before.corrections)
    reasons = dict(before.inexpressible)

    def text_of(edits: list[Edit]) -> str:
        return overlay_text(overlay, api.title, list(actions_of(edits)) or [_NO_CHANGE])

    def read_with(edits: list[Edit]) -> tuple[Document, Api]:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder, overlay.name)
            draft.write_text(text_of(edits), encoding="utf-8")
            return _read(target, [draft], remember(api))

    def loading(kept: list[Edit], tried: list[Edit]) -> list[Edit]:
        """Add to `kept` those that leave the document usable."""
        try:
            read_with(kept + tried)
        except InputError as error:
            if half := len(tried) // 2:
                return loading(loading(kept, tried[:half]), tried[half:])
            if tried[0].marks:
                return loading(kept, [replace(tried[0], marks=[])])
            reason = f"with it, {error.diagnostics[0].message}"
            reasons.update(dict.fromkeys(tried[0].correction.observations, reason))
            return kept
        return kept + tried

    after = before
    if edits:
        # An overlay that cannot be added to stops the run here, before any edit is blamed.
        text_of(edits)
        edits = loading([], edits)
    if edits:
        after = _corrections_for(observations, *read_with(edits))
    for correction in after.corrections:
        for one in correction.observations:
            reasons.setdefault(one, _UNREACHABLE)
    edits = [e for e in edits if not reasons.keys() >= {*e.correction.observations}]
    handled = {one for edit in edits for one in edit.correction.observations}
    return LearnedOverlay(
        text=text_of(edits) if edits or not overlay.exists() else None,
        corrections=sorted({line for edit in edits for line in edit.summary}),
        inexpressible=sorted({f"{_where(one)}: {why}" for one, why in reasons.items()}),
        already_described=len({*observations} - handled - reasons.keys()),
    )


def _read(target: Target, last: list[Path], names: Memory) -> tuple[Document, Api]:
    """Warnings are left to `validate`."""
    target = replace(target, overlays=(*target.overlays, *last))
    document = pipeline.read(target, Diagnostics())
    return document, keep_names(describe(document, Diagnostics()), names)[0]


def _corrections_for(
    observations: Sequence[Observation], document: Document, api: Api
) -> CorrectionFinder:
    finder = CorrectionFinder(document, api)
    for one in observations:
        finder.add(one)
    return finder


def _where(one: Observation) -> str:
    # The places inside a whole body would all say the same.
    place = () if one.rule in ("status", "unreadable") else one.place
    path = "".join(step if step == ANY_ITEM else f".{step}" for step in place)
    at = f" at {path.removeprefix('.')}" if path else ""
    return f"{one.operation} {one.status}{at}"
