"""What staff must know before they accept a result."""

from datetime import timedelta

from auctions.models import Auction, Voiding
from core.models import House
from operations import outages

NEAR_EXPIRY = timedelta(minutes=15)


def grounds_to_reopen(auction: Auction) -> list[str]:
    """Signs that a bid was lost through no fault of its bidder."""
    house, start = House.get(), max(auction.expires_at - NEAR_EXPIRY, auction.commences_at or auction.created_at)
    found = [
        f"Outage near the expiry, from {house.local(each.start)} to {house.local(each.end)}. {each.description}"
        for each in outages.during(start, auction.expires_at)
    ]
    missed = auction.refused_bids.filter(in_time=True)
    if reopening := auction.reopenings.order_by("at").last():
        missed = missed.filter(received_at__gt=reopening.at)
    if names := "; ".join(missed.values_list("firm__name", flat=True)):
        found.append(f"A timely bid missed the unsealing, and is not in the result: {names}")
    return found


def interventions(auction: Auction) -> list[str]:
    """What staff have done that bears on the result."""
    house = House.get()
    found = [
        f"Reopened at {house.local(each.at)}, after the earlier bids were unsealed. "
        f"Staff who had seen them: {', '.join(each.seen_by) or 'none'}."
        for each in auction.reopenings.order_by("at")
    ]
    rejected = Voiding.objects.filter(bid__auction=auction, kind=Voiding.Kind.REJECTED).order_by("id")
    found += [
        f"A bid of {firm} was rejected: {reason}" for firm, reason in rejected.values_list("bid__firm__name", "reason")
    ]
    waived = auction.bids.exclude(spread_waiver=None).values_list("firm__name", "spread_waiver__reason")
    found += [f"The maximum spread was waived for a bid of {firm}: {reason}" for firm, reason in waived]
    suspended = auction.participants.filter(invited=True).exclude(suspension="")
    found += [f"{firm} is suspended: {reason}" for firm, reason in suspended.values_list("firm__name", "suspension")]
    lowered = auction.participants.filter(decision__startswith="Minimum waived")
    return found + [f"{firm}: {decision}" for firm, decision in lowered.values_list("firm__name", "decision")]


def before_accepting(auction: Auction) -> list[str]:
    return [f"{each} Staff can reopen the auction." for each in grounds_to_reopen(auction)] + interventions(auction)
