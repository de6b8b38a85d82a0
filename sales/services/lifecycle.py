"""A sale closes at its deadline, and lapses if nothing is accepted while its quotes bind."""

import logging
from datetime import datetime

from django.db import transaction
from django.db.models import Q

from auctions.services.lifecycle import GRACE
from core import audit, clock
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import House
from core.rules.chain import digest, iso
from members.access import require_officer
from members.models import Person
from operations import heartbeat
from sales import roster, sealing
from sales.models import RUNNING, Sale, Stage, Unsealing
from sales.rules import lines
from sales.services.opening import check_times

logger = logging.getLogger(__name__)


def advance_all() -> None:
    now = clock.now()
    for sale in Sale.objects.filter(
        Q(state=Stage.OPEN, expires_at__lt=now) | Q(state=Stage.CLOSED, accepts_at__lt=now)
    ):
        try:
            advance(sale)
        except Exception:  # the other sales must still close
            logger.exception("Sale %s could not move on.", sale.reference)


def advance(sale: Sale) -> Sale:
    """Take the steps that are due. Pages do it too, in case no worker runs."""
    if not (_may_unseal(sale) or _has_lapsed(sale)):
        return sale
    with transaction.atomic():
        sale = lock(sale)
        if _may_unseal(sale):
            _unseal(sale)
        if _has_lapsed(sale):
            move(sale, Stage.LAPSED, None)
            roster.tell(sale, "Ended without a trade", "Any quote is released. Delete the position data.")
    return sale


@transaction.atomic
def extend(*, actor: Person, sale: Sale, expires_at: datetime, accepts_at: datetime) -> None:
    require_officer(actor)
    sale = lock(sale)  # the sweep may be closing it at this moment
    if not sale.takes_quotes:
        raise Conflict("A sale can be extended only before its deadline.")
    check_times(expires_at, accepts_at)
    if expires_at <= sale.expires_at:
        raise Refused("The new deadline must be later than the present one.", field="expires_at")
    if accepts_at != sale.accepts_at and sale.offers.exists():
        raise Conflict("A firm has quoted, and is bound only until the time that it was told.", field="accepts_at")
    sale.expires_at, sale.accepts_at = expires_at, accepts_at
    sale.save()
    audit.record(sale.case.chain, actor, "sale.extended", sale=sale.reference, expires_at=iso(expires_at))
    roster.tell(sale, "Extended", f"Quotes are now taken until {House.get().local(expires_at)}.")


@transaction.atomic
def cancel(*, actor: Person, sale: Sale, reason: str) -> None:
    """The clearing house need not accept any quote. Those that are still sealed stay so for good."""
    require_officer(actor)
    sale = lock(sale)
    if sale.state not in RUNNING:
        raise Conflict(f"The sale is already {sale.state}.")
    move(sale, Stage.CANCELLED, actor, reason=reason)
    roster.tell(sale, "Ended without a trade", "Any quote is released. Delete the position data.")


def move(sale: Sale, state: Stage, actor: Person | None, **detail: object) -> None:
    """Save a locked sale in a new state."""
    sale.state = state
    sale.save(update_fields=["state"])
    audit.record(sale.case.chain, actor, f"sale.{state}", sale=sale.reference, **detail)
    roster.changed(sale)


def _may_unseal(sale: Sale) -> bool:
    is_over = sale.state == Stage.OPEN and clock.now() > sale.expires_at + GRACE
    return is_over and not heartbeat.any_in_flight(stamped_by=sale.expires_at)


def _has_lapsed(sale: Sale) -> bool:
    return sale.state == Stage.CLOSED and sale.accepts_at is not None and clock.now() > sale.accepts_at


def _unseal(sale: Sale) -> None:
    offers = list(sale.offers.select_related("firm"))
    opened = [lines.write(line) | {"member": offer.firm.key} for offer in offers for line in sealing.unseal(offer)]
    Unsealing.objects.create(sale=sale, lines=opened)
    move(sale, Stage.CLOSED, None, quotes=len(offers), sha256=digest(opened))
    roster.tell_officers(sale, "Ready to review", "The quotes are unsealed. They bind only for a short time.")
