"""An extension reaching 1,000 open sockets, beside a bare Channels group send.

The bare send is timed from its request to the last socket's message. The extension is timed from the last time
that it wrote down, just before its commit. The time from its request, with all its checks, is given too.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator
from datetime import datetime
from statistics import median

from websockets.asyncio.client import ClientConnection

from benchmarks import load, stacks
from benchmarks.measuring import Figure
from tests.support.installation import Installation

SOCKETS, MEMBERS, ROUNDS = 1000, 100, 5


def figures() -> Iterator[Figure]:
    for stack in stacks.both():
        with stack.serving(stack.seeded(bidders=MEMBERS)) as site, stack.serving_plain(bidders=1) as plain:
            ours, whole, bare = load.run(_take_turns(site, plain))
        name = f"{stack.name}: a change reaching {SOCKETS:,} sockets"
        detail = f"{1000 * ours:.0f} ms against {1000 * bare:.0f} ms; {1000 * whole:.0f} ms from the officer's request."
        yield Figure(name, ours / bare, "times a bare group send", at_most=2, detail=detail)


async def _take_turns(site: Installation, plain: Installation) -> tuple[float, float, float]:
    path, tokens = f"/ws/auctions/{site.demo['auction']}/", site.demo["tokens"]
    ours = await asyncio.gather(*(load.listen(site, path, tokens[f"bidder{n % MEMBERS + 1}"]) for n in range(SOCKETS)))
    bare = await asyncio.gather(*(load.listen(plain, "/", {}) for _ in range(SOCKETS)))
    our_times, whole_times, bare_times = [], [], []
    for _ in range(ROUNDS):
        asked, heard = await _time(ours, lambda: load.extend(site))
        ((written,),) = stacks.sql(site, "SELECT max(created_at) FROM core_notice")
        written = written if site.database_url else datetime.fromisoformat(f"{written}Z")
        assert asked < written.timestamp() < heard
        our_times.append(heard - written.timestamp())
        whole_times.append(heard - asked)
        while stacks.sql(site, "SELECT 1 FROM core_notice WHERE mailed_at IS NULL"):  # or the mail slows the other
            await asyncio.sleep(0.2)
        asked, heard = await _time(bare, lambda: load.ask(plain, "/push/", {}))
        bare_times.append(heard - asked)
    for line in (*ours, *bare):
        line.transport.abort()
    return median(our_times), median(whole_times), median(bare_times)


async def _time(lines: list[ClientConnection], change: Callable[[], Awaitable[load.Reply]]) -> tuple[float, float]:
    """When the change was asked for, and when the last socket had heard of it."""
    heard = asyncio.gather(*(line.recv() for line in lines))
    reply = await change()
    await heard
    return reply.sent, time.time()
