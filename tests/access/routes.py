"""Every route that the product has, and how to ask for one."""

import re
from dataclasses import dataclass
from functools import cache

from asgiref.sync import async_to_sync
from asgiref.testing import ApplicationCommunicator
from channels.routing import URLRouter
from django.urls import get_resolver
from drf_spectacular.generators import SchemaGenerator

from core.offers import offered

PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")
METHODS = ("get", "post", "put", "patch", "delete")


@dataclass(frozen=True)
class Route:
    name: str
    pattern: str
    methods: frozenset[str]
    """Those that a row must cover. Only the API and sockets declare theirs."""

    def address(self, look_up):
        def fill(match):
            name = match[1].removesuffix("_id")
            if name == "id":
                name = self.pattern[: match.start()].split("/")[-2].removesuffix("s").replace("-", "_")
            return str(look_up(name))

        return "/" + PARAMETER.sub(fill, self.pattern)

    def example(self, method):
        operation = _schema()["paths"].get("/" + PARAMETER.sub(r"{\1}", self.pattern), {}).get(method, {})
        examples = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("examples", {})
        return next((each["value"] for each in examples.values()), {})


def _walk(patterns, prefix="", namespace=""):
    for each in patterns:
        pattern = prefix + str(each.pattern)
        if hasattr(each, "url_patterns"):
            yield from _walk(each.url_patterns, pattern, f"{each.namespace}:" if each.namespace else namespace)
        else:
            view = getattr(each.callback, "cls", None)
            yield Route(namespace + (each.name or pattern), pattern, frozenset(m for m in METHODS if hasattr(view, m)))


def _sockets():
    return [each for found in offered("consumers", "SOCKETS").values() for each in found]


@cache
def routes():
    sockets = [Route(str(each.pattern), str(each.pattern), frozenset({"listen"})) for each in _sockets()]
    return [*_walk(get_resolver().url_patterns), *sockets]


@cache
def _schema():
    return SchemaGenerator().get_schema(public=True)


@async_to_sync
async def listen(address, headers):
    """A socket's first message, or None if it is refused. Its queries run on this thread, in the test's transaction."""
    scope = {"type": "websocket", "path": address, "headers": [(k.lower().encode(), v.encode()) for k, v in headers]}
    socket = ApplicationCommunicator(URLRouter(_sockets()), scope)
    await socket.send_input({"type": "websocket.connect"})
    accepted = (await socket.receive_output(30))["type"] == "websocket.accept"
    first = (await socket.receive_output(30))["text"] if accepted else None
    await socket.send_input({"type": "websocket.disconnect", "code": 1000})
    await socket.wait(30)
    return first
