"""The keywords of a client: their names, types and descriptions."""

from dataclasses import dataclass

from wirewright.api import names
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk

_CREDENTIALS = {
    "api_key": "The API key.",
    "client_id": "The OAuth client's ID.",
    "client_secret": "The OAuth client's secret.",
    "password": "The user's password.",
    "refresh_token": "An OAuth refresh token, with which to fetch access tokens.",
    "scope": "The OAuth scopes to ask for, separated by spaces.",
    "token": "An access token, or a function that gives one for each attempt.",
    "token_url": "Where to fetch OAuth tokens.",
    "username": "The user's name.",
}
_UNDECLARED_TOKEN = (
    f"{_CREDENTIALS['token']} It goes with every call, as a Bearer token."
)


@dataclass(frozen=True)
class Setting:
    """A keyword of the client."""

    name: str
    annotation: str
    default: str
    doc: str


def credentials_of(sdk: Sdk) -> dict[str, str]:
    """Give each credential keyword of the client, with what it is."""
    found: dict[str, str] = {}
    for scheme in sdk.api.schemes:
        for role, keyword in scheme.keywords.items():
            suffix = "" if role == keyword else f" For the scheme {scheme.name}."
            found.setdefault(keyword, _CREDENTIALS[role] + suffix)
    found.setdefault("token", _UNDECLARED_TOKEN)
    return found


def settings_of(
    sdk: Sdk, scope: Scope, prefix: str, has_defaults: bool = True
) -> list[Setting]:
    """`prefix` is `Async` or empty. Without defaults, what they need is not imported."""
    text, httpx = scope.builtin("str"), scope.module("httpx2")
    pairs = f"{scope.use('collections.abc', 'Mapping')}[{text}, {text}]"
    credentials = credentials_of(sdk)
    namespace = names.Namespace(credentials)

    def own(name: str) -> str:
        return scope.runtime("settings", name)

    def optional(name: str, annotation: str, doc: str) -> Setting:
        return Setting(namespace.claim(name), f"{annotation} | None", "None", doc)

    def falling_back(name: str, doc: str) -> str:
        return f"{doc} Falls back on `{sdk.variable(name)}`."

    def credential(name: str, doc: str) -> Setting:
        annotation = own(f"{prefix}TokenLike") if _is_token(sdk, name) else text
        return Setting(name, f"{annotation} | None", "None", falling_back(name, doc))

    def of_oauth() -> list[Setting]:
        function = scope.use("collections.abc", "Callable")
        return [
            optional("token_params", pairs, "Further fields for each token request."),
            optional(
                "on_token",
                f"{function}[[{own('Token')}], {scope.builtin('object')}]",
                "Called with each token that is fetched, so that you can store it.",
            ),
            optional(
                "client_auth",
                own("ClientAuth"),
                'Whether the client\'s secret goes by "basic" or in the "form".',
            ),
        ]

    return [
        optional(
            "base_url",
            text,
            falling_back("base_url", "Overrides the server URL, path included."),
        ),
        *(credential(name, doc) for name, doc in credentials.items()),
        *(of_oauth() if uses_oauth(sdk) else ()),
        optional(
            "server_variables", pairs, "Values for the variables in the server URL."
        ),
        Setting(
            "timeout",
            f"{scope.builtin('float')} | {httpx}.Timeout | None",
            own("DEFAULT_TIMEOUT") if has_defaults else "",
            "How long to wait for the server, in seconds.",
        ),
        Setting(
            "max_retries",
            scope.builtin("int"),
            "2",
            "How often to retry, where that can do no harm.",
        ),
        optional("headers", pairs, "Sent with every call."),
        optional("media_type", text, "The format to use, where a call offers it."),
        optional(
            "http_client",
            f"{httpx}.{prefix}Client",
            "Your own, which is yours to close.",
        ),
        optional("auth", own("Auth"), "Any httpx2 auth."),
        Setting(
            "strict_responses",
            scope.builtin("bool"),
            "False",
            "Raise if a response departs from the document.",
        ),
        optional(
            "drift_log",
            f"{text} | {scope.use('os', 'PathLike')}[{text}]",
            falling_back(
                _free("drift_log", credentials),
                "A file in which to note how responses depart from the document.",
            ),
        ),
        optional("limits", own("Limits"), "How large a response may be."),
        optional("hooks", own("Hooks"), "Called with each request and response."),
    ]


def uses_oauth(sdk: Sdk) -> bool:
    return any(scheme.kind == "oauth" for scheme in sdk.api.schemes)


def _is_token(sdk: Sdk, keyword: str) -> bool:
    roles = (r for s in sdk.api.schemes for r, k in s.keywords.items() if k == keyword)
    return next(roles, "token") == "token"


def _free(name: str, taken: dict[str, str]) -> str:
    return names.Namespace(taken).claim(name)
