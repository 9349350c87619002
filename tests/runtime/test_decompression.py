import gzip
import zlib
from itertools import pairwise

import httpx2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from packaging.version import Version

from tests.support.calls import operation
from tests.support.server import Reply
from wirewright.runtime import errors
from wirewright.runtime.serialization.content import BinaryContent
from wirewright.runtime.transport.decompression import _Pipeline

# It then fails a hook's read of cut-off gzip, before the response reaches us.
HTTPX2_CHECKS_GZIP = Version(httpx2.__version__) >= Version("2.18.2")
FILE = operation(responses={"200": [BinaryContent()]})
TEXT = b"Seven crates, two drums. " * 40
WHOLE = {
    "members": ("gzip", gzip.compress(TEXT[:9]) + gzip.compress(TEXT[9:]) + b"\0\0"),
    "old name": ("X-Gzip", gzip.compress(TEXT)),
    "zlib": ("deflate", zlib.compress(TEXT)),
    "bare deflate": ("deflate", zlib.compress(TEXT, wbits=-15)),
    "twice": ("deflate, gzip", gzip.compress(zlib.compress(TEXT))),
    "no coding": ("utf-8", TEXT),
}
BROKEN = {
    "no checksum": ("gzip", gzip.compress(TEXT)[:-8]),
    "second member cut": ("gzip", gzip.compress(TEXT) + b"\x1f"),
    "deflate cut": ("deflate", zlib.compress(TEXT)[:-1]),
    "unsupported": ("compress", b"\x1f\x9d\x90abc"),
}


@pytest.fixture(params=["no hook", "a hook that looks", "a hook that reads"])
def hook_use(request):
    return request.param


@pytest.fixture
def caller(hook_use, connect):
    def hook(response):
        return response.read() if "reads" in hook_use else response.headers

    async def async_hook(response):
        return await response.aread() if "reads" in hook_use else response.headers

    if hook_use == "no hook":
        return connect()
    hooks = [async_hook if connect().is_async else hook]
    return connect(http={"event_hooks": {"response": hooks}})


@pytest.fixture(params=["whole", "download"])
def fetch(request, caller, server):
    def fetch(coding, content):
        server.reply(Reply(content, 200, "image/png", {"Content-Encoding": coding}))
        if request.param == "whole":
            return caller.send(FILE)
        return b"".join(caller.each(caller.download(FILE)))

    return fetch


@pytest.mark.parametrize("case", WHOLE)
def test_all_of_the_body_comes_out(fetch, case):
    assert fetch(*WHOLE[case]) == TEXT


@pytest.mark.parametrize("case", BROKEN)
def test_a_part_never_passes_for_the_whole(fetch, hook_use, case):
    coding, content = BROKEN[case]
    error, reason = errors.ResponseDecodeError, "compressed"
    if HTTPX2_CHECKS_GZIP and coding == "gzip" and hook_use == "a hook that reads":
        error, reason = errors.TransportError, "Gzip data is incomplete"
    with pytest.raises(error, match=reason):
        fetch(coding, content)


@settings(max_examples=60)
@given(st.lists(st.binary(max_size=60), max_size=4), st.lists(st.integers(0, 200)))
def test_the_result_does_not_depend_on_chunks(members, cuts):
    body, feed = b"".join(map(gzip.compress, members)), _Pipeline(["gzip"]).feed
    chunks = [body[start:end] for start, end in pairwise([0, *sorted(cuts), 999])]
    pieces = [piece for chunk in chunks for piece in feed(chunk, False)]
    assert b"".join([*pieces, *feed(b"", True)]) == b"".join(members)
