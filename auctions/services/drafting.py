"""Setting an auction up: its terms, and who takes part."""

import secrets
from dataclasses import asdict, dataclass
from datetime import datetime

from django.db import transaction

from auctions.models import UNFINISHED, Auction, Participant, State
from auctions.rules.auction import Format
from auctions.rules.obligations import Activity, obligations
from cases.models import FrozenFigures, Portfolio
from cases.services.losses import lock_open
from core import audit, clock, live, sealing
from core.errors import Conflict, Refused
from core.locks import lock
from members import audience
from members.access import require_officer
from members.models import Group, Person
from members.rules.segments import covers


@dataclass(frozen=True)
class Draft:
    unit_margin: int
    commences_at: datetime | None
    expires_at: datetime
    accepts_at: datetime
    settles_at: datetime
    notes: str = ""


@transaction.atomic
def create(*, actor: Person, portfolio: Portfolio, draft: Draft) -> Auction:
    require_officer(actor)
    case = lock_open(portfolio.case)
    if not portfolio.held:
        raise Conflict(f"The {portfolio.segment} portfolio is already sold.")
    if rival := portfolio.auctions.filter(state__in=UNFINISHED).first():
        raise Conflict(f"The portfolio is already in {rival.title}. Finish or cancel that one first.")
    check_timetable(draft)
    auction = Auction.objects.create(
        case=case,
        portfolio=portfolio,
        reference=f"A-{secrets.token_hex(4).upper()}",
        segment=portfolio.segment,
        format=Format.SINGLE_UNIT,
        units=1,
        currency=portfolio.currency,
        key=sealing.new_key(),
        **asdict(draft),
    )
    _propose_participants(auction)
    audit.record(auction.chain, actor, "auction.drafted", case=case.reference, segment=auction.segment)
    live.changed(live.STAFF)
    return auction


@transaction.atomic
def edit(*, actor: Person, auction: Auction, draft: Draft) -> None:
    require_officer(actor)
    auction = lock_draft(auction)
    check_timetable(draft)
    Auction.objects.filter(pk=auction.pk).update(**asdict(draft))
    audit.record(auction.chain, actor, "auction.edited")
    live.changed(live.STAFF)


@transaction.atomic
def release(*, actor: Person, participant: Participant, reason: str, serious_cause: bool = False) -> None:
    """Free a member from its duty to bid. It stays invited."""
    participant = _lock_participant(actor, participant)
    if not participant.minimum:
        raise Conflict(f"{participant.firm} does not have to bid.")
    if not participant.releasable and not serious_cause:
        raise Refused("This member can be released only for serious cause.", field="serious_cause")
    grounds = "Released" if participant.releasable else "Released for serious cause"
    _set_place(actor, participant, "released", invited=True, minimum=0, decision=f"{grounds}: {reason}")


@transaction.atomic
def invite(*, actor: Person, participant: Participant, reason: str) -> None:
    """Let in a member that need not bid, on its written undertaking."""
    participant = _lock_participant(actor, participant)
    if participant.invited:
        raise Conflict(f"{participant.firm} is already invited.")
    _set_place(actor, participant, "invited", invited=True, minimum=0, decision=f"Invited: {reason}")


@transaction.atomic
def restore(*, actor: Person, participant: Participant) -> None:
    """Undo a release or an invitation: back to what the rules propose."""
    participant = _lock_participant(actor, participant)
    must = participant.mandatory
    _set_place(actor, participant, "restored", invited=must, minimum=int(must), decision="")


def lock_draft(auction: Auction) -> Auction:
    auction = lock(auction)
    if auction.state != State.DRAFT:
        raise Conflict(f"The auction is {auction.state}, and no longer a draft.")
    return auction


def check_timetable(times: Draft | Auction) -> None:
    if times.expires_at <= clock.now():
        raise Refused("The expiry has already passed.", field="expires_at")
    if times.commences_at and times.expires_at <= times.commences_at:
        raise Refused("The expiry must come after the commencement.", field="expires_at")
    if times.accepts_at < times.expires_at:
        raise Refused("Acceptance cannot come before the expiry.", field="accepts_at")
    if times.settles_at < times.accepts_at:
        raise Refused("Settlement cannot come before acceptance.", field="settles_at")


def _lock_participant(actor: Person, participant: Participant) -> Participant:
    require_officer(actor)
    lock_draft(participant.auction)
    return Participant.objects.get(pk=participant.pk)


def _set_place(actor: Person, participant: Participant, verb: str, **place: object) -> None:
    Participant.objects.filter(pk=participant.pk).update(**place)
    audit.record(participant.auction.chain, actor, f"participant.{verb}", member=participant.firm.key, **place)
    live.changed(live.STAFF)


def _propose_participants(auction: Auction) -> None:
    case, segment = auction.case, auction.segment
    figures = {row.firm_id: row for row in case.figures.filter(segment=segment)}
    surviving = set(audience.survivors(case.book).values_list("pk", flat=True))
    listed = Group.of(segment).is_listed_derivatives
    members = list(case.members.select_related("firm"))
    activity = []
    for member in members:
        row = figures.get(member.firm_id) or FrozenFigures()
        activity.append(
            Activity(
                member.firm.key,
                trades=row.trades,
                margin=row.margin,
                notional=row.notional,
                licensed=covers(member.licences, segment),
                capable=not (listed and covers(member.cannot_process, segment)),
                defaulted=member.firm_id not in surviving,
            )
        )
    duties = obligations(activity, case.rulebook)
    Participant.objects.bulk_create(
        Participant(
            auction=auction,
            firm=member.firm,
            mandatory=duty.mandatory,
            releasable=duty.releasable,
            why=f"{duty.reason} {duty.release_reason}".strip(),
            invited=duty.mandatory,
            minimum=duty.minimum,
        )
        for member in members
        if member.firm_id in surviving and (duty := duties[member.firm.key])
    )
