"""Hands what a path item says for all its operations down to each of them."""

from wirewright.document.grammar import METHODS, walk
from wirewright.document.source.source_map import Node, Report


def inherit(root: Node, report: Report) -> None:
    places = report.places
    for kind, item in list(walk(root, skip="schema")):
        if kind != "path":
            continue
        shared = _distinct(item.pop("parameters", []), report)
        servers = item.pop("servers", None)
        slots = [(item, method) for method in item if method in METHODS]
        if others := item.get("additionalOperations"):
            others = item["additionalOperations"] = places.merged(others, {}, ())
            slots += [(others, method) for method in others]
        for holder, method in slots:
            # A copy, since a ref may have put the same operation under another path.
            operation = holder[method] = places.merged(holder[method], {}, ())
            if shared or "parameters" in operation:
                own = _distinct(operation.get("parameters", []), report)
                merged = list({**shared, **own}.values())
                operation["parameters"] = places.made(merged, operation, "parameters")
            if servers and not operation.get("servers"):
                operation["servers"] = servers


def _distinct(parameters: list[Node], report: Report) -> dict[tuple[str, str], Node]:
    found: dict[tuple[str, str], Node] = {}
    for parameter in parameters:
        location, name = parameter["in"], parameter.get("name", "")
        identity = (location, name.lower() if location == "header" else name)
        if identity in found:
            message = (
                f"the {location} parameter `{name}` is listed twice; the last is used"
            )
            report.warning(
                parameter, None, message, "Remove one.", "duplicate-parameter"
            )
        found[identity] = parameter
    return found
