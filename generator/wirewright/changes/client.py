"""Compares where a client connects, and the credentials that it takes."""

from collections.abc import Iterator, Sequence

from wirewright.api.records import Api, Operation, Scheme, Server
from wirewright.changes.change import (
    BOTH,
    NEITHER,
    Difference,
    docs_differences,
    listed,
    prose_differences,
    quoted,
    within,
)
from wirewright.changes.pairing import pair_up
from wirewright.document import operations
from wirewright.document.source.source_map import Node

# By the name of the scheme.
_Scopes = dict[str, set[str]]
# What a caller may leave out of a grant.
_OPTIONAL = ("token_url", "scope")


class Clients:
    def __init__(self, old: Api, new: Api, old_tree: Node, new_tree: Node) -> None:
        self.old, self.new = old, new
        self._old_scopes, self._new_scopes = _scopes(old_tree), _scopes(new_tree)
        self.schemes = pair_up(
            old.schemes,
            new.schemes,
            lambda scheme: scheme.name,
            lambda scheme: (scheme.kind, scheme.parameter),
            lambda scheme: tuple(scheme.keywords.values()),
        )

    def differences(self) -> Iterator[Difference]:
        yield from _servers(self.old.servers, self.new.servers)
        yield from self._keywords()
        for old, new in self.schemes.pairs:
            yield from within(f"scheme {quoted(old.name)}", _scheme(old, new))
        yield from prose_differences(self.old.title, self.new.title)
        yield from docs_differences(self.old.docs, self.new.docs)

    def call_differences(self, old: Operation, new: Operation) -> Iterator[Difference]:
        if old.servers or new.servers:
            yield from _servers(
                old.servers or self.old.servers, new.servers or self.new.servers
            )
        successors = {one.name: other.name for one, other in self.schemes.pairs}
        before = {
            frozenset(map(successors.get, names)) for names in old.security or [()]
        }
        after = {frozenset(names) for names in new.security or [()]}
        if before != after:
            suffices = all(any(needed <= held for needed in after) for held in before)
            was, now = _needs(old, self.old), _needs(new, self.new)
            message = f"credentials changed from {was} to {now}"
            yield Difference("security", message, NEITHER if suffices else BOTH)
        yield from self._scope_differences(old, new, successors)

    def _scope_differences(
        self, old: Operation, new: Operation, successors: dict[str, str]
    ) -> Iterator[Difference]:
        """For the combinations of schemes that both versions accept."""
        before = [
            {successors.get(name, name): scopes for name, scopes in one.items()}
            for one in self._old_scopes[old.method, old.path]
        ]
        after = self._new_scopes[new.method, new.path]
        kept = [one for one in before if any(one.keys() == a.keys() for a in after)]
        now = [one for one in after if any(one.keys() == k.keys() for k in kept)]
        if all(one in now for one in kept) and all(one in kept for one in now):
            return
        suffices = all(any(_covers(held, needed) for needed in after) for held in kept)
        message = f"scopes changed from {_listed_scopes(kept)} to {_listed_scopes(now)}"
        yield Difference("security", message, NEITHER if suffices else BOTH)

    def _keywords(self) -> Iterator[Difference]:
        before, after = (
            # Every client takes a token.
            dict.fromkeys(
                ["token", *(k for s in api.schemes for k in s.keywords.values())]
            )
            for api in (self.old, self.new)
        )
        renamed = {
            keyword: new.keywords[role]
            for old, new in self.schemes.pairs
            for role, keyword in old.keywords.items()
            if new.keywords.get(role, keyword) != keyword
        }
        for old, new in renamed.items():
            message = f"keyword {quoted(old)} renamed to {quoted(new)}"
            yield Difference("credential", message, BOTH)
        if removed := [k for k in before if k not in after and k not in renamed]:
            yield Difference("credential", f"keyword {listed(removed)} removed", BOTH)
        if added := [k for k in after if k not in before and k not in renamed.values()]:
            yield Difference("credential", f"new keyword {listed(added)}")


def _scopes(root: Node) -> dict[tuple[str, str], list[_Scopes]]:
    """Each operation's alternatives. The records leave scopes out, as no call needs them."""
    return {
        (method, path): [
            {name: set(map(str, scopes or ())) for name, scopes in combination.items()}
            for combination in node.get("security", root.get("security")) or ()
        ]
        for path, method, node in operations(root)
    }


def _covers(held: _Scopes, needed: _Scopes) -> bool:
    return all(name in held and needed[name] <= held[name] for name in needed)


def _listed_scopes(alternatives: list[_Scopes]) -> str:
    each = (
        listed(sorted(set().union(*one.values()))) or "none" for one in alternatives
    )
    return " or ".join(dict.fromkeys(each))


def _needs(operation: Operation, api: Api) -> str:
    schemes = {scheme.name: scheme for scheme in api.schemes}

    def keywords(name: str) -> str:
        given = schemes[name].keywords.items()
        return listed(keyword for role, keyword in given if role not in _OPTIONAL)

    return " or ".join(
        " with ".join(f"{quoted(name)} ({keywords(name)})" for name in names) or "none"
        for names in operation.security or [()]
    )


def _scheme(old: Scheme, new: Scheme) -> Iterator[Difference]:
    if _carrier(old) != _carrier(new):
        yield Difference("wire", f"now sent as {_carrier(new)}, not {_carrier(old)}")
    for grant, url in old.grants.items():
        if grant not in new.grants:
            yield Difference("security", f"the {quoted(grant)} grant is removed", BOTH)
        elif new.grants[grant] != url:
            message = (
                f"secrets now go to {quoted(new.grants[grant])}, not {quoted(url)}"
            )
            yield Difference("security", message, BOTH)
    for grant in new.grants:
        if grant not in old.grants:
            yield Difference("security", f"new {quoted(grant)} grant")
    yield from docs_differences(old.docs, new.docs)


def _carrier(scheme: Scheme) -> str:
    if scheme.parameter:
        return f"the {scheme.parameter[1]} parameter {quoted(scheme.parameter[0])}"
    word = "Basic" if scheme.kind == "basic" else scheme.http_scheme
    return quoted(f"Authorization: {word}")


def _servers(old: Sequence[Server], new: Sequence[Server]) -> Iterator[Difference]:
    before, after = ({_address(s): s for s in servers} for servers in (old, new))
    first, second = next(iter(before), None), next(iter(after), None)
    reported = set()
    if first is not None and first != second:
        now = "none" if second is None else quoted(second)
        message = f"the default server changed from {quoted(first)} to {now}"
        yield Difference("server", message, BOTH)
        reported = {first, second}
    if removed := [url for url in before if url not in after and url not in reported]:
        yield Difference("server", f"server {listed(removed)} removed", BOTH)
    if added := [url for url in after if url not in before and url not in reported]:
        yield Difference("server", f"new server {listed(added)}")
    for url, server in before.items():
        if url in after:
            yield from within(f"server {quoted(url)}", _server(server, after[url]))


def _server(old: Server, new: Server) -> Iterator[Difference]:
    for one, other in pair_up(old.variables, new.variables, lambda v: v.name).pairs:
        before, after = set(one.choices), set(other.choices)
        if before != after:
            is_wider = not after or (before and before < after)
            message = (
                f"{quoted(one.name)} may now be {listed(other.choices) or 'anything'}"
            )
            yield Difference("server", message, NEITHER if is_wider else BOTH)
    yield from docs_differences(old.docs, new.docs)


def _address(server: Server) -> str:
    url = server.url
    for variable in server.variables:
        url = url.replace(f"{{{variable.name}}}", variable.default)
    return url.rstrip("/") or "/"
