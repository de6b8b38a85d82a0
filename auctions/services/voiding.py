"""The two ways in which a placed bid stops counting, and the one in which a wide bid counts after all."""

from django.db import transaction

from auctions import roster
from auctions.models import SEALED, Auction, Bid, SpreadWaiver, State, Voiding
from auctions.rules.tally import SPREAD
from auctions.services import bidding, unsealing
from core import audit, live
from core.errors import Conflict, NotFound
from core.locks import lock
from members.access import require_officer
from members.models import Person


def is_revocable(auction: Auction, bid: Bid) -> bool:
    return auction.is_running and bid.terms_number < auction.prejudicial_terms and not bid.void


@transaction.atomic
def revoke(*, actor: Person, bid: Bid) -> None:
    """Only before the expiry, and only if a materially prejudicial amendment followed the bid."""
    if actor.firm_id is None or actor.firm_id not in (bid.firm_id, bid.client_id):
        raise NotFound
    bidding.require_bidder(actor, bid.auction)
    auction, bid = _lock(bid)
    if not auction.is_running:
        raise Conflict("A bid can be revoked only before the expiry.", code="expired")
    if not is_revocable(auction, bid):
        raise Conflict(
            "A bid is irrevocable, unless a materially prejudicial amendment follows it.", code="irrevocable"
        )
    _void(actor, auction, bid, Voiding.Kind.REVOKED, "")


@transaction.atomic
def reject(*, actor: Person, bid: Bid, reason: str) -> None:
    """For breaking the rules, never for its price. The bidder reads the reason."""
    require_officer(actor)
    auction, bid = _lock(bid)
    if auction.state not in (*SEALED, State.CLOSED):
        raise Conflict(f"The auction is {auction.state}, so its bids can no longer be rejected.")
    _void(actor, auction, bid, Voiding.Kind.REJECTED, reason)
    unsealing.rework(auction, actor, f"A bid of {bid.firm} was rejected")


@transaction.atomic
def waive_spread(*, actor: Person, bid: Bid, reason: str) -> None:
    """Let a bid's lines count although they were too wide."""
    require_officer(actor)
    auction, bid = _lock(bid)
    if auction.state != State.CLOSED or str(bid.pk) not in too_wide(auction.results.latest().output):
        raise Conflict("Only a bid that an unaccepted result finds too wide can have the maximum spread waived.")
    SpreadWaiver.objects.create(bid=bid, reason=reason)
    audit.record(auction.chain, actor, "bid.spread_waived", member=bid.firm.key, bid=str(bid.pk), reason=reason)
    unsealing.rework(auction, actor, f"The maximum spread was waived for a bid of {bid.firm}")
    _tell(auction, bid, "Requirement waived", "The maximum spread has been waived for a bid of your firm.")


def too_wide(output: dict) -> set[str]:
    """The ids of the bids that have such a line in a result."""
    return {unsealing.bid_id(each["line"]) for each in output["invalid"] if each["reason"] == SPREAD}


def _lock(bid: Bid) -> tuple[Auction, Bid]:
    auction = lock(bid.auction)
    bid = auction.bids.select_related("voiding", "firm").get(pk=bid.pk)
    if bid.void:
        raise Conflict(f"This bid is already {bid.void.kind}.")
    return auction, bid


def _void(actor: Person, auction: Auction, bid: Bid, kind: str, reason: str) -> None:
    Voiding.objects.create(bid=bid, kind=kind, reason=reason, by=actor)
    audit.record(auction.chain, actor, f"bid.{kind}", member=bid.firm.key, bid=str(bid.pk), reason=reason)
    again = " Your firm can bid again until the expiry." if auction.is_running else ""
    _tell(auction, bid, f"Bid {kind}", f"A bid of your firm has been {kind}, and counts as never made.{again}")


def _tell(auction: Auction, bid: Bid, subject: str, body: str) -> None:
    firms = [firm for firm in (bid.firm_id, bid.client_id) if firm]
    roster.tell(auction, subject, body, firms=firms, of_bids=True)
    live.changed(live.STAFF, *map(live.firm_topic, firms))
