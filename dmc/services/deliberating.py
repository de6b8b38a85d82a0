"""Remarks, statements, motions and votes (DMC Rules 3.3 and 3.4)."""

from dataclasses import asdict, dataclass

from django.db import transaction

from core import clock
from core.errors import Conflict, Forbidden, Refused
from dmc import papers
from dmc.floor import Floor, Status
from dmc.models import Meeting, Motion, Remark, Vote
from dmc.rules import voting
from dmc.services import room
from members.models import Person

UNDECIDED = (Motion.State.OPEN, Motion.State.TIED)
MAX_UNITS = 10_000
MAX_WINDOW_MINUTES = 7 * 24 * 60


@dataclass(frozen=True)
class Advice:
    """What a motion recommends for a segment's auction. Amounts are per unit, in the portfolio's currency."""

    segment: str
    hedge: str = ""
    units: int | None = None
    window_minutes: int | None = None
    max_spread: int | None = None
    distance: int | None = None


@transaction.atomic
def remark(*, actor: Person, meeting: Meeting, speaker: Person, text: str, is_statement: bool = False) -> Remark:
    """Minute a matter in the name of whoever raised it. The secretary may do so for anyone present."""
    floor = _open_floor(meeting)
    place = floor.of(speaker)
    if actor != speaker and not actor.is_officer:
        raise Forbidden("Only the secretary minutes what someone else has said.")
    if not (speaker.is_officer or (place and place.status == Status.PRESENT)):
        raise Forbidden("Only someone who is present can speak.")
    if is_statement and not floor.seat_of(speaker):
        raise Refused("Only a participating member drafts a statement for the committee.", field="is_statement")
    made = Remark.objects.create(
        meeting=meeting,
        number=meeting.remarks.count() + 1,
        speaker=speaker,
        recorded_by=actor,
        text=text,
        is_statement=is_statement,
    )
    room.record(meeting, actor, "meeting.remark", number=made.number, speaker=speaker.username)
    return made


@transaction.atomic
def deliver(*, actor: Person, statement: Remark) -> None:
    """The chair, satisfied that a circulated statement is the majority's view, delivers it without a vote."""
    _require_presiding(_open_floor(statement.meeting), actor)
    _require_draft(statement)
    Remark.objects.filter(pk=statement.pk).update(adopted=f"delivered by {actor} as the view of the majority")
    room.record(statement.meeting, actor, "statement.delivered", number=statement.number)


@transaction.atomic
def refer(*, actor: Person, statement: Remark) -> Motion:
    _require_presiding(_open_floor(statement.meeting), actor)
    _require_draft(statement)
    text = f"To approve this statement, drafted by {statement.speaker}: {statement.text}"
    return move(actor=actor, meeting=statement.meeting, text=text, statement=statement)


@transaction.atomic
def move(
    *, actor: Person, meeting: Meeting, text: str, advice: Advice | None = None, statement: Remark | None = None
) -> Motion:
    if not _open_floor(meeting).seat_of(actor):
        raise Forbidden("Only a participating member can move a motion.")
    if earlier := meeting.motions.filter(state__in=UNDECIDED).first():
        raise Conflict(f"Motion {earlier.number} is not decided yet. One motion is voted on at a time.")
    motion = Motion.objects.create(
        meeting=meeting,
        number=meeting.motions.count() + 1,
        text=text,
        moved_by=actor,
        statement=statement,
        **({"currency": _check(meeting, advice), **asdict(advice)} if advice else {}),
    )
    room.record(meeting, actor, "motion.moved", motion=motion.number)
    return motion


@transaction.atomic
def vote(*, actor: Person, motion: Motion, choice: str) -> None:
    """One vote for each seat. The vote closes by itself when all have voted."""
    meeting = room.lock_in(motion.meeting, *Meeting.State.values)
    floor, motion = Floor(meeting), Motion.objects.get(pk=motion.pk)
    place = floor.of(actor)
    if choice not in Vote.Choice.values:
        raise Refused("Vote for, against or abstain.", field="choice")
    if not place or not place.nomination:
        raise Forbidden("Only the committee's members vote. Staff and attendees do not.")
    if earlier := motion.votes.filter(seat=place.nomination.seat).first():
        who = "You have" if earlier.person == actor else f"A seat has one vote, and {earlier.person} has"
        raise Conflict(f"{who} already voted on motion {motion.number}. That vote stands.", code="already_voted")
    if motion.state != Motion.State.OPEN:
        raise Conflict(f"The vote on motion {motion.number} is closed. Yours was not counted.", code="vote_closed")
    if not floor.seat_of(actor):
        raise Forbidden("You are not sitting in this meeting. A deputy sits, and votes, only for an absent member.")
    Vote.objects.create(motion=motion, seat=place.nomination.seat, person=actor, choice=choice)
    room.record(meeting, actor, "motion.voted", motion=motion.number, choice=choice)
    if motion.votes.count() == floor.participating(motion):
        _count(None, floor, motion)


@transaction.atomic
def close_vote(*, actor: Person, motion: Motion) -> None:
    """Without waiting for the rest, who still count as taking part."""
    floor = _open_floor(motion.meeting)
    _require_presiding(floor, actor)
    _count(actor, floor, _in_state(motion, Motion.State.OPEN))


@transaction.atomic
def cast(*, actor: Person, motion: Motion, in_favour: bool) -> None:
    _require_presiding(_open_floor(motion.meeting), actor)
    motion = _in_state(motion, Motion.State.TIED)
    motion.casting_by = actor
    _decide(actor, motion, Motion.State.CARRIED if in_favour else Motion.State.LOST)


@transaction.atomic
def withdraw(*, actor: Person, motion: Motion) -> None:
    """Its mover may until someone else has voted; the secretary may at any time, so that a meeting can always end."""
    floor = _open_floor(motion.meeting)
    motion = _in_state(motion, *UNDECIDED)
    if not may_withdraw(actor, floor, motion):
        raise Forbidden("A motion is withdrawn by the secretary, or by its mover before anyone else has voted.")
    _decide(actor, motion, Motion.State.WITHDRAWN)


def may_withdraw(actor: Person, floor: Floor, motion: Motion) -> bool:
    own = actor.pk == motion.moved_by_id and floor.seat_of(actor)
    return actor.is_officer or bool(own and all(each.person_id == actor.pk for each in motion.votes.all()))


def _open_floor(meeting: Meeting) -> Floor:
    return Floor(room.lock_in(meeting, Meeting.State.OPEN))


def _require_presiding(floor: Floor, actor: Person) -> None:
    if not (floor.presides(actor) and floor.seat_of(actor)):
        raise Forbidden("This is for the member who is in the chair.")


def _require_draft(statement: Remark) -> None:
    if not Remark.objects.filter(pk=statement.pk, is_statement=True, adopted="").exists():
        raise Conflict("This is not a draft statement, or it is adopted already.")
    if Motion.objects.filter(statement=statement).exclude(state=Motion.State.WITHDRAWN).exists():
        raise Conflict("This statement has been put to the vote, which decides it.")


def _in_state(motion: Motion, *states: str) -> Motion:
    motion = Motion.objects.get(pk=motion.pk)
    if motion.state not in states:
        now = "still being voted on" if motion.state == Motion.State.OPEN else motion.state
        raise Conflict(f"This cannot be done now: motion {motion.number} is {now}.")
    return motion


def _check(meeting: Meeting, advice: Advice) -> str:
    """Return the currency of the advice."""
    currencies = papers.currencies(meeting)
    if advice.segment not in currencies:
        raise Refused("That segment is not before this meeting.", field="segment")
    if advice == Advice(advice.segment):
        raise Refused("Recommend at least one of a hedge, units, a window, a maximum spread and a distance.")
    for name, most in (("units", MAX_UNITS), ("window_minutes", MAX_WINDOW_MINUTES)):
        if (value := getattr(advice, name)) is not None and not 1 <= value <= most:
            raise Refused(f"This must be from 1 to {most:,}.", field=name)
    for name in ("max_spread", "distance"):
        if (getattr(advice, name) or 0) < 0:
            raise Refused("This amount cannot be negative.", field=name)
    return currencies[advice.segment]


def _count(actor: Person | None, floor: Floor, motion: Motion) -> None:
    choices = [each.choice for each in motion.votes.all()]
    motion.participating = floor.participating(motion)
    ayes, noes = choices.count(Vote.Choice.FOR), choices.count(Vote.Choice.AGAINST)
    _decide(actor, motion, voting.result(ayes=ayes, noes=noes, participating=motion.participating))


def _decide(actor: Person | None, motion: Motion, state: str) -> None:
    motion.state, motion.closed_at = state, clock.now()
    motion.save()
    if state == Motion.State.CARRIED and motion.statement_id:
        Remark.objects.filter(pk=motion.statement_id).update(adopted=f"approved by motion {motion.number}")
    room.record(motion.meeting, actor, f"motion.{state}", motion=motion.number, casting_vote=bool(motion.casting_by))
