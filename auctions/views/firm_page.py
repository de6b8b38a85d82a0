"""What an auction's page shows a firm."""

from collections.abc import Sequence
from typing import Any

from auctions import coverage, sealing, selectors
from auctions.forms import PriceForm
from auctions.listings import own
from auctions.models import Auction, Participant, State
from auctions.rules.quote import Quote, doubts, restate
from auctions.services import aftermath, confirming, voiding
from core.rules.money import Amount
from dmc import walls
from members.models import Person, Role


def spelt_out(auction: Auction, quotes: Sequence[Quote]) -> dict[str, Any]:
    """For `auctions/lines.html`."""
    if auction.is_single:
        return {"restated": restate(Amount(quotes[0].bid, auction.currency))}
    return {"table": own.lines(auction, quotes)}


def doubts_about(auction: Auction, quotes: Sequence[Quote]) -> list[str]:
    margin, of = None if auction.is_two_sided else auction.unit_margin, "portfolio" if auction.is_single else "unit"
    prices = [
        Amount(price, auction.currency) for quote in quotes for price in (quote.bid, quote.ask) if price is not None
    ]
    found = (doubt for price in prices for doubt in doubts(price, value=auction.unit_value, margin=margin, of=of))
    return list(dict.fromkeys(found))[:5]


def context(auction: Auction, place: Participant, viewer: Person | None) -> dict[str, Any]:
    """Without a viewer it is the staff's preview, for which nothing is unsealed."""
    firm, draft = place.firm, auction.state == State.DRAFT
    running = auction.is_running or draft
    common = {"preview": viewer is None, "participant": place, "running": running}
    if viewer and walls.sees_papers(viewer, auction.case):
        return common | {"walled": True, "may_download": running and not place.suspension}
    standing, clients = coverage.standing(auction, firm)
    placed = list(selectors.bids_of(firm, auction))
    bids = [
        {
            "bid": bid,
            "lines": viewer and spelt_out(auction, sealing.unseal(auction, bid)),
            "revocable": voiding.is_revocable(auction, bid),
        }
        for bid in placed
    ]
    bid_for = {bid.client_id or firm.pk for bid in placed if not bid.void}
    won = selectors.wins_of(firm, auction)
    return common | {
        "coverage": coverage.of(auction, standing),
        "own": bids,
        "pending": _pending(auction, viewer) if viewer and running else [],
        "is_bidder": viewer is None or viewer.bids_in(auction.segment),
        "takes_bids": auction.takes_bids or draft,
        "may_bid": not auction.is_single or not bid_for >= {firm.pk, *(client.pk for client in clients)},
        "form": PriceForm(currency=auction.currency, clients=clients),
        "may_download": bool(won) or (running and not place.suspension),
        "decided": won is not None,
        "wins": won and own.wins(auction, won, priced=viewer is not None),
        "verb": won and own.verb(auction),
        "may_certify": viewer is None or viewer.has(Role.BIDDER, Role.MANAGER),
        "may_take_up": won is not None and not place.is_client and aftermath.may_take_up(auction, firm),
    }


def _pending(auction: Auction, viewer: Person) -> list[dict[str, Any]]:
    waiting = selectors.pending_bids(viewer, auction).filter(bid=None, discarded=False)
    opened = ((each, confirming.quotes_of(each)) for each in waiting)
    return [
        {"pending": each, "lines": spelt_out(auction, quotes), "doubts": doubts_about(auction, quotes)}
        for each, quotes in opened
    ]
