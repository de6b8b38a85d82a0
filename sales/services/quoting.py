"""Placing a quote. The form and the API both come here."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any

from django.db import transaction

from core import audit, live
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.locks import lock
from core.models import House
from core.rules.chain import iso
from dmc import walls
from members.models import Firm, Person
from sales import roster, sealing
from sales.models import Offer, PendingQuote, Sale, Stage
from sales.rules import lots
from sales.rules.lots import Line
from sales.services import confirming


def require_trader(actor: Person, sale: Sale) -> Firm:
    """The firm that the actor may quote for."""
    if actor.firm is None:
        raise Forbidden("Staff of the clearing house cannot quote.")
    if not roster.invitations(sale).filter(firm=actor.firm).exists():
        raise NotFound
    if not actor.bids_in(segment := sale.portfolio.segment):
        raise Forbidden(f"You are not a bidder for {segment}. Your firm's manager can give you the role.")
    if walls.sees_papers(actor, sale.case):
        walls.admit_bidder(actor, sale.case)  # refuses now, before any answer could tell what a colleague quoted
    return actor.firm


def read(sale: Sale, given: Sequence[Mapping[str, Any]]) -> list[Line]:
    """Checked lines from `lot`, `price` and an optional `quantity`, which defaults to the whole lot."""
    found: dict[int, Line] = {}
    for index, each in enumerate(given):
        if not (lot := sale.by_number.get(each["lot"])) or lot.number in found:
            raise Refused(f"Name each lot once, from 1 to {len(sale.by_number)}.", field=f"lines[{index}].lot")
        quantity = abs(lot.rule.size) if each.get("quantity") is None else Fraction(each["quantity"])
        found[lot.number] = Line(lot.number, Fraction(each["price"]), quantity)
        lots.check(lot.rule, found[lot.number], at=f"lines[{index}].")
    if not found:
        raise Refused("Give a price for at least one lot.", field="lines")
    return [found[number] for number in sorted(found)]


def place(
    *, actor: Person, sale: Sale, lines: Sequence[Mapping[str, Any]], key: str, received_at: datetime
) -> Offer | PendingQuote:
    """Store an irrevocable quote, and return it once it is committed. The same key and lines give it again.

    If the firm wants two people on each, the first one's lines wait for the second.
    """
    firm = require_trader(actor, sale)
    if not (0 < len(key) <= 200 and key.isprintable()):
        raise Refused("Send a key of 1 to 200 characters, new for each quote.", field="Idempotency-Key")
    quoted = read(sale, lines)
    with transaction.atomic():
        sale = lock(sale)  # against a colleague, a retry and the unsealing
        own = {offer: sealing.unseal(offer) for offer in sale.offers.filter(firm=firm)}
        for offer, earlier in own.items():
            if offer.idempotency_key == key:
                if earlier != quoted:
                    raise Conflict("This key was used for a different quote, which stands.", code="key_reused")
                return offer
        if twice := {line.lot for line in quoted} & {line.lot for earlier in own.values() for line in earlier}:
            raise Conflict(f"Your firm has already quoted for lot {min(twice)}. That stands.", code="already_bid")
        if sale.state == Stage.OPEN and received_at <= sale.expires_at:
            walls.admit_bidder(actor, sale.case)
            if firm.bids_need_second_person and not confirming.is_seconded(actor, firm, sale, quoted):
                return confirming.hold(actor, firm, sale, quoted)
            confirming.drop(firm, sale, quoted)
            offer = Offer(sale=sale, firm=firm, placed_by=actor, idempotency_key=key, received_at=received_at)
            sealing.seal(offer, quoted)
            offer.position = audit.record(sale.case.chain, actor, "sale.quoted", **offer.receipt["statement"]).number
            offer.save()
            live.changed(live.STAFF, live.firm_topic(firm.pk))
            return offer
        refusal = _turn_away(actor, firm, sale, received_at)
    raise refusal  # outside the transaction, so that the record of it stays


@transaction.atomic
def discard(*, actor: Person, sale: Sale, lines: Sequence[Mapping[str, Any]]) -> None:
    """Withdraw lines that wait for a colleague."""
    confirming.drop(require_trader(actor, sale), lock(sale), read(sale, lines))


def _turn_away(actor: Person, firm: Firm, sale: Sale, stamp: datetime) -> Conflict:
    if stamp > sale.expires_at:
        arrived, deadline = (House.get().local(instant, exact=True) for instant in (stamp, sale.expires_at))
        return Conflict(
            f"No quote was placed: it arrived at {arrived}, after the deadline at {deadline}.", code="expired"
        )
    if sale.state == Stage.CANCELLED:
        return Conflict("The sale is cancelled. No quote was placed.", code="cancelled")
    if sale.invitations.filter(firm=firm, missed_at=None).update(missed_at=stamp):
        audit.record(sale.case.chain, actor, "sale.quote_missed", sale=sale.reference, member=firm.key, at=iso(stamp))
        roster.tell_officers(sale, "A timely quote missed the unsealing", "Consider asking for quotes again.")
    return Conflict(
        "No quote was placed: it was in time, but the others were already unsealed. The clearing house has been told.",
        code="missed_unsealing",
    )
