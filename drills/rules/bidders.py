"""How a simulated bidder bids. The same seed and market give the same bids."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from fractions import Fraction
from itertools import cycle
from math import ceil
from random import Random

from auctions.rules.quote import Quote
from core.rules.money import times


class Style(StrEnum):
    COMPETITIVE = "competitive"
    CAUTIOUS = "cautious"
    LATE = "late"
    ABSENT = "absent"
    CARELESS = "careless"


# In thousandths. One-way: how far below fair value it bids, of the margin. Two-way: its spread, of the safe spread.
SHADE = {Style.COMPETITIVE: (20, 250), Style.CAUTIOUS: (650, 1200), Style.LATE: (80, 400), Style.CARELESS: (1800, 2600)}
SPREAD = {Style.COMPETITIVE: (200, 550), Style.CAUTIOUS: (750, 990), Style.LATE: (300, 700), Style.CARELESS: (500, 900)}
# Of its minimum.
SIZE = {Style.COMPETITIVE: Fraction(3, 2), Style.CARELESS: Fraction(1, 2)}


@dataclass(frozen=True)
class Market:
    """What a bidder knows. Amounts are per unit; `safe_spread` is None in a one-way auction."""

    units: int
    fair: int
    margin: int
    safe_spread: int | None
    is_hedging: bool
    appetite: Fraction
    opens: datetime
    expires: datetime


@dataclass(frozen=True)
class Try:
    at: datetime
    quotes: tuple[Quote, ...]


def styles(mix: Mapping[Style, int], random: Random) -> Iterator[Style]:
    """The mix in a random order, over and over. The first is competitive, so that somebody bids."""
    others = [style for style, count in mix.items() for _ in range(count)][1:]
    random.shuffle(others)
    return cycle([Style.COMPETITIVE, *others])


def tries(style: Style, market: Market, *, minimum: int, seed: str) -> list[Try]:
    """What it sends, and when. Some of it is meant to be refused."""
    random = Random(seed)
    if style is Style.ABSENT or not (minimum or style is Style.COMPETITIVE):
        return []
    wanted = (minimum or Fraction(market.units, 10)) * SIZE.get(style, 1) * market.appetite
    if not (units := min(ceil(wanted), market.units)):
        return []
    sizes = [size for size in (units - units // 2, units // 2) if size]
    quotes = tuple(_quote(style, market, size, random) for size in sizes)
    window = market.expires - market.opens
    if style is Style.LATE:
        return [Try(market.expires + random.choice((-window / 50, timedelta(seconds=1))), quotes)]
    at = market.opens + window * random.randrange(30, 450 if style is Style.COMPETITIVE else 850) / 1000
    if style is Style.CARELESS and (first := quotes[0]).ask is not None:
        swapped = (Quote(first.units, first.ask, first.bid),)
        return [Try(at, swapped), Try(at + window / 20, quotes)]
    return [Try(at, quotes)]


def _quote(style: Style, market: Market, units: int, random: Random) -> Quote:
    def draw(bounds: tuple[int, int]) -> Fraction:
        return Fraction(random.randrange(*bounds), 1000)

    if market.safe_spread is None:
        return Quote(units, market.fair - times(market.margin, draw(SHADE[style])))
    # Only a hedging auction lets a line that is far too wide through to the result.
    too_wide = 8 if style is Style.CARELESS and market.is_hedging else 1
    spread = times(market.safe_spread, draw(SPREAD[style])) * too_wide
    bid = market.fair + times(market.safe_spread, draw((-100, 100))) - spread // 2
    return Quote(units, bid, bid + spread)
