"""An extension reaching 1,000 open sockets, beside a bare Channels group send.

Each is timed from its request's last byte to the last socket's message. So the product's time includes the
extension itself: its checks, audit entry, notices and commit.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator
from statistics import median

from websockets.asyncio.client import ClientConnection

from benchmarks import load, stacks
from benchmarks.measuring import Figure
from tests.support.installation import Installation

SOCKETS, MEMBERS, ROUNDS = 1000, 100, 5


def figures() -> Iterator[Figure]:
    for stack in stacks.both():
        with stack.serving(stack.seeded(bidders=MEMBERS)) as site, stack.serving_plain(bidders=1) as plain:
            ours, bare = load.run(_take_turns(site, plain))
        name, detail = f"{stack.name}: a change reaching {SOCKETS:,} sockets", f"{ours:.0f} ms against {bare:.0f} ms."
        yield Figure(name, ours / bare, "times a bare group send", at_most=2, detail=detail)


async def _take_turns(site: Installation, plain: Installation) -> tuple[float, float]:
    path, tokens = f"/ws/auctions/{site.demo['auction']}/", site.demo["tokens"]
    ours = await asyncio.gather(*(load.listen(site, path, tokens[f"bidder{n % MEMBERS + 1}"]) for n in range(SOCKETS)))
    bare = await asyncio.gather(*(load.listen(plain, "/", {}) for _ in range(SOCKETS)))
    our_times, bare_times = [], []
    for _ in range(ROUNDS):
        our_times.append(await _milliseconds(ours, lambda: load.extend(site)))
        while stacks.sql(site, "SELECT 1 FROM core_notice WHERE mailed_at IS NULL"):  # or the mail slows the other
            await asyncio.sleep(0.2)
        bare_times.append(await _milliseconds(bare, lambda: load.ask(plain, "/push/", {})))
    for line in (*ours, *bare):
        line.transport.abort()
    return median(our_times), median(bare_times)


async def _milliseconds(lines: list[ClientConnection], change: Callable[[], Awaitable[load.Reply]]) -> float:
    heard = asyncio.gather(*(line.recv() for line in lines))
    reply = await change()
    await heard
    return 1000 * (time.time() - reply.sent)
