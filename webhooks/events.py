"""Derives events from the auctions as they are stored, so that none is lost to a crash and no auction waits for one."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import OuterRef, Subquery, Sum
from django.urls import reverse

from auctions import selectors as auction_selectors
from auctions.models import DECIDED, SEALED, Auction, Participant, State
from core.rules.chain import digest, iso
from members.models import Firm, Person, Role
from webhooks import selectors, services
from webhooks.models import Delivery, Endpoint, Seen


def queue_new() -> None:
    endpoints: dict[Firm, list[Endpoint]] = defaultdict(list)
    for endpoint in selectors.listening().select_related("host__firm"):
        endpoints[endpoint.host.firm].append(endpoint)
    if not endpoints:
        return
    listeners = sorted(str(endpoint.pk) for own in endpoints.values() for endpoint in own)
    seen = dict(Seen.objects.values_list("auction", "digest"))
    invited = Participant.objects.filter(auction=OuterRef("pk"), invited=True).order_by().values("auction")
    announced = Auction.objects.filter(announced_at__isnull=False, state__in=[*SEALED, *DECIDED, State.CANCELLED])
    invitees = Subquery(invited.annotate(sum=Sum("pk")).values("sum"))  # a mark of who they are
    for auction in announced.select_related("case__book").annotate(invitees=invitees):
        # While bidding is to come, a firm that is invited late or starts to listen must still hear of the terms.
        audience = [str(auction.invitees), listeners] if auction.state in SEALED else []
        now = digest([auction.state, auction.terms_number, audience])
        if seen.get(auction.pk) != now:
            deliveries = _deliveries(auction, endpoints)
            with transaction.atomic():
                Delivery.objects.bulk_create(deliveries, ignore_conflicts=True)
                Seen.objects.update_or_create(auction=auction, defaults={"digest": now})


def _deliveries(auction: Auction, endpoints: dict[Firm, list[Endpoint]]) -> list[Delivery]:
    about = f"{auction.pk}:"
    told = set(Delivery.objects.filter(event__startswith=about).values_list("endpoint", flat=True))
    deliveries = []
    for firm, own in endpoints.items():
        if not auction_selectors.auctions(Person(firm=firm, roles=[Role.VIEWER])).filter(pk=auction.pk).exists():
            continue
        for endpoint in own:
            if kind := _kind(auction, known=endpoint.pk in told, in_time=endpoint.created_at <= auction.expires_at):
                body = services.message(kind, _data(auction), drill=auction.case.book.is_drill)
                event = f"{about}{auction.terms_number}:{kind.partition('.')[0]}"
                deliveries.append(Delivery(endpoint=endpoint, event=event, body=body))
    return deliveries


def _kind(auction: Auction, *, known: bool, in_time: bool) -> str | None:
    """`known`: the endpoint has heard of this auction. `in_time`: it was added before the expiry."""
    if auction.state in SEALED:
        return "terms.changed" if known else "terms.published"
    if auction.state == State.CANCELLED:
        return "auction.cancelled" if known else None
    return "result.ready" if known or in_time else None


def _data(auction: Auction) -> dict[str, Any]:
    """The same for every invitee, winner or not: the rest is read with a token."""
    return {
        "auction": str(auction.pk),
        "reference": auction.reference,
        "terms_version": auction.terms_number,
        "expires_at": iso(auction.expires_at),
        "url": settings.PUBLIC_URL + reverse("api:auction", args=[auction.pk]),
    }
