"""The deadline rush, through the real server: nothing lost or late, bids a second, and the same with pages open."""

import asyncio
import re
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from pathlib import Path
from random import Random
from statistics import median

from benchmarks import load, stacks
from benchmarks.measuring import Figure
from benchmarks.stacks import Stack
from tests.support.installation import Installation
from tests.support.waiting import until

BIDDERS, CROWD, PAGES, ROUNDS = 500, 5000, 300, 5
MARGIN_SECONDS = 0.05
"""The last bidder starts to connect this long before the expiry."""
AGAINST_PLAIN = {"SQLite": 1, "PostgreSQL": 0.6}


def figures() -> Iterator[Figure]:
    for stack in stacks.both():
        seeded = stack.seeded(bidders=BIDDERS)
        yield from rush(stack, seeded, bidders=BIDDERS, seconds=2)
        yield from throughput(stack, seeded)
        yield from rush(stack, stack.seeded(bidders=CROWD), bidders=CROWD, seconds=20)


def rush(stack: Stack, seeded: Installation, *, bidders: int, seconds: int) -> Iterator[Figure]:
    with stack.serving(seeded) as site:
        expiry, random = time.time() + seconds + 1, Random(1)
        stacks.set_expiry(site, datetime.fromtimestamp(expiry, UTC))
        starts = [
            expiry - MARGIN_SECONDS,
            *(expiry - random.uniform(MARGIN_SECONDS, seconds) for _ in range(bidders - 1)),
        ]

        async def everyone() -> list[load.Reply]:
            return await asyncio.gather(*(load.bid(site, number, at=at) for number, at in enumerate(starts, 1)))

        replies = load.run(everyone())
        until(lambda: stacks.sql(site, "SELECT 1 FROM auctions_auction WHERE state = 'closed'"), seconds=120)
        unsealed = time.time() - expiry
        shown = load.run(load.ask(site, f"/api/v1/auctions/{site.demo['auction']}/", site.demo["tokens"]["officer"]))
        status = Path(f"/proc/{site.processes[0].pid}/status").read_text()
    ranked = [line["line"].partition("/")[0] for line in shown.json()["result"]["ranking"]]
    taken = [(reply, reply.json()) for reply in replies if reply.status == 201]
    lost = len({receipt["id"] for _, receipt in taken} ^ set(ranked)) + len(ranked) - len(set(ranked))
    late = sum(reply.status != 201 and reply.sent <= expiry for reply in replies)
    lags = sorted(datetime.fromisoformat(receipt["received_at"]).timestamp() - reply.sent for reply, receipt in taken)
    name = f"{stack.name}: {bidders:,} bidders in the last {seconds} s"
    waited = max(reply.answered - reply.sent for reply in replies)
    detail = f"{len(taken):,} receipts, the slowest after {waited:.1f} s; unsealed {unsealed:.1f} s after the expiry."
    yield Figure(f"{name}, lost", lost, "bids", at_most=0, detail=detail)
    detail = f"From last byte to stamp: median {1000 * lags[len(lags) // 2]:.1f} ms, worst {1000 * lags[-1]:.0f} ms."
    yield Figure(f"{name}, wrongly late", late, "bids", at_most=0, detail=detail)
    peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
    yield Figure(f"{name}, the web process's peak memory", peak, "MB", at_most=400)


def throughput(stack: Stack, seeded: Installation) -> Iterator[Figure]:
    def rate(serving: AbstractContextManager[Installation]) -> float:
        with serving as site:
            return load.run(load.bids_a_second(site, BIDDERS))

    rounds = [(rate(stack.serving_plain(bidders=BIDDERS)), rate(stack.serving(seeded))) for _ in range(ROUNDS)]
    plain, alone = map(median, zip(*rounds, strict=True))
    ratios = sorted(ours / theirs for theirs, ours in rounds)
    detail = (
        f"{alone:.0f} a second against {plain:.0f}, one web process each: medians of {ROUNDS} rounds, "
        f"whose ratios run from {ratios[0]:.2f} to {ratios[-1]:.2f}."
    )
    least = AGAINST_PLAIN[stack.name]
    yield Figure(f"{stack.name}: bids a second", alone / plain, "times plain Django", at_least=least, detail=detail)
    with stack.serving(seeded) as site:
        busy, caught_up = load.run(_with_pages_open(site))
    detail = f"{busy:.0f} a second against {alone:.0f}. Every page had the extension after {caught_up:.1f} s."
    name = f"{stack.name}: bids a second while {PAGES} pages refetch"
    yield Figure(name, busy / alone, "times the rate with none", at_least=0.5, detail=detail)


async def _with_pages_open(site: Installation) -> tuple[float, float]:
    pages = [load.OpenPage(site, number + 1) for number in range(PAGES)]
    await asyncio.gather(*(page.open() for page in pages))
    await load.ask(site, pages[0].path, pages[0].cookie)  # a server with pages open has compiled their templates
    extended = (await load.extend(site)).answered

    async def catch_up() -> float:
        await asyncio.gather(*(page.refetched.wait() for page in pages))
        return time.time() - extended

    both = await asyncio.gather(load.bids_a_second(site, BIDDERS), catch_up())
    for page in pages:
        page.close()
    return both[0], both[1]
