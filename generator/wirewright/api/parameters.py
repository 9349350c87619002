"""An operation's parameters, as the arguments of its method."""

import re
from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.contents import Contents
from wirewright.api.docs import docs_of
from wirewright.api.merging import Part
from wirewright.api.parameter_record import Parameter
from wirewright.api.sensitivity import holds_sensitive, is_secret
from wirewright.api.types import ANY, STRING, without_null

_SET_BY_THE_CLIENT = {
    "accept": "Choose the format with `media_type`.",
    "authorization": "Declare a security scheme, or pass it in `headers`.",
    "content-length": "Remove the parameter.",
    "content-type": "Choose the format with `media_type`.",
}
_STYLES = {
    "path": ("simple", "label", "matrix"),
    "query": ("form", "spaceDelimited", "pipeDelimited", "tabDelimited", "deepObject"),
    "header": ("simple", "spaceDelimited", "pipeDelimited", "tabDelimited"),
    "cookie": ("form", "cookie"),
    "querystring": ("form",),
}


def default_style(location: str) -> str:
    return _STYLES[location][0]


def default_explode(style: str) -> bool:
    return style in ("form", "cookie")


def parameters_of(
    node: dict[str, Any], path: str, owner: str, contents: Contents
) -> tuple[Parameter, ...]:
    """Give the parameters, those of the path first and in URL order."""
    warn = contents.catalogue.warn
    declared = {(one["in"], one["name"]): one for one in node.get("parameters", ())}
    nodes = []
    for name in dict.fromkeys(re.findall(r"\{([^{}]*)\}", path.partition("#")[0])):
        if ("path", name) not in declared and ("query", name) in declared:
            one = declared.pop(("query", name))
            warn(
                one,
                "in",
                f"the path has {{{name}}}, so this parameter is required and goes there",
                "Write `in: path`, or take it out of the path.",
                "query parameter in the path",
            )
            kept = {k: v for k, v in one.items() if k not in ("style", "explode")}
            declared["path", name] = kept | {"in": "path"}
        if ("path", name) not in declared:
            warn(
                node,
                None,
                f"the path's {{{name}}} is not declared, so it is taken to be a string",
                f"Add a parameter named {name} with `in: path`.",
                "undeclared path parameter",
            )
        nodes.append(declared.pop(("path", name), {"name": name, "in": "path"}))
    for (location, name), one in declared.items():
        if location == "path":
            warn(
                one,
                "name",
                f"the path parameter {name} is left out, since {path} has no {{{name}}}",
                "Put it into the path, or remove it.",
                "unused path parameter",
            )
        elif location == "header" and _is_set_by_the_client(name, contents):
            warn(
                one,
                "name",
                f"the header parameter {name} is left out, since the client sets it",
                _SET_BY_THE_CLIENT[name.lower()],
                "reserved header parameter",
            )
        else:
            nodes.append(one)
    has_body = bool(node.get("requestBody", {}).get("content"))
    namespace = names.Namespace(["self", "options", *(["body"] if has_body else [])])
    given = {}
    for one in sorted(nodes, key=_claim_on_its_name):
        wanted = one.get("x-wirewright-name") or names.snake(one["name"], "param")
        given[id(one)] = namespace.claim(wanted)
    return tuple(_parameter(one, given[id(one)], owner, contents) for one in nodes)


def _is_set_by_the_client(header: str, contents: Contents) -> bool:
    """Swagger 2.0 has no bearer scheme, so a parameter may be the only way to log in."""
    document = contents.catalogue.document
    if header.lower() == "authorization" and document.version == "2.0":
        return bool(document.root["components"].get("securitySchemes"))
    return header.lower() in _SET_BY_THE_CLIENT


def _claim_on_its_name(node: dict[str, Any]) -> tuple[object, ...]:
    """Where names clash, the order of the document does not decide who keeps one."""
    name = node["name"]
    location = list(_STYLES).index(node["in"])
    return "x-wirewright-name" not in node, location, names.snake(name) != name, name


def _parameter(
    node: dict[str, Any], name: str, owner: str, contents: Contents
) -> Parameter:
    location = node["in"]
    media_type, holder = next(iter(node.get("content", {}).items()), (None, node))
    schema = holder.get("schema", True)
    type = contents.type_of(schema, owner + names.pascal(node["name"]), owner)
    style = node.get("style", default_style(location))
    if style not in _STYLES[location] and not (
        location == "path" and style.endswith("Delimited")
    ):
        contents.catalogue.warn(
            node,
            "style",
            f"the style {style} does not apply in a {location}, so the default is used",
            f"Use one of {', '.join(_STYLES[location])}.",
            "misplaced style",
        )
        style = default_style(location)
    merged = contents.catalogue.merge([Part.of(schema, "", "")])
    own, of_schema = docs_of({**holder, **node}), docs_of(merged.keywords)
    return Parameter(
        name=name,
        wire_name=node["name"],
        location=location,
        type=(
            STRING
            if type == ANY and "schema" not in holder and not media_type
            else without_null(type)
        ),
        required=location == "path" or node.get("required", False),
        style=style,
        explode=node.get("explode", default_explode(style)),
        allow_reserved=node.get("allowReserved", False),
        media_type=media_type,
        sensitive=holds_sensitive(merged, contents.catalogue)
        or is_secret(node["name"], merged, contents.catalogue),
        docs=replace(
            own,
            description=own.description or of_schema.description,
            default=of_schema.default,
            examples=own.examples + of_schema.examples,
        ),
        schema=schema,
    )
