# Copied from wirewright's runtime. Change that, not this file.
"""Describes models in JSON Schema, for `model_json_schema`."""

from contextvars import ContextVar
from typing import Any

from pydantic import GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from . import containers, scalars, times, unions
from .adapter import Adapter, Mode
from .members import Member
from .objects import Object

_KEYWORDS = {
    "ge": "minimum",
    "gt": "exclusiveMinimum",
    "le": "maximum",
    "lt": "exclusiveMaximum",
    "multiple_of": "multipleOf",
    "pattern": "pattern",
}
_NULL = {"type": "null"}
# The models that the outermost one has yet to define, and those that it has met.
_pending: ContextVar[tuple[list[Object], set[Object]] | None] = ContextVar(
    "pending", default=None
)


def of_model(
    adapter: Object, schema: CoreSchema, handler: GetJsonSchemaHandler
) -> JsonSchemaValue:
    """Give pydantic's JSON Schema of a class, completed with the document's rules.

    The models that it refers to are defined one after another, since they may form
    cycles and long chains.
    """
    pending = _pending.get()
    waiting, met = pending or ([], {adapter})
    token = _pending.set((waiting, met))
    try:
        described = handler(schema)
        _Describer(handler, waiting, met).complete(
            adapter, handler.resolve_ref_schema(described)
        )
        while waiting and not pending:
            handler(_nested(waiting.pop().cls.__pydantic_core_schema__))
    finally:
        _pending.reset(token)
    return described


def _nested(schema: CoreSchema) -> CoreSchema:
    """A handler minds the `ref` of a schema only if that is inside another."""
    return core_schema.definitions_schema(schema, [])


class _Describer:
    def __init__(
        self, handler: GetJsonSchemaHandler, waiting: list[Object], met: set[Object]
    ) -> None:
        self._handler = handler
        self._is_for_dumps = handler.mode == "serialization"
        self._waiting = waiting
        self._met = met
        self._aliases: list[Adapter] = []

    def complete(self, adapter: Object, described: JsonSchemaValue) -> None:
        if "properties" not in described:
            return
        # pydantic sees the fields of a generated class by their Python names.
        by_alias = getattr(
            getattr(self._handler, "generate_json_schema", None), "by_alias", True
        )
        properties = {}
        for key, known in described["properties"].items():
            is_alias = by_alias and not adapter.is_generated
            member = (adapter.by_any_name if is_alias else adapter.by_attribute).get(
                key
            )
            # A user's own field, validator or serializer may have given a type already.
            if member and member.is_generated and known.keys() <= {"title", "default"}:
                key = member.wire_name if by_alias else member.name
                known = self._field(member, known)
                if self._is_required(member) and key not in described.get(
                    "required", ()
                ):
                    described.setdefault("required", []).append(key)
            properties[key] = known
        described["properties"] = properties
        if adapter.additional and not adapter.meta.key_patterns:
            described["additionalProperties"] = self.of(adapter.additional) or True
        elif not (adapter.additional or self._is_for_dumps):
            described["additionalProperties"] = False

    def _is_required(self, member: Member) -> bool:
        if self._is_for_dumps:
            return member.required
        return member.is_required(Mode.BUILD) and member.constant is None

    def _field(self, member: Member, known: JsonSchemaValue) -> JsonSchemaValue:
        described = self.of(member.adapter)
        # A field that is not set is dumped as null.
        is_always_set = member.required and not (member.read_only or member.write_only)
        if self._is_for_dumps and not (is_always_set or member.adapter.fits(None)):
            described = {"anyOf": [described, dict(_NULL)]}
        notes = {
            "title": None if "$ref" in described else known.get("title"),
            "default": member.constant,
            "readOnly": member.read_only or None,
            "writeOnly": member.write_only or None,
        }
        return described | {key: v for key, v in notes.items() if v is not None}

    def of(self, adapter: Adapter) -> JsonSchemaValue:
        match adapter:
            case Object():
                return self._reference(adapter)
            case unions.OrNull():
                return {"anyOf": [self.of(adapter.inner), dict(_NULL)]}
            case unions.Alternatives():
                return {"anyOf": list(map(self.of, adapter.members))}
            case unions.Discriminated():
                return {"anyOf": list(map(self.of, self._variants(adapter)))}
            case unions.Forward():
                return self._alias(adapter)
            case containers.ListAdapter():
                return self._list(adapter)
            case containers.MapAdapter():
                value = self.of(adapter.value) or True
                patterns = dict.fromkeys(adapter.key_patterns, value)
                return {
                    "type": "object",
                    **({"patternProperties": patterns} if patterns else {}),
                    **({} if patterns else {"additionalProperties": value}),
                    **_limits(adapter.limits, "Properties"),
                }
        return _scalar(adapter)

    @staticmethod
    def _variants(adapter: unions.Discriminated) -> list[Object]:
        parent = [adapter.unknown] if adapter.unknown.cls in adapter.classes else []
        return list(dict.fromkeys([*adapter.objects, *parent]))

    def _reference(self, adapter: Object) -> JsonSchemaValue:
        if adapter not in self._met:
            self._met.add(adapter)
            self._waiting.append(adapter)
        adapter.members  # noqa: B018 - this finishes the class
        schema: Any = adapter.cls.__pydantic_core_schema__
        while "ref" not in schema and "schema_ref" not in schema:
            schema = schema["schema"]
        name = schema.get("ref") or schema["schema_ref"]
        return self._handler(_nested(core_schema.definition_reference_schema(name)))

    def _alias(self, adapter: unions.Forward) -> JsonSchemaValue:
        """An alias that holds itself is written out once, with any value inside."""
        if adapter in self._aliases:
            return {}
        self._aliases.append(adapter)
        described = self.of(adapter.inner)
        self._aliases.pop()
        return described

    def _list(self, adapter: containers.ListAdapter) -> JsonSchemaValue:
        is_tuple = isinstance(adapter, containers.TupleAdapter)
        *prefix, further = map(self.of, getattr(adapter, "positions", [adapter.item]))
        return {
            "type": "array",
            **({"prefixItems": prefix} if is_tuple else {}),
            "items": further,
            **({"uniqueItems": True} if adapter.unique else {}),
            **_limits(adapter.limits, "Items"),
        }


def _scalar(adapter: Adapter) -> JsonSchemaValue:
    match adapter:
        case scalars.Base64Text():
            encoding = "base64url" if adapter.url_safe else "base64"
            return {"type": "string", "contentEncoding": encoding} | _limits(
                adapter.limits
            )
        case scalars.Text():
            return {"type": "string"} | _limits(adapter.limits)
        case scalars.DecimalAdapter():
            return {"type": ["number", "string"], "format": "decimal"} | _limits(
                adapter.limits
            )
        case scalars.Number():
            is_whole = isinstance(adapter, scalars.Integer)
            return {"type": "integer" if is_whole else "number"} | _limits(
                adapter.limits
            )
        case scalars.Boolean():
            return {"type": "boolean"}
        case scalars.EnumAdapter():
            strings = all(isinstance(value, str) for value in adapter.values)
            return {"enum": list(adapter.values)} | (
                {"type": "string"} if strings else {}
            )
        case scalars.Upload():
            return {"type": "string", "format": "binary"}
        case times.Date():
            is_time = isinstance(adapter, times.DateTime)
            return {"type": "string", "format": "date-time" if is_time else "date"}
        case times.PatternedTime():
            return _scalar(adapter.calendar) | {"pattern": adapter.pattern}
        case times.EpochAdapter():
            return {"type": "integer"}
        case unions.Null():
            return dict(_NULL)
    return {}


def _limits(limits: dict[str, Any], counted: str = "Length") -> JsonSchemaValue:
    keywords = _KEYWORDS | {
        "min_length": f"min{counted}",
        "max_length": f"max{counted}",
    }
    return {keywords[name]: limit for name, limit in limits.items()}
