"""Bidders and open pages, as light as they can be: they share the machine with what they measure."""

import asyncio
import json
import resource
import time
from collections.abc import Coroutine
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any, TypeVar

import uvloop
from websockets.asyncio.client import ClientConnection, connect

from tests.support.installation import Installation

LONGEST_SECONDS = 180
Result = TypeVar("Result")


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    sent: float
    """Just before its last byte was written, by the clock that the server reads too."""
    answered: float

    def json(self) -> Any:
        return json.loads(self.body)


def run(work: Coroutine[Any, Any, Result]) -> Result:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (16384 if most < 0 else min(most, 16384), most))
    return uvloop.run(asyncio.wait_for(work, LONGEST_SECONDS))


async def ask(site: Installation, path: str, headers: dict[str, str], body: object = None, *, at: float = 0) -> Reply:
    """One request on a connection of its own: a POST if it has a body. It starts at the time `at`."""
    data = b"" if body is None else json.dumps(body).encode()
    headers = headers | {"Host": "127.0.0.1", "Content-Type": "application/json", "Content-Length": str(len(data))}
    lines = [f"{'POST' if data else 'GET'} {path} HTTP/1.1", *map(": ".join, headers.items()), "Connection: close"]
    await asyncio.sleep(max(0, at - time.time()))
    reader, writer = await asyncio.open_connection("127.0.0.1", site.port)
    sent = time.time()
    writer.write("\r\n".join([*lines, "", ""]).encode() + data)
    head, _, content = (await reader.read()).partition(b"\r\n\r\n")
    writer.close()
    return Reply(int(head.split()[1]), content, sent, time.time())


async def bid(site: Installation, number: int, *, at: float = 0) -> Reply:
    """To the product, or to the plain baseline, which has no demo."""
    body = {"lines": [{"units": 1, "bid": f"-{20_000_000 + number}.00"}]}
    if demo := getattr(site, "demo", None):
        path, login = f"/api/v1/auctions/{demo['auction']}/bids/", demo["tokens"][f"bidder{number}"]
    else:
        path, login = "/bids/", {"Authorization": f"Token bidder{number}"}
    return await ask(site, path, login | {"Idempotency-Key": "k"}, body, at=at)


async def bids_a_second(site: Installation, count: int) -> float:
    """All are sent at once, and each must get its receipt."""
    started = time.time()
    replies = await asyncio.gather(*(bid(site, number + 1) for number in range(count)))
    assert {reply.status for reply in replies} == {201}, next(reply for reply in replies if reply.status != 201)
    return count / (time.time() - started)


async def extend(site: Installation) -> Reply:
    until = datetime.now(UTC) + timedelta(hours=2)
    body = {"until": until.isoformat(), "reason": "Members asked for more time."}
    reply = await ask(site, f"/api/v1/auctions/{site.demo['auction']}/extend/", site.demo["tokens"]["officer"], body)
    assert reply.status < 300, reply
    return reply


async def listen(site: Installation, path: str, headers: dict[str, str]) -> ClientConnection:
    """A socket that has had its first message."""
    address = f"ws://127.0.0.1:{site.port}{path}"
    line = await connect(address, additional_headers=headers, proxy=None, open_timeout=None, ping_interval=None)
    await line.recv()
    return line


class OpenPage:
    """A bidder's auction page, which listens and refetches as `static/closeout.js` does."""

    def __init__(self, site: Installation, number: int) -> None:
        self.site, self.cookie, self.random = site, site.demo["cookies"][f"bidder{number}"], Random(number)
        self.path = f"/auctions/{site.demo['auction']}/"
        self.stale, self.refetched = asyncio.Event(), asyncio.Event()

    async def open(self) -> None:
        self.lines = [await listen(self.site, path, self.cookie) for path in ("/ws/live/", f"/ws{self.path}")]
        self.tasks = [asyncio.create_task(work) for work in (self._refetch(), *map(self._hear, self.lines))]

    def close(self) -> None:
        for task in self.tasks:
            task.cancel()
        for line in self.lines:
            line.transport.abort()

    async def _hear(self, line: ClientConnection) -> None:
        async for _ in line:
            self.stale.set()

    async def _refetch(self) -> None:
        while await self.stale.wait():
            await asyncio.sleep(self.random.uniform(0.05, 0.3))
            self.stale.clear()
            reply = await ask(self.site, self.path, self.cookie | {"HX-Request": "true"})
            assert reply.status == 200, reply
            self.refetched.set()
