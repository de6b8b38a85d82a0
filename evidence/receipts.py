"""A bidder's own proof: its signed receipt and, after acceptance, a signed word that the bid was cleared."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from auctions import sealing, selectors
from auctions.models import DECIDED, Auction, Bid
from auctions.services import unsealing
from core.errors import NotFound
from core.keyring import keyring
from core.models import AuditEntry
from core.rules.signing import sign
from evidence.rules.receipts import CLEARED
from members.models import Person


@dataclass(frozen=True)
class Proof:
    auction: Auction
    bid: Bid
    receipt: dict[str, Any]

    @property
    def cleared(self) -> bool | None:
        """None until the result is accepted."""
        return "cleared" in self.receipt if self.auction.state in DECIDED else None


def proof(actor: Person, bid_id: UUID) -> Proof:
    auction = selectors.auctions(actor).filter(bids=bid_id).first()
    if auction is None:
        raise NotFound
    bid = selectors.own_bid(actor, auction, bid_id).bid
    receipt = sealing.opened_receipt(auction, bid)
    if auction.state in DECIDED and _cleared_lines(auction, bid) == receipt["lines"]:
        statement = {name: receipt["statement"][name] for name in ("auction", "bid", "commitment")}
        # The hash ties it to one history of the auction. It cannot be guessed from, and never changes.
        accepted = AuditEntry.objects.get(chain=auction.chain, action="auction.accepted").hash
        receipt["cleared"] = sign(keyring().signing[-1], {"kind": CLEARED, "accepted": accepted, **statement})
    return Proof(auction, bid, receipt)


def _cleared_lines(auction: Auction, bid: Bid) -> list[dict[str, Any]]:
    lines = (line for line in auction.results.latest().input["lines"] if unsealing.bid_id(line["id"]) == str(bid.pk))
    return [{name: value for name, value in line.items() if name not in ("id", "member")} for line in lines]
