"""What can be said of a bid's lines before it is placed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from auctions.rules.auction import Format
from auctions.rules.quote import Quote
from core.errors import Refused
from core.rules.money import MAX_DIGITS, Amount, decimals

MAX_LINES = 200


@dataclass(frozen=True)
class Limits:
    """The terms that a line must keep, and what its bidder has bid already."""

    format: Format
    units: int
    currency: str
    max_spread: int | None = None
    units_bid: int = 0
    has_block: bool = False


def faults(quotes: Sequence[Quote], limits: Limits) -> Iterator[Refused]:
    """Why the bid would not count, line by line. A hedging line's width cannot be judged until the expiry."""
    if limits.format is Format.SINGLE_UNIT and len(quotes) != 1:
        yield Refused("A bid in a single-unit auction has exactly one line.", field="lines")
    elif not 0 < len(quotes) <= MAX_LINES:
        yield Refused(f"A bid has 1 to {MAX_LINES} lines.", field="lines")
    else:
        for index, quote in enumerate(quotes):
            if found := line_fault(quote, limits):
                yield Refused(found[1], field=f"lines[{index}].{found[0]}")


def line_fault(quote: Quote, limits: Limits) -> tuple[str, str] | None:
    """The field at fault, and why."""
    if not 0 < quote.units <= limits.units:
        if limits.units == 1:
            return "units", "This auction has one unit, so a line is for 1 unit."
        return "units", f"A line is for 1 to {limits.units:,} whole units."
    if quote.all_or_nothing and limits.format is not Format.HEDGING:
        return "all_or_nothing", "Only a hedging auction takes all-or-nothing lines."
    if quote.all_or_nothing and quote.units != limits.units:
        return "units", f"An all-or-nothing line is for all {limits.units:,} units."
    for name in ("bid", "ask") if limits.format is not Format.SINGLE_UNIT else ():
        # The proceeds, and a spread made of two such prices, must still be amounts that the books can hold.
        if abs(getattr(quote, name) or 0) * limits.units >= 10 ** (MAX_DIGITS - 1 + decimals(limits.currency)):
            return name, f"Too large: for all {limits.units:,} units it comes to more than {MAX_DIGITS - 1} digits."
    if not limits.format.is_two_sided:
        return None if quote.ask is None else ("ask", "This auction is one-way: give a bid and no ask.")
    if quote.ask is None:
        return "ask", "Give an ask as well as a bid: each line needs both."
    if quote.ask < quote.bid:
        return "ask", "Crossed: the ask is below the bid."
    if limits.max_spread is not None and quote.ask - quote.bid > limits.max_spread:
        spread, widest = (Amount(each, limits.currency) for each in (quote.ask - quote.bid, limits.max_spread))
        return "ask", f"Too wide: the spread is {spread}, and the maximum is {widest}."
    return None


def divisible_units(quotes: Sequence[Quote]) -> int:
    return sum(quote.units for quote in quotes if not quote.all_or_nothing)


def excess(quotes: Sequence[Quote], limits: Limits) -> str:
    """Why the lines, with the bidder's earlier ones, are more than one bidder may bid. Empty if they are not."""
    if limits.has_block + sum(quote.all_or_nothing for quote in quotes) > 1:
        return "A bidder has at most one all-or-nothing line."
    if (total := limits.units_bid + divisible_units(quotes)) > limits.units:
        earlier = f", with the {limits.units_bid:,} already bid" if limits.units_bid else ""
        return f"Too many units: the lines come to {total:,}{earlier}, and the auction has {limits.units:,}."
    return ""
