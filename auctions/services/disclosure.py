"""Handing the portfolio to a bidder."""

from auctions import selectors
from auctions.models import Auction
from cases import listings
from core import audit
from core.errors import Conflict
from members.models import Person


def portfolio_file(*, actor: Person, auction: Auction, extension: str) -> tuple[bytes, str]:
    """The unit's trades and a name for the file. Each download is audited."""
    if not selectors.may_download(actor, auction):
        raise Conflict("The portfolio can be downloaded until the expiry, and by the winner after acceptance.")
    audit.record(auction.chain, actor, "portfolio.downloaded", member=actor.firm and actor.firm.key)
    name = auction.case.book.marked(f"portfolio-{auction.reference}.{extension}")
    return listings.trades(auction.portfolio).file(extension), name
