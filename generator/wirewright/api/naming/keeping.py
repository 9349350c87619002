"""On regeneration what existed keeps its name, and a newcomer gives way."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from wirewright.api import names
from wirewright.api.naming.matching import ModelMatcher, is_renamed, match_operations
from wirewright.api.naming.memory import (
    FIELD,
    MODEL,
    Memory,
    Section,
    group_key,
    names_in,
    parameter_key,
    route_of,
)
from wirewright.api.naming.renaming import (
    Names,
    definition_names,
    methods_of,
    rewritten,
    with_definition_names,
    with_methods,
)
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Api, Operation, Scheme
from wirewright.api.table_record import Column
from wirewright.api.types import Definition, Field, Model

_Key = TypeVar("_Key", bound=Hashable)


class KeptName(NamedTuple):
    """A name that differs from the one that an empty folder would get."""

    subject: str
    name: str
    fresh: str
    # Whether `x-wirewright-name` can say it.
    can_be_chosen: bool = True

    def __str__(self) -> str:
        said = f"{self.subject} is named {self.name} here, and would be {self.fresh} in an empty folder."
        advice = f" To make that permanent, give it `x-wirewright-name: {self.name}`."
        return said + advice if self.can_be_chosen else said


class _Claim(NamedTuple):
    subject: str
    fresh: Names
    remembered: Names = ()
    is_chosen: bool = False
    can_be_chosen: bool = True
    # The remembered names stay only as aliases.
    takes_fresh_name: bool = False


def keep_names(api: Api, memory: Memory) -> tuple[Api, list[KeptName]]:
    if not memory:
        return api, []
    keeper = _Keeper(api, memory)
    return keeper.api(), keeper.kept


class _Keeper:
    def __init__(self, api: Api, memory: Memory) -> None:
        self.kept: list[KeptName] = []
        self._api = api
        self._memory = memory
        self._operations = match_operations(api, memory)
        self._models = ModelMatcher(api, memory).match(self._operations)

    def api(self) -> Api:
        api = self._with_methods(self._api)
        api = replace(
            api,
            operations=tuple(map(self._with_arguments, api.operations)),
            definitions=self._with_fields(),
            schemes=self._schemes(),
        )
        claims = {
            name: self._definition_claim(api.definitions[name], given)
            for name, given in definition_names(api).items()
        }
        return with_definition_names(api, self._settle(claims))

    def _settle(
        self,
        claims: Mapping[_Key, _Claim],
        reserved: Iterable[str] = (),
        avoided: Iterable[str] = (),
    ) -> dict[_Key, Names]:
        """Share out the names of one namespace. Only newcomers mind those in `avoided`."""
        namespace = names.Namespace(reserved)
        held: defaultdict[_Key, list[str]] = defaultdict(list)

        def take(key: _Key, wanted: Iterable[str]) -> None:
            held[key] += [
                namespace.claim(name)
                for name in wanted
                if names.is_usable(name) and name not in namespace
            ]

        for key, claim in claims.items():
            take(key, claim.fresh if claim.is_chosen else ())
        for key, claim in claims.items():
            take(key, claim.remembered)
        namespace.reserve(avoided)
        for key, claim in claims.items():
            if not held[key] or claim.takes_fresh_name or held[key][0] in claim.fresh:
                take(key, claim.fresh)
                # A name that was long gives way to its short form, and stays as an alias.
                held[key].sort(key=claim.fresh[0].__ne__)
        for key, claim in claims.items():
            given = held[key] = held[key] or [namespace.claim(claim.fresh[0])]
            if given[0] != claim.fresh[0]:
                self.kept.append(
                    KeptName(
                        claim.subject, given[0], claim.fresh[0], claim.can_be_chosen
                    )
                )
        return {key: tuple(held[key]) for key in claims}

    def _with_methods(self, api: Api) -> Api:
        """Groups share the client with the methods that have no group."""
        claims: defaultdict[str | None, dict[tuple[str, str], _Claim]] = defaultdict(
            dict
        )
        for group in api.groups:
            former = names_in(self._memory.get("client", {}), group_key(group))
            is_chosen = group.docs.chosen_name == group.name
            claims[None][group.name, "group"] = _Claim(
                f"The tag of the {group_key(group)}", (group.name,), former, is_chosen
            )
        for operation in api.operations:
            claims[operation.group] |= self._method_claims(operation)
        given: dict[tuple[str, str], Names] = {}
        for holder, inside in claims.items():
            given |= self._settle(inside, () if holder else names.CLIENT_ATTRIBUTES)
        operations = []
        for one in api.operations:
            methods = {
                suffix: given[route_of(one), suffix] for suffix in methods_of(one)
            }
            holder = one.group and given[one.group, "group"][0]
            operations.append(replace(with_methods(one, methods), group=holder))
        groups = (replace(g, name=given[g.name, "group"][0]) for g in api.groups)
        return replace(api, groups=tuple(groups), operations=tuple(operations))

    def _method_claims(self, operation: Operation) -> dict[tuple[str, str], _Claim]:
        route = route_of(operation)
        section = self._operations[route]
        has_moved = section.get("group", "").rstrip("_") != (
            operation.group or ""
        ).rstrip("_")
        if has_moved or is_renamed(operation, section):
            section = {}
        gains_an_id = bool(operation.id) and section.keys().isdisjoint(
            {"id", "id is unknown"}
        )
        return {
            (route, suffix): _Claim(
                f"The `{suffix}` method of {route}" if suffix else route,
                fresh,
                names_in(section, f"call{suffix}"),
                is_chosen=operation.docs.chosen_name == fresh[0],
                can_be_chosen=not suffix,
                takes_fresh_name=gains_an_id,
            )
            for suffix, fresh in methods_of(operation).items()
        }

    def _with_arguments(self, operation: Operation) -> Operation:
        route = route_of(operation)
        section = self._operations[route]
        claims = {
            (one.location, one.wire_name): _Claim(
                f"The {one.location} parameter {one.wire_name} of {route}",
                (one.name,),
                () if one.docs.chosen_name else names_in(section, parameter_key(one)),
                is_chosen=one.docs.chosen_name == one.name,
            )
            for one in operation.parameters
        }
        body = (names_in(section, "body") or ("body",)) if operation.body else ()
        given = self._settle(claims, ("self", "options"), avoided=body)
        columns = self._columns(operation)
        if not columns and all(given[key] == claims[key].fresh for key in claims):
            return operation

        def change(record: Any) -> Any:
            match record:
                case Parameter(_, wire_name, location) if (
                    location,
                    wire_name,
                ) in given:
                    return replace(record, name=given[location, wire_name][0])
                case Column(_, wire_name) if wire_name in columns:
                    return replace(record, name=columns[wire_name])
            return record

        return rewritten(operation, change)

    def _columns(self, operation: Operation) -> dict[str, str]:
        """Give the columns whose names differ from the fresh ones."""
        if not (table := operation.table):
            return {}
        section = self._memory.get(f"table {table.name}", {})
        claims = {
            one.wire_name: _Claim(
                f"The column {one.wire_name} of the table {table.name}",
                (one.name,),
                names_in(section, one.wire_name),
                can_be_chosen=False,
            )
            for one in table.columns
        }
        given = self._settle(claims, names.ROW_ATTRIBUTES)
        return {key: given[key][0] for key in claims if given[key] != claims[key].fresh}

    def _section(self, name: str) -> Section:
        return self._memory.get(MODEL + self._models.get(name, ""), {})

    def _definition_claim(self, definition: Definition, fresh: Names) -> _Claim:
        section, key = self._section(definition.name), definition.component
        is_chosen = definition.docs.chosen_name == definition.name
        former = self._models.get(definition.name)
        is_kept = former == definition.name or not (is_chosen or "chosen" in section)
        return _Claim(
            f"The schema {key}" if key else f"An inline schema in {definition.owner}",
            fresh,
            (former, *names_in(section, "aliases")) if former and is_kept else (),
            is_chosen,
        )

    def _with_fields(self) -> dict[str, Definition]:
        """A field of a base is its subclasses' too, so it minds what they remember."""
        definitions = dict(self._api.definitions)
        models = [one for one in definitions.values() if isinstance(one, Model)]
        below: defaultdict[str | None, dict[str, str]] = defaultdict(dict)
        for model in reversed(models):
            section = self._section(model.name).items()
            below[model.name] |= {k: v for k, v in section if k.startswith(FIELD)}
            if model.base:
                below[model.base] = below[model.name] | below[model.base]
        for model in models:
            base = definitions[model.base] if model.base else None
            inherited = base.fields if isinstance(base, Model) else ()
            fields = self._fields(model, inherited, below[model.name])
            definitions[model.name] = replace(model, fields=fields)
        return definitions

    def _fields(
        self, model: Model, inherited: tuple[Field, ...], section: Section
    ) -> tuple[Field, ...]:
        given = {one.wire_name: one.name for one in inherited}
        claims = {
            one.wire_name: _Claim(
                f"The property {one.wire_name} of {model.component or model.name}",
                (one.name,),
                names_in(section, FIELD + one.wire_name),
                is_chosen=one.docs.chosen_name == one.name,
            )
            for one in model.fields
            if one.wire_name not in given
        }
        own = self._section(model.name)
        in_subclasses = [name for key, name in section.items() if key not in own]
        reserved = (*names.MODEL_ATTRIBUTES, *given.values())
        for wire_name, (name, *_) in self._settle(
            claims, reserved, in_subclasses
        ).items():
            given[wire_name] = name
        return tuple(
            (
                one
                if one.name == given[one.wire_name]
                else replace(one, name=given[one.wire_name])
            )
            for one in model.fields
        )

    def _schemes(self) -> tuple[Scheme, ...]:
        """Schemes may share a keyword, as OAuth's do `token`, and then go on sharing it."""
        former = {
            (scheme.name, role): (
                ""
                if scheme.docs.chosen_name
                else self._memory.get(f"scheme {scheme.name}", {}).get(role, "")
            )
            for scheme in self._api.schemes
            for role in scheme.keywords
        }
        shared = {
            fresh: former[scheme.name, role]
            for scheme in self._api.schemes
            for role, fresh in scheme.keywords.items()
            if former[scheme.name, role]
        }
        claims: dict[tuple[str, str], _Claim] = {}
        keys = {}
        for scheme in self._api.schemes:
            for role, fresh in scheme.keywords.items():
                kept = former[scheme.name, role] or shared.get(fresh, "")
                key = keys[scheme.name, role] = (kept, "" if kept else fresh)
                claim = _Claim(
                    f"The {role} of the security scheme {scheme.name}",
                    (fresh,),
                    tuple(kept.split()),
                    is_chosen=bool(scheme.docs.chosen_name),
                    can_be_chosen=len(scheme.keywords) == 1,
                )
                claims.setdefault(key, claim)
        given = self._settle(claims, names.CLIENT_KEYWORDS)
        return tuple(
            replace(
                one, keywords={r: given[keys[one.name, r]][0] for r in one.keywords}
            )
            for one in self._api.schemes
        )
