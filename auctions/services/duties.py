"""Who must bid in a draft: what the rules propose, and what staff decide instead."""

from dataclasses import replace
from uuid import UUID

from django.db import transaction

from auctions.models import UNFINISHED, Arrangement, Auction, Participant, State
from auctions.rules.auction import Format
from auctions.rules.obligations import Activity, Obligation, obligations
from cases.models import FrozenFigures
from core import audit, live
from core.errors import Conflict, Refused
from core.locks import lock
from members import audience
from members.access import require_officer
from members.models import Firm, Group, Person
from members.rules.segments import covers

_RULED = ["mandatory", "releasable", "why", "invited", "minimum"]
_CLIENT = "A client of {member}, with its consent and the client's undertaking."
_NO_SHEET = "A GC Pooling collateral taker without a Bond Trading Sheet may be released."


def propose(auction: Auction) -> None:
    """Work a locked draft's duties out afresh. What staff have decided for a firm stays."""
    places = {each.firm_id: each for each in auction.participants.all()}
    appointed = {firm_id for firm_id, each in places.items() if each.appointed}
    duties = _duties(auction, appointed)
    representing = {firm.clears_through_id for firm, duty in duties.items() if duty.mandatory}
    for firm, duty in duties.items():
        place = places.setdefault(firm.pk, Participant(auction=auction, firm=firm))
        place.mandatory, place.releasable = duty.mandatory, duty.releasable
        place.why = f"{duty.reason} {duty.release_reason}".strip()
        if not place.decision or place.appointed:
            to_all = auction.is_last_look and not firm.clears_through_id
            place.invited, place.minimum = duty.mandatory or to_all or firm.pk in representing, duty.minimum
        place.minimum = min(place.minimum, auction.units)
    Participant.objects.bulk_update([each for each in places.values() if each.pk], _RULED, batch_size=200)
    Participant.objects.bulk_create([each for each in places.values() if not each.pk])


def admit(auction: Auction, client: Firm) -> None:
    """List a client that has only now become able to bid, so that staff can invite it."""
    why = _CLIENT.format(member=client.clears_through)
    blank = {"mandatory": False, "releasable": False, "invited": False, "minimum": 0, "why": why}
    auction.participants.get_or_create(firm=client, defaults=blank)


@transaction.atomic
def release(*, actor: Person, participant: Participant, reason: str, serious_cause: bool = False) -> None:
    """Free a member from its duty to bid. It stays invited."""
    place = lock_place(actor, participant, draft=True)
    if not place.minimum:
        raise Conflict(f"{place.firm} does not have to bid.")
    if not place.releasable and not serious_cause:
        raise Refused("This member can be released only for serious cause.", field="serious_cause")
    grounds = "Released" if place.releasable else "Released for serious cause"
    decide(actor, place, "released", minimum=0, appointed=False, decision=f"{grounds}: {reason}")


@transaction.atomic
def adjust(*, actor: Person, participant: Participant, minimum: int, reason: str) -> None:
    """Trade count and notional may weigh too, so staff can set another minimum than margin gives."""
    place = lock_place(actor, participant, draft=True)
    if not place.mandatory or place.auction.is_single:
        raise Conflict(f"{place.firm} has no minimum to adjust.")
    if not 1 <= minimum <= place.auction.units:
        raise Refused(f"A minimum is 1 to {place.auction.units:,} units.", field="minimum")
    decide(actor, place, "adjusted", minimum=minimum, appointed=False, decision=f"Minimum set to {minimum:,}: {reason}")


@transaction.atomic
def appoint(*, actor: Person, participant: Participant, reason: str) -> None:
    """Bind a member to a hedging auction because too few opted in. All minimums are then shared anew."""
    place = lock_place(actor, participant, draft=True)
    auction = place.auction
    if not auction.is_hedging or place.mandatory or place.is_client:
        raise Conflict("Only a member that has not opted in can be appointed, and only to a hedging auction.")
    if not covers(auction.case.members.get(firm=place.firm).licences, auction.segment):
        raise Conflict(f"{place.firm} is not licensed for {auction.segment}.")
    decide(actor, place, "appointed", appointed=True, decision=f"Appointed: {reason}")
    propose(auction)


@transaction.atomic
def restore(*, actor: Person, participant: Participant) -> None:
    """Undo a decision: back to what the rules propose."""
    place = lock_place(actor, participant, draft=True)
    decide(actor, place, "restored", appointed=False, decision="")
    propose(place.auction)


def lock_place(actor: Person, participant: Participant, *, draft: bool = False) -> Participant:
    require_officer(actor)
    auction: Auction = (lock_draft if draft else lock)(participant.auction)
    if auction.state not in UNFINISHED:
        raise Conflict(f"The auction is {auction.state}.")
    return auction.participants.select_related("firm").get(pk=participant.pk)


def decide(actor: Person, place: Participant, verb: str, reason: str = "", **values: object) -> None:
    Participant.objects.filter(pk=place.pk).update(**values)
    detail = values | ({"reason": reason} if reason else {})
    audit.record(place.auction.chain, actor, f"participant.{verb}", member=place.firm.key, **detail)
    live.changed(live.STAFF)


def lock_draft(auction: Auction) -> Auction:
    auction = lock(auction)
    if auction.state != State.DRAFT:
        raise Conflict(f"The auction is {auction.state}, and no longer a draft.")
    return auction


def _duties(auction: Auction, appointed: set[UUID]) -> dict[Firm, Obligation]:
    case, segment, group = auction.case, auction.segment, Group.of(auction.segment)
    figures = {row.firm_id: row for row in case.figures.filter(segment=segment)}
    surviving = set(audience.survivors(case.book).values_list("pk", flat=True))
    arranged = list(Arrangement.objects.filter(group=group).select_related("firm__clears_through"))
    hedgers = appointed | {each.firm_id for each in arranged if each.hedges}
    activity = {}
    for member in case.members.select_related("firm"):
        row = figures.get(member.firm_id) or FrozenFigures()
        activity[member.firm] = Activity(
            member.firm.key,
            trades=row.trades,
            margin=row.margin,
            notional=row.notional,
            licensed=covers(member.licences, segment),
            capable=not (group.is_listed_derivatives and covers(member.cannot_process, segment)),
            defaulted=member.firm_id not in surviving,
            opted_in=member.firm_id in hedgers,
        )
    for each in arranged:
        if each.consented and each.undertaken and each.firm.clears_through in activity:
            through = activity[each.firm.clears_through]
            activity[each.firm] = Activity(
                each.firm.key, licensed=through.licensed, defaulted=through.defaulted, opted_in=each.hedges
            )
    ruled = obligations(list(activity.values()), case.rulebook, auction.kind, auction.units)
    return {firm: _worded(auction, firm, ruled[firm.key]) for firm, each in activity.items() if not each.defaulted}


def _worded(auction: Auction, firm: Firm, duty: Obligation) -> Obligation:
    if firm.clears_through:
        why = _CLIENT.format(member=firm.clears_through)
        return replace(duty, reason=f"{why} {duty.reason}" if auction.is_hedging else why)
    if auction.is_last_look:
        return Obligation(False, False, 0, "A last look is open to all members, and binds none to bid.")
    if auction.kind is Format.BONDS and duty.mandatory:
        return replace(duty, releasable=True, release_reason=_NO_SHEET)
    return duty
