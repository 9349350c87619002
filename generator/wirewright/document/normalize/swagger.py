"""Swagger 2.0 constructs as OpenAPI 3, also where they have strayed into a 3.x document."""

from wirewright.document.grammar import operations_of, walk
from wirewright.document.source.source_map import Node, Report, shown
from wirewright.media_types import FORM, OCTET_STREAM, essence

_JSON = "application/json"
_MULTIPART = "multipart/form-data"
_SCHEMA_KEYWORDS = {
    *("type", "format", "items", "default", "enum", "pattern", "multipleOf"),
    *("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"),
    *("minLength", "maxLength", "minItems", "maxItems", "uniqueItems", "x-nullable"),
    *("x-wirewright-sensitive", "x-wirewright-epoch"),
}
_DELIMITED = {"ssv": "spaceDelimited", "tsv": "tabDelimited", "pipes": "pipeDelimited"}
_FLOWS = {
    "implicit": "implicit",
    "password": "password",
    "application": "clientCredentials",
    "accessCode": "authorizationCode",
}


class Upgrade:
    def __init__(self, root: Node, is_swagger: bool, report: Report) -> None:
        self._root = root
        self._is_swagger = is_swagger
        self._report = report
        self._places = report.places

    def run(self) -> None:
        root = self._root
        objects = list(walk(root, skip="schema"))
        for kind, node in objects:
            if kind in ("parameter", "header") and node.get("in") != "body":
                self._value(node)
            elif kind == "scheme":
                self._scheme(node)
        for kind, node in objects:
            if kind == "path":
                for _, operation in operations_of(node):
                    self._operation(operation)
        if "servers" not in root and (servers := self._servers(root)):
            self._stray(root, "host", "`servers`")
            root["servers"] = servers
        self._components()
        for field in ("host", "basePath", "schemes", "consumes", "produces"):
            root.pop(field, None)

    def _stray(self, node: Node, key: str, instead: str) -> None:
        if not self._is_swagger:
            message = (
                f"`{key}` is written here as in Swagger 2.0; it is read as {instead}"
            )
            self._report.warning(
                node, key, message, f"Use {instead}.", f"swagger-{key}"
            )

    def _components(self) -> None:
        root, components = self._root, self._root["components"]
        # Bodies and responses take their media types from each operation, and are there now.
        root.pop("responses", None)
        parameters = root.pop("parameters", {})
        for name in [
            n for n, p in parameters.items() if p["in"] in ("body", "formData")
        ]:
            del parameters[name]
        if parameters:
            components.setdefault("parameters", parameters)
        if "securityDefinitions" in root:
            self._stray(root, "securityDefinitions", "`components.securitySchemes`")
            components.setdefault("securitySchemes", root.pop("securityDefinitions"))

    def _servers(self, owner: Node) -> list[Node]:
        host, base = self._root.get("host", ""), self._root.get("basePath", "")
        base = f"/{base.strip('/')}".rstrip("/")
        urls = [host.rstrip("/") + base] if host or base else []
        if host and "://" not in host:
            # The first server is the default, so an encrypted one leads.
            schemes = sorted(
                owner.get("schemes") or ["https"], key=lambda s: s != "https"
            )
            urls = [f"{scheme}://{urls[0]}" for scheme in schemes]
        return [self._places.made({"url": url}, self._root, "host") for url in urls]

    def _value(self, node: Node) -> None:
        """Gather the schema keywords of a parameter or header under `schema`."""
        if "x-example" in node and self._is_swagger:
            node.setdefault("example", node.pop("x-example"))
            self._places.move(node, "example", node, "x-example")
        if "schema" in node or "content" in node:
            node.pop("items", None)
        elif keywords := [key for key in node if key in _SCHEMA_KEYWORDS]:
            self._stray(node, keywords[0], "`schema`")
            schema = {key: node.pop(key) for key in keywords}
            node["schema"] = self._places.like(schema, node)
            if schema.get("type") == "array" and self._is_swagger:
                node.setdefault("collectionFormat", "csv")
        if "collectionFormat" in node:
            self._style(node, node.pop("collectionFormat"))

    def _style(self, node: Node, written: str) -> None:
        schema = node.get("schema")
        if "style" in node or type(schema) is not dict or schema.get("type") != "array":
            return
        plain = (
            "form" if node.get("in") in ("query", "formData", "cookie") else "simple"
        )
        if written not in ("csv", "multi", *_DELIMITED):
            self._report.warning(
                node,
                "collectionFormat",
                f"{shown(written)} is not a `collectionFormat`; it is read as `csv`",
                "Use csv, ssv, tsv, pipes or multi.",
            )
        node["style"] = _DELIMITED.get(written, plain)
        node["explode"] = written == "multi" and plain == "form"

    def _operation(self, operation: Node) -> None:
        consumes = operation.pop("consumes", None) or self._root.get("consumes") or []
        produces = operation.pop("produces", None) or self._root.get("produces") or []
        if operation.get("schemes") and "host" in self._root:
            servers = self._servers(operation)
            if servers != self._servers(self._root):
                operation.setdefault("servers", servers)
        operation.pop("schemes", None)
        parameters = operation.get("parameters", [])
        bodies = [p for p in parameters if p["in"] == "body"]
        fields = [p for p in parameters if p["in"] == "formData"]
        if bodies or fields:
            kept = [p for p in parameters if p["in"] not in ("body", "formData")]
            operation["parameters"] = self._places.like(kept, parameters)
            self._request_body(operation, bodies, fields, consumes)
        responses = operation["responses"] = self._places.merged(
            operation["responses"], {}, ()
        )
        for status, response in responses.items():
            if not status.startswith("x-") and (
                "schema" in response or "examples" in response
            ):
                responses[status] = self._response(response, produces)

    def _request_body(
        self,
        operation: Node,
        bodies: list[Node],
        fields: list[Node],
        consumes: list[str],
    ) -> None:
        if "requestBody" in operation:
            ignored = bodies + fields
        elif bodies:
            ignored = bodies[:-1] + fields
            self._stray(bodies[-1], "in", "`requestBody`")
            operation["requestBody"] = self._body(bodies[-1], consumes or [_JSON])
        else:
            ignored = []
            self._stray(fields[0], "in", "`requestBody`")
            operation["requestBody"] = self._form(fields, consumes)
        for parameter in ignored:
            self._report.warning(
                parameter,
                None,
                f"the operation has another body, so `{parameter.get('name')}` is ignored",
                "Keep one `body` parameter, or only `formData` ones.",
                "second-body",
            )

    def _body(self, parameter: Node, media_types: list[str]) -> Node:
        made = self._places.made
        body = {
            key: value
            for key, value in parameter.items()
            if key in ("description", "required") or key.startswith("x-")
        }
        body.pop("x-wirewright-name", None)  # The argument is always `body`.
        body["content"] = made({}, parameter)
        for media_type in media_types:
            media = {"schema": parameter.get("schema", made({}, parameter))}
            body["content"][media_type] = self._places.like(media, parameter)
        return self._places.like(body, parameter)

    def _form(self, fields: list[Node], consumes: list[str]) -> Node:
        made, first = self._places.made, fields[0]
        properties: Node = made({}, first)
        styles: Node = made({}, first)
        has_file = False
        for field in fields:
            own = field.get("schema")
            own = own if type(own) is dict else made({}, field)
            told = ("description", "example", "deprecated")
            keys = [k for k in field if k in told or k.startswith("x-")]
            properties[field["name"]] = self._places.merged(own, field, keys)
            items = own.get("items")
            has_file |= (items if type(items) is dict else own).get("type") == "file"
            if "style" in field and not _is_file_list(own):
                style: Node = {
                    key: field[key] for key in ("style", "explode") if key in field
                }
                styles[field["name"]] = made(style, field)
        schema: Node = made({"type": "object", "properties": properties}, first)
        if required := [field["name"] for field in fields if field.get("required")]:
            schema["required"] = required
        usable = (_MULTIPART,) if has_file else (FORM, _MULTIPART)
        offered = [name for name in consumes if essence(name) in usable]
        content: Node = made({}, first)
        for media_type in offered or usable[:1]:
            content[media_type] = made({"schema": schema}, first)
            if styles:
                content[media_type]["encoding"] = styles
        return made({"required": bool(required), "content": content}, first)

    def _response(self, shared: Node, produces: list[str]) -> Node:
        response = self._places.merged(shared, {}, ())
        schema, examples = response.pop("schema", None), response.pop("examples", None)
        examples = examples if type(examples) is dict else {}
        exemplified = [name for name in examples if "/" in name]
        if "content" in response or (schema is None and not exemplified):
            return response
        self._stray(shared, "examples" if schema is None else "schema", "`content`")
        if schema is None:
            schema, produces = self._places.made({}, shared, "examples"), []
        is_file = type(schema) is dict and schema.get("type") == "file"
        fallback = OCTET_STREAM if is_file else _JSON
        content = response["content"] = self._places.made({}, shared, "schema")
        for media_type in produces or exemplified or [fallback]:
            media = content[media_type] = self._places.made(
                {"schema": schema}, shared, "schema"
            )
            for name in (media_type.partition(";")[0].strip(), media_type):
                if name in examples:
                    media["example"] = examples[name]
                    self._places.move(media, "example", examples, name)
        return response

    def _scheme(self, scheme: Node) -> None:
        if scheme["type"] == "basic":
            self._stray(scheme, "type", "`type: http` with `scheme: basic`")
            scheme.update(type="http", scheme="basic")
        elif scheme["type"] == "oauth2" and "flows" not in scheme:
            name = scheme.pop("flow", "")
            keys = ("authorizationUrl", "tokenUrl", "scopes")
            flow = {key: scheme.pop(key) for key in keys if key in scheme}
            flow.setdefault("scopes", {})
            flows = scheme["flows"] = self._places.made({}, scheme)
            if name in _FLOWS or name in _FLOWS.values():
                self._stray(scheme, "flow", "`flows`")
                flows[_FLOWS.get(name, name)] = self._places.like(flow, scheme)
            else:
                message = (
                    "this OAuth scheme has no known flow, so it takes only a token"
                )
                hint = f"Set `flow` to one of {', '.join(_FLOWS)}."
                hint = hint if self._is_swagger else "Add `flows`."
                self._report.warning(scheme, "flow", message, hint)


def _is_file_list(schema: Node) -> bool:
    items = schema.get("items")
    return type(items) is dict and items.get("type") == "file"
