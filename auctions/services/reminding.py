"""Reminders to those still short of their minimum."""

from collections import defaultdict
from datetime import timedelta

from django.db import transaction
from django.db.models import F

from auctions import roster, terms
from auctions.models import Auction, State
from core import audit, clock
from core.errors import Conflict
from core.locks import lock
from core.models import House
from members.access import require_officer
from members.models import Person

LONGEST_NOTICE = timedelta(minutes=30)


@transaction.atomic
def remind(*, actor: Person, auction: Auction) -> int:
    """Returns how many firms were reminded."""
    require_officer(actor)
    auction = lock(auction)
    if not auction.takes_bids:
        raise Conflict("The auction is not taking bids.")
    return _remind(auction, actor)


def remind_due() -> None:
    """Once for each expiry: in the last quarter of the window, and at most half an hour before its end."""
    now = clock.now()
    due = Auction.objects.filter(state=State.OPEN, expires_at__range=(now, now + LONGEST_NOTICE))
    due = due.exclude(reminded_of=F("expires_at"))
    for auction in due:
        if auction.commences_at and (auction.expires_at - now) * 4 <= auction.expires_at - auction.commences_at:
            with transaction.atomic():
                if due.filter(pk=auction.pk, expires_at=auction.expires_at).update(reminded_of=auction.expires_at):
                    _remind(auction, None)


def _remind(auction: Auction, actor: Person | None) -> int:
    by_shortfall, expiry = defaultdict(list), House.get().local(auction.expires_at)
    for each in roster.standings(auction):
        if each.short:
            by_shortfall[each.short].append(each.participant.firm_id)
    for short, firms in by_shortfall.items():
        lacking = "has not bid yet" if auction.is_single else f"is {short:,} short of its minimum of units"
        body = f"Your firm {lacking}. Bidding ends at {expiry}. {terms.SANCTIONS[auction.kind]}"
        roster.tell(auction, "Reminder", body, firms=firms, of_bids=True)
    if count := sum(map(len, by_shortfall.values())):
        audit.record(auction.chain, actor, "auction.reminded", firms=count)
    return count
