"""Ceasing to be a member or a deputy (DMC Rules 2.8 and 2.9). A default needs no step here: see `Seat.held`."""

from datetime import date, datetime, time
from typing import Any

from django.db import models, transaction

from core import clock
from core.errors import Conflict, Forbidden, Refused
from core.models import House
from dmc.models import Attendance, Nomination, Seat
from dmc.models.membership import today
from dmc.rules import deadlines
from dmc.services import convening
from dmc.services.nominating import lock_standing, log
from dmc.services.recording import require_acts_for, tell, tell_holder, tell_officers, written
from members.access import require_officer
from members.models import Person


class WithNotice(models.TextChoices):
    ABSENCE = "absence", "Missed a meeting without reasonable excuse"
    UNREMEDIED = "unremedied", "A breach not remedied after a written warning"
    IRREMEDIABLE = "irremediable", "A breach that cannot be remedied"
    CRITERIA = "criteria", "No longer meets a criterion other than experience"


class AtOnce(models.TextChoices):
    MATERIAL = "material", "A material breach"
    REPEATED = "repeated", "A repeated breach"
    IMPORTANT = "important", "Another important reason"


SUSPENSION = [("termination_event", "An event that could put the firm in default"), *AtOnce.choices]


@transaction.atomic
def resign(*, actor: Person, nomination: Nomination, leaves_on: date) -> None:
    nomination = _lock_accepted(nomination)
    if actor != nomination.person and not actor.is_officer:
        raise Forbidden("A resignation comes from the person themselves, or is recorded by an officer.")
    if leaves_on < (earliest := today() + deadlines.RESIGNATION_NOTICE):
        raise Refused(f"This needs 30 days' notice: choose {written(earliest)} or later.", field="leaves_on")
    note = f"Resigned, from {written(leaves_on)} or the acceptance of a successor, whichever is later."
    _await_successor(actor, nomination, "resigned", note, datetime.combine(leaves_on, time(), House.get().zone))


@transaction.atomic
def recall(*, actor: Person, nomination: Nomination, reason: str) -> None:
    """The firm removes its own person, for an important reason that lies in that person."""
    nomination = _lock_accepted(nomination)
    require_acts_for(actor, nomination.seat.firm_ids)
    _await_successor(
        actor, nomination, "recalled", f"Removed by the firm, once a successor is accepted. {reason}", clock.now()
    )


@transaction.atomic
def left_firm(*, actor: Person, nomination: Nomination) -> None:
    nomination = lock_standing(nomination)
    require_acts_for(actor, nomination.seat.firm_ids)
    _change(actor, nomination, "left_firm", "No longer employed by the firm or an affiliate.", ends_at=clock.now())
    _ask_for_successor(nomination.seat)


@transaction.atomic
def warn(*, actor: Person, nomination: Nomination, remedy_by: date, reason: str) -> None:
    """Written notice of a breach, which also asks the firm to direct its employee."""
    require_officer(actor)
    nomination = _lock_accepted(nomination)
    if remedy_by <= today():
        raise Refused("Give time to remedy the breach: choose a day after today.", field="remedy_by")
    note = f"Warned: the firm is asked to see that this is remedied by {written(remedy_by)}. {reason}"
    _change(actor, nomination, "warned", note, remedy_by=remedy_by)


@transaction.atomic
def remove(*, actor: Person, nomination: Nomination, ground: str, reason: str) -> None:
    require_officer(actor)
    nomination = _lock_accepted(nomination)
    missed = nomination.attendance.filter(status=Attendance.Status.ABSENT, meeting__book__is_drill=False)
    if ground == WithNotice.ABSENCE and not missed.exclude(meeting__opened_at=None).exists():
        raise Conflict("No real meeting records this person as absent without excuse.", field="ground")
    if ground == WithNotice.UNREMEDIED and not (nomination.remedy_by and nomination.remedy_by < today()):
        raise Conflict("Warn the person first, and let the time for a remedy run out.", field="ground")
    if ground in AtOnce.values:
        ends_at, note = clock.now(), f"Removed at once. {AtOnce(ground).label}."
    else:
        ends_at = clock.now() + deadlines.REMOVAL_NOTICE
        note = f"Removed from {House.get().local(ends_at)}. {WithNotice(ground).label}."
    _change(actor, nomination, "removed", f"{note} {reason}", ends_at=min(ends_at, nomination.ends_at or ends_at))
    _ask_for_successor(nomination.seat)


@transaction.atomic
def suspend(*, actor: Person, nomination: Nomination, ground: str, reason: str) -> None:
    require_officer(actor)
    nomination = _lock_accepted(nomination)
    _change(actor, nomination, "suspended", f"Suspended. {dict(SUSPENSION)[ground]}. {reason}", suspended=True)


@transaction.atomic
def reinstate(*, actor: Person, nomination: Nomination, reason: str) -> None:
    require_officer(actor)
    nomination = _lock_accepted(nomination)
    if not nomination.suspended:
        raise Conflict(f"{nomination.person} is not suspended.")
    _change(actor, nomination, "reinstated", f"The suspension is lifted. {reason}", suspended=False)
    convening.invite_newcomers()


def _lock_accepted(nomination: Nomination) -> Nomination:
    nomination = lock_standing(nomination)
    if nomination.state != Nomination.State.ACCEPTED:
        raise Conflict(f"{nomination.person} has not been accepted yet.")
    return nomination


def _await_successor(actor: Person, nomination: Nomination, verb: str, note: str, leaving_at: datetime) -> None:
    if nomination.leaving_at or nomination.ends_at:
        raise Conflict(f"{nomination.person} is leaving already.")
    _change(actor, nomination, verb, note, leaving_at=leaving_at)
    _ask_for_successor(nomination.seat)


def _ask_for_successor(seat: Seat) -> None:
    Seat.objects.filter(pk=seat.pk).update(nominate_by=deadlines.confirm_by(today()))


def _change(actor: Person, nomination: Nomination, verb: str, note: str, **values: Any) -> None:
    Nomination.objects.filter(pk=nomination.pk).update(note=note, **values)
    log(actor, nomination, verb, note=note)
    seat, subject = nomination.seat, f"a change for {nomination.person}"
    tell_holder(seat, subject, note)
    tell([nomination.person], f"{seat.committee}: a change to your membership", note, seat.committee.url)
    if not actor.is_staff:
        tell_officers(f"{seat.committee}: {subject}", note, seat.url)
    convening.recheck(nomination)
