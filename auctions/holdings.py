"""What the clearing house still holds of a portfolio, and how that divides into an auction's units."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from auctions import published
from auctions.models import DECIDED, Auction
from auctions.rules import units as rules
from auctions.rules.auction import Format
from auctions.rules.clearing import Side
from auctions.rules.units import Position
from cases.models import Portfolio, Trade
from core.errors import Refused


@dataclass(frozen=True)
class Division:
    unit: list[Position]
    remainder: list[Position]
    share: Fraction
    """Of the whole portfolio, in one unit. A hedge is no part of it."""


def last_auction(portfolio: Portfolio) -> Auction | None:
    """The latest accepted auction of the portfolio itself."""
    return portfolio.auctions.filter(state__in=DECIDED).exclude(format=Format.HEDGING).first()


def positions(portfolio: Portfolio) -> list[Position]:
    """Once units have been sold, the rest is more of those units: their remainder is a portfolio of its own."""
    held = portfolio.held
    for auction in portfolio.auctions.filter(state__in=DECIDED, format__in=(Format.TWO_WAY, Format.BONDS)):
        if auction.take_ups.exclude(price=None).exists() or auction.results.latest().output["fills"]:
            return rules.scaled(rules.read_positions(auction.unit.trades), held / Fraction(auction.unit_share))
    stored = portfolio.trades.values_list("reference", "product", "side", "quantity", "currency", "extra")
    blanks = [""] * len(portfolio.extra_columns)
    return [
        Position(reference, product, side, Fraction(quantity) * held, currency, tuple([*extra, *blanks][: len(blanks)]))
        for reference, product, side, quantity, currency, extra in stored
    ]


def divide(portfolio: Portfolio, auction_format: Format, units: int, hedge: Sequence[Position] = ()) -> Division:
    if auction_format is Format.SINGLE_UNIT:
        return Division(positions(portfolio), [], portfolio.held)
    hedging = auction_format is Format.HEDGING
    # To enter into a hedge is to pass its inverse to the winners.
    whole = rules.inverse(hedge) if hedging else positions(portfolio)
    unit, remainder = rules.split(whole, units, longs_only=auction_format is Format.BONDS)
    if not unit:
        which = "long position" if auction_format is Format.BONDS else "position"
        raise Refused(f"A unit would be empty: no {which} has {units:,} or more whole contracts.", field="units")
    return Division(unit, remainder, Fraction(0) if hedging else portfolio.held / units)


@published.kept
def shown(auction: Auction) -> tuple[list[Position], list[str]]:
    """One unit as bidders get it, and the names of its extra columns."""
    unit = auction.unit
    trades = rules.read_positions(unit.trades)
    if not auction.is_two_sided:
        return trades, unit.columns
    columns = [unit.columns.index(name) for name in unit.shown_columns]
    return rules.disguised(trades, Side(auction.side), columns=columns), unit.shown_columns


def book(portfolio: Portfolio, added: Sequence[Position], columns: Sequence[str], *, apart: bool) -> None:
    """Add trades to a portfolio, or put them in a new one beside it. Their value is counted elsewhere already."""
    if apart:
        portfolio = Portfolio.objects.create(
            case=portfolio.case,
            segment=portfolio.segment,
            account=portfolio.account,
            currency=portfolio.currency,
            settlement_value=0,
            margin=0,
            extra_columns=list(columns),
        )
    Trade.objects.bulk_create(
        Trade(
            portfolio=portfolio,
            reference=each.reference[:200],
            product=each.product,
            side=each.side,
            quantity=each.quantity_text,
            currency=each.currency,
            extra=[dict(zip(columns, each.extra, strict=True)).get(name, "") for name in portfolio.extra_columns],
        )
        for each in added
    )
