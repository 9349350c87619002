"""Decides how each media type of a request or a response is written and read."""

from collections.abc import Mapping
from typing import Any, get_args

from wirewright import media_types
from wirewright.api import names, scalars, xml
from wirewright.api.formats import FORMATS, Format
from wirewright.api.merging import Merged, Part
from wirewright.api.records import Content, Encoding, Example
from wirewright.api.schemas import Schemas
from wirewright.api.sensitivity import holds_sensitive
from wirewright.api.types import ANY, FILE, STRING, ListOf, MapOf, Type, Xml, union_of

_TEXTUAL = ("yaml", "jwt", "graphql", "sql", "javascript", "toml", "pem-file")
_EVENT_FIELDS = {"data", "event", "id", "retry"}
_SCALARS = (["string"], ["integer"], ["number"], ["boolean"])
_PREFERENCE = get_args(Format)


essence = media_types.essence


class Contents:
    def __init__(self, schemas: Schemas) -> None:
        self.schemas = schemas
        self.catalogue = schemas.catalogue
        self._shared = self._shared_names(
            self.catalogue.document.root.get("components", {})
        )

    @staticmethod
    def _shared_names(components: Mapping[str, Any]) -> dict[int, str]:
        """A schema inside a shared response, body or parameter is named after that."""
        shared: dict[int, str] = {}
        sections = {
            "responses": "Response",
            "requestBodies": "Request",
            "parameters": "Parameter",
        }
        for section, suffix in sections.items():
            for key, node in components.get(section, {}).items():
                name = names.class_name(names.pascal(key))
                name += "" if name.endswith(suffix) else suffix
                for holder in (node, *node.get("content", {}).values()):
                    if isinstance(holder.get("schema"), dict):
                        shared.setdefault(id(holder["schema"]), name)
        return shared

    def type_of(self, schema: object, hint: str, owner: str) -> Type:
        if shared := self._shared.get(id(schema)):
            hint = owner = shared
        return self.schemas.type_of([Part.of(schema, hint, owner)], hint)

    def contents_of(
        self, listed: Mapping[str, Any], hint: str, owner: str, is_request: bool
    ) -> tuple[Content, ...]:
        """Give a body's media types in order of preference."""
        listed = self._with_media_types(listed)
        formats = {media: self._format(media, listed, is_request) for media in listed}
        ranked = sorted(
            listed, key=lambda media: self._rank(media, formats[media], listed)
        )
        contents: list[Content] = []
        typed: list[tuple[Any, Type]] = []
        for media_type in ranked:
            node, format = listed[media_type], formats[media_type]
            schema = self._schema(node, format)
            merged = self._merged(schema)
            if FORMATS[format].is_file:
                type: Type = FILE
            elif format == "text" and merged.types not in _SCALARS:
                type = STRING
            elif known := [type for other, type in typed if other == schema]:
                type = known[0]
            else:
                suffix = names.pascal(format) if typed else ""
                type = self.type_of(schema, hint + suffix, owner)
                typed.append((schema, type))
            if type == ANY and FORMATS[format].has_fields:
                type = MapOf(ANY)
            if is_request and self._is_vague_json_patch(media_type, merged):
                type = union_of(type, ListOf(MapOf(ANY)))
            contents.append(
                Content(
                    media_type=media_type,
                    format=format,
                    type=STRING if type == ANY and format == "events" else type,
                    examples=_examples(node),
                    encodings=self._encodings(node, format) if is_request else (),
                    xml=self._root(merged, hint) if format == "xml" else None,
                    sensitive=holds_sensitive(merged, self.catalogue),
                    schema=schema,
                )
            )
        # An object is a merge patch or plain JSON, if either is on offer.
        if is_request and sum(one.format == "json" for one in contents) > 1:
            contents.sort(
                key=lambda one: (
                    _PREFERENCE.index(one.format),
                    one.essence == media_types.JSON_PATCH
                    and self._merged(one.schema).types != ["array"],
                )
            )
        return tuple(contents)

    @staticmethod
    def _is_vague_json_patch(media_type: str, merged: Merged) -> bool:
        """A JSON Patch is a list, but Kubernetes and others declare any object."""
        is_any_object = merged.types == ["object"] and not merged.properties
        return is_any_object and essence(media_type) == media_types.JSON_PATCH

    def _with_media_types(self, listed: Mapping[str, Any]) -> Mapping[str, Any]:
        """A key that is no media type is mostly a line at the wrong indentation."""
        wrong = [key for key in listed if "/" not in key]
        if not wrong:
            return listed
        fixed = {key: node for key, node in listed.items() if key not in wrong}
        for key in wrong:
            is_used = not fixed and "schema" in listed[key]
            if is_used:
                fixed["application/json"] = listed[key]
            self.catalogue.warn(
                listed,
                key,
                f"`{key}` is not a media type, so it is "
                + ("taken to be application/json" if is_used else "left out"),
                "Write a media type here, or check the indentation.",
                "not a media type",
            )
        return fixed

    def _merged(self, schema: object) -> Merged:
        return self.catalogue.merge([Part.of(schema, "", "")])

    def _rank(
        self, media_type: str, format: Format, listed: Mapping[str, Any]
    ) -> tuple[int, ...]:
        rank = _PREFERENCE.index(format)
        if format == "multipart" and self._has_files(listed[media_type].get("schema")):
            rank = _PREFERENCE.index("form")
        is_exact = essence(media_type) == "application/json" or format == "multipart"
        is_qualified = ";" in media_type and essence(media_type) in listed
        is_range = "*" in media_type
        return rank, is_range, not is_exact, "json" not in media_type, is_qualified

    def _has_files(self, schema: object) -> bool:
        fields = map(self.catalogue.merge, self._merged(schema).properties.values())
        return any(
            scalars.is_file(field)
            or scalars.is_file(self.catalogue.merge(field.inside("items")))
            for field in fields
        )

    def _format(
        self, media_type: str, listed: Mapping[str, Any], is_request: bool
    ) -> Format:
        kind, _, subtype = essence(media_type).partition("/")
        node = listed[media_type]
        merged = self._merged(node.get("schema"))
        is_structured = bool(
            {"object", "array"} & {*merged.types} or self.catalogue.branchings(merged)
        )
        if subtype == "event-stream" and not is_request:
            return "events"
        if media_types.is_json_lines(media_type):
            return "json-lines"
        if is_request and kind == "multipart":
            return "multipart"
        is_form = is_request and subtype == "x-www-form-urlencoded"
        if is_form and (not merged.types or "object" in merged.types):
            return "form"
        if scalars.is_file(merged):
            return "binary"
        if media_types.is_json(media_type):
            return "json"
        if media_types.is_xml(media_type) and kind != "image":
            return (
                "xml"
                if merged.properties or (is_structured and merged.types != ["object"])
                else "text"
            )
        if subtype == "*" and kind in ("*", "application"):
            if not is_request and self._is_byte_array(merged):
                return "binary"
            if merged.types or is_structured:
                return "text" if merged.types == ["string"] else "json"
        if (
            is_structured
            and subtype == "plain"
            and any(
                "json" in other and listed[other].get("schema") == node["schema"]
                for other in listed
            )
        ):
            return "json"
        if merged.properties or merged.types == ["array"]:
            self.catalogue.warn(
                listed,
                media_type,
                f"{media_type} is passed as it is, not as its schema's model",
                "Offer JSON, XML or a form as well to get a model.",
                "media type without a model",
            )
        is_text = kind == "text" or is_form or subtype.endswith(_TEXTUAL)
        return "text" if is_text else "binary"

    def _is_byte_array(self, merged: Merged) -> bool:
        """Java's `byte[]`, which is written as it is and not in base64."""
        if merged.types == ["array"]:
            merged = self.catalogue.merge(merged.inside("items"))
        return merged.types == ["string"] and merged.keywords.get("format") == "byte"

    def _schema(self, node: Mapping[str, Any], format: Format) -> Any:
        """For a stream, give the schema of one line or of one event's data."""
        schema = node.get("schema", True)
        if not FORMATS[format].is_streamed and format != "multipart":
            return schema
        merged = self._merged(schema)
        if format == "multipart":
            if merged.types not in _SCALARS or scalars.is_file(merged):
                return schema
            self.catalogue.warn(
                node,
                "schema",
                "this schema names no parts, so the body is a dict of any parts",
                "Describe the parts with `properties`.",
                "multipart without parts",
            )
            return True
        if "itemSchema" in node:
            schema = node["itemSchema"]
        elif merged.types == ["array"]:
            schema = merged.keywords.get("items", True)
        elif merged.types == ["string"]:
            return True
        return (
            self._event_data(schema, "itemSchema" in node)
            if format == "events"
            else schema
        )

    def _event_data(self, schema: Any, is_event: bool) -> Any:
        event = self._merged(schema)
        cases = [p for b in self.catalogue.branchings(event) for p in b.branches]
        if not is_event and not (
            "data" in event.properties and event.properties.keys() <= _EVENT_FIELDS
        ):
            return schema
        found = []
        for case in [
            self.catalogue.merge([*event.written[-1:], part]) for part in cases
        ] or [event]:
            data = case.of_property("data")
            if "contentSchema" in data.keywords:
                found.append(data.keywords["contentSchema"])
            elif data.types not in ([], ["string"]) or self.catalogue.branchings(data):
                found.append(case.properties["data"][-1].schema)
            else:
                # One kind of event is plain text, so none can be taken for JSON.
                return True
        return found[0] if len(found) == 1 else {"oneOf": found}

    def _encodings(
        self, node: Mapping[str, Any], format: Format
    ) -> tuple[Encoding, ...]:
        for keyword in ("prefixEncoding", "itemEncoding"):
            if keyword in node:
                self._not_sent(node, keyword)
        encodings = []
        body = self._merged(node.get("schema"))
        parts = body.properties if format == "multipart" else {}
        for name, encoding in (
            {n: {} for n in parts} | node.get("encoding", {})
        ).items():
            if encoding.get("headers"):
                self._not_sent(encoding, "headers")
            encodings.append(
                Encoding(
                    name,
                    (
                        self._part_type(body.of_property(name), encoding)
                        if name in parts
                        else encoding.get("contentType")
                    ),
                    encoding.get("style"),
                    encoding.get("explode"),
                    encoding.get("allowReserved", False),
                    name in parts and self._is_uri(body.of_property(name)),
                )
            )
        return tuple(one for one in encodings if one != Encoding(one.wire_name))

    def _is_uri(self, field: Merged) -> bool:
        """Django REST Framework describes a file field by the URL that it reads back as."""
        if field.types == ["array"]:
            field = self.catalogue.merge(field.inside("items"))
        cases = [p for b in self.catalogue.branchings(field) for p in b.branches]
        return any(
            one.keywords.get("format") in ("uri", "uri-reference", "url")
            for one in [field, *(self.catalogue.merge([case]) for case in cases)]
        )

    def _part_type(self, field: Merged, encoding: Mapping[str, Any]) -> str | None:
        """A part's Content-Type is in its encoding, or else is its own `contentMediaType`."""
        if field.types == ["array"]:
            field = self.catalogue.merge(field.inside("items"))
        declared: str | None = encoding.get("contentType")
        if declared and "json" not in declared and field.properties:
            self.catalogue.warn(
                encoding,
                "contentType",
                f"this part is an object, so it is sent as JSON and not as {declared}",
                "Make it a string or a file to send it in another format.",
                "multipart object",
            )
        if declared or "contentEncoding" in field.keywords:
            return declared
        declared = field.keywords.get("contentMediaType")
        return None if declared == "application/octet-stream" else declared

    def _not_sent(self, node: Mapping[str, Any], keyword: str) -> None:
        self.catalogue.warn(
            node,
            keyword,
            f"the `{keyword}` of a multipart body is not applied",
            "Describe the parts with `properties` and `encoding.contentType`.",
            f"multipart {keyword}",
        )

    def _root(self, merged: Merged, hint: str) -> Xml | None:
        is_model = merged.is_reference and self.catalogue.is_model(
            self.catalogue.original(merged.refs[0])
        )
        is_union = not merged.types and self.catalogue.branchings(merged)
        if (is_model or is_union) and "xml" not in merged.written_keywords:
            return None
        return xml.root_of(merged, hint, self.catalogue)


def _examples(node: Mapping[str, Any]) -> tuple[Example, ...]:
    return tuple(
        Example(name, example["value"], example.get("summary", ""))
        for name, example in node.get("examples", {}).items()
        if "value" in example
    )
