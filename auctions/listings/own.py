"""For a firm: its own lines and what it won."""

from collections.abc import Sequence

from auctions.models import Auction
from auctions.rules.clearing import Side
from auctions.rules.quote import Quote
from auctions.selectors import Win
from core.listing import Cell, Table
from core.rules.money import Amount


def lines(auction: Auction, quotes: Sequence[Quote]) -> Table:
    """Each line in words that say who would pay whom."""

    def deal(received: int) -> str:
        return f"{'RECEIVE' if received > 0 else 'PAY'} {Amount(abs(received), auction.currency)}"

    def row(quote: Quote) -> list[Cell]:
        cells: list[Cell] = [f"{quote.units:,}" + " (all-or-nothing)" * quote.all_or_nothing, deal(-quote.bid)]
        return (
            cells if quote.ask is None else [*cells, deal(quote.ask), Amount(quote.ask - quote.bid, auction.currency)]
        )

    rows, two_sided = [row(quote) for quote in quotes], auction.is_two_sided
    header = ["Units", "To buy a unit, you would", *["To sell a unit, you would", "Spread"] * two_sided]
    return Table("lines", header, rows, downloadable=False)


def verb(auction: Auction) -> str:
    """What a winner does with the unit shown. This is the side, so only a winner may be told."""
    return "buys" if auction.side == Side.SELL else "sells"


def wins(auction: Auction, won: Sequence[Win], *, priced: bool = True) -> Table:
    def money(minor: int) -> Cell:
        return Amount(minor, auction.currency) if priced else "Not in a preview"

    def source(win: Win) -> str:
        if win.bid is None:
            return "Taken up"
        return f"Bid for {win.bid.client}" if win.bid.client else "Own bid"

    rows: list[list[Cell]] = [
        [source(win), win.units, money(win.price), money(auction.sign * win.price * win.units)] for win in won
    ]
    total: list[Cell] = [
        "Total",
        sum(win.units for win in won),
        "",
        money(auction.sign * sum(w.price * w.units for w in won)),
    ]
    header = ["From", "Units", "Price of a unit", "You pay (if negative, receive)"]
    return Table("wins", header, rows, total=total if len(rows) > 1 else None, downloadable=False)
