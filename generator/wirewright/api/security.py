"""Security schemes, and the client's keywords for their credentials."""

from collections import Counter
from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.catalogue import Catalogue
from wirewright.api.docs import docs_of
from wirewright.api.records import Scheme
from wirewright.document import operations

_GRANTS = {"clientCredentials": "client_credentials", "password": "password"}
_OAUTH = ("token", "client_id", "client_secret", "token_url", "scope")
_REFRESH = ("refresh_token", "client_id", "client_secret", "token_url", "scope")
_REFRESHING_FLOWS = ("authorizationCode", "deviceAuthorization")
_LOGIN = ("username", "password")


class Security:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.root = catalogue.document.root
        self.declared: dict[str, Any] = self.root.get("components", {}).get(
            "securitySchemes", {}
        )
        found = (self._scheme(name, node) for name, node in self.declared.items())
        self.schemes = self._with_refresh(
            self._with_keywords([scheme for scheme in found if scheme])
        )
        nodes = [self.root, *(node for _, _, node in operations(self.root))]
        self._is_never_required = not any("security" in node for node in nodes)
        if self.schemes and self._is_never_required and nodes[1:]:
            catalogue.warn(
                self.root["components"],
                "securitySchemes",
                "no operation asks for these schemes, so credentials are sent with all",
                "Add `security` at the top of the document, or to its operations.",
                "unused security schemes",
            )

    def _scheme(self, name: str, node: dict[str, Any]) -> Scheme | None:
        kind, docs = node.get("type"), docs_of(node)
        http_scheme = node.get("scheme", "") if kind == "http" else ""
        flows = node.get("flows", {})
        grants = {
            _GRANTS[f]: flows[f].get("tokenUrl", "") for f in _GRANTS if f in flows
        }
        if (
            kind == "apiKey"
            and node.get("name")
            and node.get("in") in ("header", "query", "cookie")
        ):
            parameter = (node["name"], node["in"])
            return Scheme(name, "api-key", _own("api_key"), parameter, docs=docs)
        if http_scheme.lower() == "basic":
            return Scheme(name, "basic", _own(*_LOGIN), docs=docs)
        if kind == "oauth2" and grants:
            keywords = _own(*_OAUTH, *(_LOGIN if "password" in grants else ()))
            return Scheme(name, "oauth", keywords, grants=grants, docs=docs)
        if kind in ("oauth2", "openIdConnect") or http_scheme.lower() == "bearer":
            return Scheme(name, "bearer", _own("token"), docs=docs)
        if http_scheme.isidentifier() and http_scheme.lower() not in (
            "digest",
            "negotiate",
            "ntlm",
        ):
            return Scheme(
                name, "bearer", _own("token"), http_scheme=http_scheme, docs=docs
            )
        self.catalogue.warn(
            self.declared,
            name,
            f"the client has no keyword for the security scheme {name}",
            "Pass `auth`, or an `http_client` that holds your certificate.",
            "unsupported security scheme",
        )
        return None

    def _with_keywords(self, schemes: list[Scheme]) -> tuple[Scheme, ...]:
        """Where two schemes would share a keyword, each is named after its scheme."""

        def own_roles(scheme: Scheme) -> list[str]:
            is_oauth = self.declared[scheme.name]["type"] in ("oauth2", "openIdConnect")
            # One access token serves every OAuth scheme.
            return [
                role for role in scheme.keywords if not (is_oauth and role == "token")
            ]

        users = Counter(role for scheme in schemes for role in own_roles(scheme))
        plain = [role for role in (*_OAUTH, *_LOGIN, "api_key") if users[role] < 2]
        in_use = {role for scheme in schemes for role in scheme.keywords}
        shared_token = any(
            "token" in s.keywords and "token" not in own_roles(s) for s in schemes
        )
        namespace = names.Namespace(
            {
                *names.CLIENT_KEYWORDS,
                *(in_use & {*plain}),
                *(["token"] if shared_token else []),
            }
        )
        named = []
        for scheme in schemes:
            chosen = self.declared[scheme.name].get("x-wirewright-name")
            stem = chosen or names.snake(scheme.name, "scheme")
            keywords = dict(scheme.keywords)
            for role in own_roles(scheme):
                if users[role] > 1 or (chosen and chosen != role):
                    keywords[role] = namespace.claim(
                        f"{stem}_{role}" if len(keywords) > 1 else stem
                    )
            named.append(replace(scheme, keywords=keywords))
        return tuple(named)

    def _with_refresh(self, schemes: tuple[Scheme, ...]) -> tuple[Scheme, ...]:
        """Add the refresh grant. Its keywords give way to those that are already named."""
        urls = {s.name: _refresh_url(self.declared[s.name]) for s in schemes}
        wanted = {
            scheme.name: [role for role in _REFRESH if role not in scheme.keywords]
            for scheme in schemes
            if urls[scheme.name] is not None
        }
        users = Counter(role for roles in wanted.values() for role in roles)
        taken = [keyword for scheme in schemes for keyword in scheme.keywords.values()]
        namespace = names.Namespace({*names.CLIENT_KEYWORDS, *taken})

        def extended(scheme: Scheme, url: str) -> Scheme:
            chosen = self.declared[scheme.name].get("x-wirewright-name")
            stem = chosen or names.snake(scheme.name, "scheme")
            keywords = dict(scheme.keywords)
            for role in wanted[scheme.name]:
                is_plain = users[role] == 1 and role not in namespace and not chosen
                keywords[role] = namespace.claim(role if is_plain else f"{stem}_{role}")
            grants = {**scheme.grants, "refresh_token": url}
            return replace(scheme, kind="oauth", keywords=keywords, grants=grants)

        return tuple(
            scheme if (url := urls[scheme.name]) is None else extended(scheme, url)
            for scheme in schemes
        )

    def requirements(self, operation: dict[str, Any]) -> tuple[tuple[str, ...], ...]:
        """Give an operation's alternatives, each a combination of schemes."""
        known = [scheme.name for scheme in self.schemes]
        if self._is_never_required:
            return (*((name,) for name in known), ()) if known else ()
        alternatives = []
        for combination in operation.get("security", self.root.get("security")) or ():
            for name in combination:
                if name not in self.declared:
                    self.catalogue.warn(
                        combination,
                        name,
                        f"the security scheme {name} is not declared, so it is not sent",
                        "Declare it under `components.securitySchemes`.",
                        "undeclared security scheme",
                    )
            alternatives.append(tuple(name for name in combination if name in known))
        return tuple(dict.fromkeys(alternatives)) if any(alternatives) else ()


def _refresh_url(node: dict[str, Any]) -> str | None:
    """Give where a scheme's tokens are refreshed: empty if unknown, None if they are not."""
    if node.get("type") == "openIdConnect":
        return ""
    flows = node.get("flows", {}) if node.get("type") == "oauth2" else {}
    for flow in (flows[name] for name in _REFRESHING_FLOWS if name in flows):
        return str(flow.get("refreshUrl") or flow.get("tokenUrl", ""))
    return None


def _own(*roles: str) -> dict[str, str]:
    return {role: role for role in roles}
