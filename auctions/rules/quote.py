"""A line as its bidder gives it, and what the bidder is told before confirming it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from num2words import num2words

from core.rules.money import Amount, decimals, parse, plain

FAR_IN_MARGINS = 2
TINY_PARTS = 1000


@dataclass(frozen=True, slots=True)
class Quote:
    units: int
    bid: int
    ask: int | None = None
    all_or_nothing: bool = False


def restate(price: Amount) -> str:
    """Who would pay whom, in figures and in words."""
    if price.minor == 0:
        return f"You would neither pay nor receive anything: {price}, zero"
    size, scale = abs(price.minor), 10 ** decimals(price.currency)
    whole, part = divmod(size, scale)
    words = num2words(whole, lang="en") + (f" and {part}/{scale}" if part else "")
    return f"You would {'PAY' if price.minor > 0 else 'RECEIVE'} {Amount(size, price.currency)}, {words}"


def doubts(price: Amount, *, value: int, margin: int | None, of: str = "portfolio") -> list[str]:
    """Reasons to suspect a slip: a digit too many, an amount in millions, or the wrong sign. None forbids a bid.

    Without a margin, which two-sided bidders are not told, no distance from the value can be called too far.
    """
    bid, scale, found = price.minor, max(abs(value), margin or 0), []
    worth, risk = Amount(value, price.currency), Amount(margin or 0, price.currency)
    if abs(bid) * TINY_PARTS < scale:
        return [
            f"This is far out of scale: tiny beside a {of} worth {worth}{f', with margin {risk}' if margin else ''}. "
            "Write the amount of money in full, not in millions or per cent."
        ]
    if margin is not None and abs(bid - value) > FAR_IN_MARGINS * (margin or abs(value)):
        gap = Amount(abs(bid - value), price.currency)
        found.append(
            f"This is far out of scale: {gap} away from the last settlement value, {worth}, "
            f"on a {of} whose margin is {risk}."
        )
    if bid * value < 0 and abs(bid + value) * 2 < abs(value):
        found.append(f"Check the sign. The {of} was last worth {worth}, which is close to the opposite of this.")
    return found


def write_quote(quote: Quote, currency: str) -> dict[str, object]:
    """The line as its receipt commits to it, spelt as in `closeout calc`."""
    written: dict[str, object] = {"units": quote.units, "bid": plain(quote.bid, currency)}
    if quote.ask is not None:
        written["ask"] = plain(quote.ask, currency)
    if quote.all_or_nothing:
        written["all_or_nothing"] = True
    return written


def read_quote(written: Mapping[str, Any], currency: str) -> Quote:
    ask = parse(written["ask"], currency) if "ask" in written else None
    return Quote(written["units"], parse(written["bid"], currency), ask, "all_or_nothing" in written)
