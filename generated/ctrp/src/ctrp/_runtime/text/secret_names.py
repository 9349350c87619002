# Copied from wirewright's runtime. Change that, not this file.
"""Knows a secret by its name, since real documents seldom mark one."""

import re

_WORD_START = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_SECRET = re.compile(
    r"""(?:
        pass_?(?:word|wd|phrase|code) | secret | credential | jwt | token
      | (?:api|access|private|secret|signing|encryption|master|license|auth|app
          |subscription|account|shared)_?key
      | (?:^|_)(?:pwd|pass|otp|totp|cvv|cvc|bearer) | connection_?string
      | (?:auth|authorization|recovery|backup|device)_?code | code_?verifier
      | ^(?:proxy_)?authorization | ^(?:set_)?cookie | ^pin | ^access | ^refresh
    )s?
    (?:_?(?:[0-9]+|confirm|confirmation|again|repeat|hash|value|string|pem|base64|new|old))?$
    """,
    re.VERBOSE,
)
# These tokens mark a place in a list or tell requests apart. They open no door.
_HARMLESS = re.compile(
    r"(?:page|paging|pagination|next|prev|previous|continuation|continue|cursor|sync"
    r"|start|resume|skip|delta|change|idempotency|request)_?tokens?$"
)


def is_secret_name(name: str) -> bool:
    """Tell whether a name such as `refreshToken` or `X-Api-Key` is that of a secret."""
    words = "_".join(re.findall("[a-z0-9]+", _WORD_START.sub("_", name[-80:]).lower()))
    return bool(_SECRET.search(words)) and not _HARMLESS.search(words)
