"""Which calls a thing travels in, and in which directions."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from wirewright.changes.change import NEITHER, Direction


@dataclass
class Reach:
    directions: Direction = NEITHER
    calls: set[str] = field(default_factory=set)

    def add(self, directions: Direction, calls: Iterable[str]) -> None:
        self.directions |= directions
        self.calls.update(calls)


class Reaches:
    """Looks from a thing back to the calls, as few things change and calls are many."""

    def __init__(self) -> None:
        self._holders: dict[Hashable, list[tuple[Hashable, Direction]]] = {}
        self._calls: dict[Hashable, list[tuple[str, Direction]]] = {}

    def add_call(self, call: str, uses: Iterable[tuple[Hashable, Direction]]) -> None:
        for thing, directions in uses:
            self._calls.setdefault(thing, []).append((call, directions))

    def add(self, holder: Hashable, uses: Iterable[tuple[Hashable, Direction]]) -> None:
        for thing, directions in uses:
            self._holders.setdefault(thing, []).append((holder, directions))

    def of(self, *things: Hashable) -> Reach:
        reach = Reach()
        for direction in Direction:
            waiting, seen = list(things), set(things)
            while waiting:
                thing = waiting.pop()
                for call, directions in self._calls.get(thing, ()):
                    if direction in directions:
                        reach.add(direction, [call])
                for holder, directions in self._holders.get(thing, ()):
                    if direction in directions and holder not in seen:
                        seen.add(holder)
                        waiting.append(holder)
        return reach
