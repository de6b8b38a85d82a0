"""An auction's trades as tables."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from auctions import holdings, published
from auctions.models import Auction
from auctions.rules.units import Position
from core.listing import Cell, Table


def of(name: str, auction: Auction, positions: Iterable[Position], columns: Sequence[str]) -> Table:
    """In the columns that the upload of a portfolio reads."""
    group, _, bucket = auction.segment.partition("/")
    rows: list[list[Cell]] = [
        [p.reference, group, bucket, p.product, p.side, Decimal(p.quantity_text), p.currency, *p.extra]
        for p in positions
    ]
    header = ["Trade", "Group", "Bucket", "Product", "Side", "Quantity", "Currency", *columns]
    return Table(name, header, rows, empty="None.", downloadable=False)


@published.kept
def shown(auction: Auction) -> Table:
    return of("portfolio", auction, *holdings.shown(auction))


@published.kept
def file(auction: Auction, extension: str) -> bytes:
    return shown(auction).file(extension)
