"""The waterfall at 250 members by 10 segments, and at ten times the members."""

import gc
import random
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from statistics import median

from auctions.rules.weights import ONE, Weights
from benchmarks.measuring import Figure, peak_megabytes
from members.rules.rulebook import read_rulebook
from waterfall.rules.allocation import allocate
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall

MEMBERS, SEGMENTS, ROUNDS = 250, 10, 9


def deep_default(members: int) -> Waterfall:
    """A hard case: all hold every segment, a third are graded down, and uneven losses pool in the last assessments."""
    chance = random.Random(7)
    names = [f"SEGMENT/{number}" for number in range(SEGMENTS)]

    def weights() -> Weights:
        medium = Weights(junior=Fraction(chance.randrange(10**9), 10**9))
        return chance.choices([Weights(), medium, Weights(non_bidder=ONE), Weights(senior=ONE)], [12, 5, 2, 1])[0]

    firms = tuple(
        Member(f"Member {number}", {at: chance.randrange(10**9) for at in names}, {at: weights() for at in names})
        for number in range(members)
    )
    fund = sum(sum(firm.contributions.values()) for firm in firms)
    unit = Segment("", defaulter_margin=1, survivor_margin=1)
    return Waterfall(
        rulebook=read_rulebook({}, "EUR"),
        segments=tuple(replace(unit, segment=at, loss=fund * (number + 1) // 22) for number, at in enumerate(names)),
        defaulter=Defaulter(fund // 10, fund // 100),
        ccp=Ccp(*[fund // 50] * 4),
        members=firms,
    )


def processor_seconds(waterfall: Waterfall, *, runs: int) -> float:
    """The rules never wait, so this is their whole time, without what other processes took."""
    gc.collect()
    start = time.process_time()
    for _ in range(runs):
        allocate(waterfall)
    return (time.process_time() - start) / runs


def figures() -> Iterator[Figure]:
    usual, large = deep_default(MEMBERS), deep_default(10 * MEMBERS)
    # Ten small runs, then one large: both last as long, so a busy machine disturbs them alike.
    pairs = [(processor_seconds(usual, runs=10), processor_seconds(large, runs=1)) for _ in range(ROUNDS)]
    ratios = [one_large / one_usual for one_usual, one_large in pairs]
    detail = f"{MEMBERS} members by {SEGMENTS} segments, with the trace, into the last assessments."
    yield Figure("One allocation", 1000 * median(pair[0] for pair in pairs), "ms", detail=detail)
    spread = f"Processor time: the median of {ROUNDS} rounds, from {min(ratios):.1f} to {max(ratios):.1f}."
    yield Figure("Time for ten times the members", median(ratios), "times", at_most=12, detail=spread)
    small, big = peak_megabytes(lambda: allocate(usual)), peak_megabytes(lambda: allocate(large))
    yield Figure(
        "Memory for ten times the members", big / small, "times", at_most=12, detail=f"{small:.1f} and {big:.1f} MB."
    )
