"""Clearing and grading 100,000 lines in each format of many units, against a bare sort of their prices."""

from collections.abc import Iterator
from functools import partial
from random import Random

from auctions.rules.auction import Auction, Format, Participant
from auctions.rules.clearing import Line
from auctions.rules.formats import decide
from benchmarks.measuring import Figure, best_seconds, peak_megabytes
from members.rules.rulebook import read_rulebook

LINES, MEMBERS, UNITS = 100_000, 1_000, 100_000


def auction(kind: Format) -> Auction:
    """About a third of the lines win. A tenth of a two-way auction's are too wide."""
    random, members, lines = Random(1), [f"M{number}" for number in range(MEMBERS)], []
    for number in range(LINES):
        bid = random.randrange(-(10**8), 10**8)
        ask = bid + random.randrange(1_100) if kind.is_two_sided else None
        lines.append(Line(str(number), random.choice(members), random.randint(1, 5), bid, ask))
    return Auction(
        format=kind,
        units=UNITS,
        rulebook=read_rulebook({}, "EUR"),
        currency="EUR",
        unit_margin=10**6,
        max_spread=1_000,
        distance=1_000,
        risk_parameter=10**6,
        participants=tuple(Participant(member, 300) for member in members),
        lines=tuple(lines),
    )


def proceeds(made: Auction) -> int:
    return decide(made).clearing.proceeds


def figures() -> Iterator[Figure]:
    for kind in (Format.TWO_WAY, Format.BONDS, Format.HEDGING):
        made = auction(kind)
        bare, ours = best_seconds(partial(sorted, [line.bid for line in made.lines]), partial(proceeds, made), rounds=9)
        detail = f"{ours * 1000:.0f} ms against {bare * 1000:.0f} ms."
        yield Figure(f"Clear and grade {LINES:,} lines, {kind}", ours / bare, "× a sort", at_most=10, detail=detail)
    memory = peak_megabytes(lambda: decide(auction(Format.HEDGING)).clearing.fills)
    yield Figure("Memory for a hedging auction, with its lines", memory, "MB", at_most=300)
