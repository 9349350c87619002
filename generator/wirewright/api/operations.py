"""Reads operations, and names them and their groups."""

from collections import Counter, defaultdict
from typing import Any

from wirewright.api import names
from wirewright.api.contents import Contents
from wirewright.api.docs import docs_of
from wirewright.api.parameters import parameters_of
from wirewright.api.records import (
    Body,
    Envelope,
    Group,
    Operation,
    Response,
    Server,
    Variable,
)
from wirewright.api.security import Security
from wirewright.document import operations

Node = dict[str, Any]


def servers_of(node: Node) -> tuple[Server, ...]:
    return tuple(
        Server(
            server["url"],
            tuple(
                Variable(
                    name,
                    str(one.get("default", "")),
                    tuple(map(str, one.get("enum", ()))),
                )
                for name, one in server.get("variables", {}).items()
            ),
            docs_of(server),
        )
        for server in node.get("servers", ())
        if "url" in server
    )


class Operations:
    def __init__(self, contents: Contents, security: Security) -> None:
        self.contents = contents
        self.security = security
        self.catalogue = contents.catalogue
        self.root = self.catalogue.document.root
        self.groups: dict[str, Group] = {}
        # The names in use on each group. Groups share the client with its own methods.
        self.namespaces: defaultdict[str | None, names.Namespace] = defaultdict(
            names.Namespace
        )
        self.namespaces[None] = names.Namespace(names.CLIENT_ATTRIBUTES)
        self._tags = {
            tag["name"]: tag for tag in self.root.get("tags", ()) if "name" in tag
        }
        # Method names that several groups have.
        self._namesakes: set[str] = set()
        self._classes = names.Namespace()
        self._modules = names.Namespace(["client"])

    def read(self) -> list[tuple[Operation, Node]]:
        listed = [
            (path, method, node, self._group(node))
            for path, method, node in operations(self.root)
        ]
        given = {}
        for path, method, node, group in sorted(
            listed, key=lambda one: _claim(*one[:3])
        ):
            given[path, method] = self._name(path, method, node, self.namespaces[group])
        counts = Counter(given.values())
        self._namesakes = {name for name, count in counts.items() if count > 1}
        if self.root.get("webhooks"):
            self._report_incoming(self.root, "webhooks")
        return [
            (self._operation(given[path, method], group, method, path, node), node)
            for path, method, node, group in listed
        ]

    def _group(self, node: Node) -> str | None:
        tag = next(iter(node.get("tags", ())), "")
        if not tag.strip():
            return None
        declared = self._tags.get(tag, {})
        wanted = declared.get("x-wirewright-name") or names.snake(tag, "group")
        if wanted not in self.groups:
            stem = names.class_name(names.pascal(wanted))
            self.groups[wanted] = Group(
                name=self.namespaces[None].claim(wanted),
                class_name=self._classes.claim(stem),
                async_class_name=self._classes.claim(f"Async{stem}"),
                module=self._modules.claim(names.module_name(wanted)),
                docs=docs_of(declared),
            )
        return self.groups[wanted].name

    def _name(
        self, path: str, method: str, node: Node, namespace: names.Namespace
    ) -> str:
        by_route = names.method_name(method, path)
        if by_route in namespace:
            by_route = names.full_method_name(method, path)
        operation_id = node.get("operationId")
        wanted = node.get("x-wirewright-name") or (
            names.snake(operation_id, "call") if operation_id else by_route
        )
        # A third namesake is better told by its route than by a row of underscores.
        return namespace.claim(by_route if f"{wanted}_" in namespace else wanted)

    def _operation(
        self, name: str, group: str | None, method: str, path: str, node: Node
    ) -> Operation:
        stem = f"{group or ''} {name}" if name in self._namesakes else name
        owner = names.class_name(names.pascal(stem))
        if node.get("callbacks"):
            self._report_incoming(node, "callbacks")
        retry = node.get("x-wirewright-retry", {})
        servers = servers_of(node)
        return Operation(
            name=name,
            group=group,
            method=method,
            path=path,
            parameters=parameters_of(node, path, owner, self.contents),
            body=self._body(node.get("requestBody", {}), owner),
            responses=self._responses(node.get("responses", {}), method, owner),
            security=self.security.requirements(node),
            servers=() if servers == servers_of(self.root) else servers,
            safe_to_repeat=retry.get("safe"),
            idempotency_key=retry.get("idempotency-key"),
            outcome_check=" ".join(retry.get("check", "").split()),
            envelope=self._envelope(node.get("x-wirewright-envelope"), owner),
            docs=docs_of(node),
            id=node.get("operationId", ""),
        )

    def _body(self, node: Node, owner: str) -> Body | None:
        listed = node.get("content", {})
        contents = self.contents.contents_of(
            listed, f"{owner}Request", owner, is_request=True
        )
        return (
            Body(contents, node.get("required", False), docs_of(node))
            if contents
            else None
        )

    def _responses(self, nodes: Node, method: str, owner: str) -> tuple[Response, ...]:
        statuses = {
            key: key if key == "default" else key.upper()
            for key in nodes
            if not key.startswith("x-")
        }
        successes = sorted(s for s in statuses.values() if s.startswith("2")) or [
            "default"
        ]
        responses = []
        for key, status in statuses.items():
            node = nodes[key]
            if status in successes:
                hint = f"{owner}{'' if status == successes[0] else status}Response"
            else:
                hint = f"{owner}{'' if status == 'default' else status}Error"
            has_body = method != "HEAD" and status not in ("204", "205", "304")
            listed = node.get("content", {}) if has_body else {}
            contents = self.contents.contents_of(listed, hint, owner, is_request=False)
            responses.append(
                Response(status, contents, status in successes, docs_of(node))
            )
            if node.get("links"):
                self.catalogue.warn(
                    node,
                    "links",
                    "links between operations do not become methods",
                    "There is nothing to fix; call the linked operation directly.",
                    "links",
                )
        return tuple(responses)

    def _envelope(self, node: Node | None, owner: str) -> Envelope | None:
        if not node:
            return None
        schema = node.get("schema")
        return Envelope(
            result=node["result"],
            error=node.get("error"),
            status=node.get("status"),
            success=tuple(node.get("success", ())),
            type=(
                self.contents.type_of(schema, f"{owner}Envelope", owner)
                if schema
                else None
            ),
        )

    def _report_incoming(self, node: Node, key: str) -> None:
        self.catalogue.warn(
            node,
            key,
            f"{key} are requests from the server, so they get no methods",
            "Put their schemas under `components` to read them with `from_json`.",
            key,
        )


def _claim(path: str, method: str, node: Node) -> tuple[object, ...]:
    """Where names clash, the order of the document does not decide who keeps one."""
    operation_id = node.get("operationId", "")
    is_changed = names.snake(operation_id) != operation_id
    return "x-wirewright-name" not in node, not operation_id, is_changed, path, method
