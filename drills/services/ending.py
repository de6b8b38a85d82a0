"""Ending a drill, and what is to be done after it."""

from contextlib import suppress
from datetime import date

from django.db import transaction

from auctions.models import SEALED, UNFINISHED, Auction, State
from auctions.services import lifecycle
from collateral.models import Porting
from collateral.services import period
from core import approvals, audit, clock, live, notices
from core.errors import Conflict, Forbidden, Refused
from core.locks import lock
from core.models import Book
from desk import runbook
from dmc.models import Meeting
from dmc.services import convening
from drills import scores, simulated
from drills.models import Drill, FollowUp, Player
from members import audience
from members.access import require_officer
from members.models import Firm, Person, Role
from sales.models import RUNNING, Sale
from sales.services import lifecycle as sales


def may_end(actor: Person, drill: Drill) -> bool:
    return actor.is_officer or (actor.has(Role.BIDDER) and drill.practice_of_id == actor.firm_id)


def require_ender(actor: Person, drill: Drill) -> None:
    if not may_end(actor, drill):
        raise Forbidden("An officer ends a drill, and a bidder its own firm's practice.")


@transaction.atomic
def end(*, actor: Person, drill: Drill) -> None:
    """Stop before the script does."""
    require_ender(actor, drill)
    lock(drill.book)
    drill = Drill.objects.get(pk=drill.pk)
    if drill.ended_at:
        raise Conflict("This drill has already ended.")
    if meeting := Meeting.objects.filter(book=drill.book, state=Meeting.State.OPEN).first():
        raise Conflict(f"The {meeting.term.committee} is meeting in this drill. Close its meeting first.")
    _wind_up(drill.book)
    conclude(drill, actor)


def _wind_up(book: Book) -> None:
    """Leave nothing that asks anyone to act. The product takes the staff's part, so their pages drop the drill."""
    staff = simulated.staff(book)
    reason, officer = "The drill was ended.", staff.officer
    for proposal in approvals.pending().filter(book=book):
        approvals.decline(actor=proposal.proposed_by, proposal=proposal, reason=reason)
    book.autopilot = True
    book.save(update_fields=["autopilot"])
    for auction in map(lifecycle.advance, Auction.objects.filter(case__book=book, state__in=UNFINISHED)):
        if auction.is_closing:
            raise Conflict(f"The bids of {auction.title} are being unsealed. Try again in a few seconds.")
        if auction.state in (State.DRAFT, *SEALED):
            lifecycle.cancel(actor=officer, auction=auction, reason=reason)
        elif auction.state == State.CLOSED and not auction.acceptance_id:
            # It can no longer be cancelled. A drill must be able to end even if it cannot be accepted either.
            with suppress(Refused), transaction.atomic():
                staff.accept(auction)
    for sale in Sale.objects.filter(case__book=book, state__in=RUNNING):
        sales.cancel(actor=officer, sale=sale, reason=reason)
    for porting in Porting.objects.filter(case__book=book, ended_at=None, ends_at__gt=clock.now()):
        staff.approve(period.propose_termination(actor=officer, porting=porting, reason=reason))
    for meeting in Meeting.objects.filter(book=book, state=Meeting.State.CONVENED):
        convening.cancel(actor=officer, meeting=meeting, reason=reason)


def conclude(drill: Drill, actor: Person | None) -> None:
    """Keep each member's record, propose follow-ups and send the scorecards. The caller holds the book's lock."""
    drill.ended_at = clock.now()
    drill.save()
    players, found = list(drill.players.select_related("firm")), scores.of(drill)
    follow_ups = []
    for player in players:
        duties = [score for score in found[player.firm_id] if score.minimum]
        missed = [score.auction.title for score in duties if not score.met]
        player.obliged, player.met = len(duties), len(duties) - len(missed)
        if missed and not player.style and not drill.practice_of_id:
            action = f"Find out why the minimum was missed in {', '.join(missed)}, and practise again."
            follow_ups.append(FollowUp(drill=drill, firm=player.firm, action=action))
    Player.objects.bulk_update(players, ["obliged", "met"], batch_size=500)
    for case in [] if drill.practice_of_id else drill.book.cases.all():
        follow_ups += [
            FollowUp(drill=drill, action=f"Find out why {track.segment} was not closed out within its holding period.")
            for track in runbook.tracks(case)
            if track.overdue
        ]
    FollowUp.objects.bulk_create(follow_ups)
    audit.record(drill.book.chain, actor, "drill.ended")
    people = audience.people_of(drill.book, [player.firm_id for player in players if not player.firm.invented])
    body = "The drill is over. See how your firm did, and what it would have cost."
    notices.send(people, book=drill.book, subject="Your scorecard is ready", body=body, link=drill.address)
    live.changed(live.STAFF)


@transaction.atomic
def add_follow_up(*, actor: Person, drill: Drill, action: str, firm: Firm | None, due: date | None) -> None:
    require_officer(actor)
    if firm and not drill.players.filter(firm=firm).exists():
        raise Refused("That firm did not play in this drill.", field="firm")
    follow_up = FollowUp(drill=drill, firm=firm, action=action, due=due)
    if follow_up.is_overdue:
        raise Refused("That day has passed.", field="due")
    follow_up.save()
    audit.record(drill.book.chain, actor, "follow_up.added", what=action, member=firm and firm.key)
    if firm:
        people = audience.people_of(drill.book, [firm.pk])
        notices.send(people, book=drill.book, subject="A follow-up from the drill", body=action, link=drill.address)


@transaction.atomic
def complete_follow_up(*, actor: Person, follow_up: FollowUp) -> None:
    require_officer(actor)
    if FollowUp.objects.filter(pk=follow_up.pk, done_at=None).update(done_at=clock.now()):
        audit.record(follow_up.drill.book.chain, actor, "follow_up.done", what=follow_up.action)
