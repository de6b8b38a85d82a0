"""Becoming a member or a deputy (DMC Rules 2.6)."""

from collections.abc import Collection, Sequence

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from core import clock
from core.errors import Conflict, Forbidden, Refused
from dmc.models import CV, Nomination, Seat
from dmc.models.membership import today
from dmc.rules import criteria, deadlines
from dmc.services import convening, seats
from dmc.services.recording import lock_seat, record, require_acts_for, tell, tell_holder, tell_officers, written
from members.access import require_officer
from members.models import Person


@transaction.atomic
def nominate(
    *,
    actor: Person,
    seat: Seat,
    person: Person,
    role: str,
    phone: str,
    address: str,
    cv: UploadedFile,
    met: Collection[str],
    evidence: str,
) -> Nomination:
    seat = seats.lock_own(actor, seat)
    seats.require_taken(seat)
    seats.require_reachable(person, seat.firm_ids)
    if role not in open_roles(seat):
        raise Conflict(f"The seat has a {role}, or a nomination for one is waiting.", field="role")
    # A deputy may step up; nobody else may be named twice.
    if seat.nominations.standing().filter(person=person, role__in=[role, Nomination.Role.MEMBER]).exists():
        raise Conflict(f"{person} is already named for this seat.", field="person")
    if missing := [text for letter, text in criteria.MEMBER.items() if letter not in met]:
        raise Refused(f"A nominee must meet all six criteria. Not confirmed: {'; '.join(missing)}.", field="met")
    data = cv.read(criteria.MAX_CV_BYTES + 1)
    name = f"CV {person.username}.{criteria.cv_extension(data)}"
    nomination = Nomination.objects.create(
        seat=seat,
        number=seat.nominations.count() + 1,
        person=person,
        role=role,
        phone=phone,
        address=address,
        cv=CV.objects.create(name=name, data=data),
        evidence=evidence,
    )
    log(actor, nomination, "nominated")
    tell_officers(f"{seat.committee}: {seat.holder} has nominated a {role}", "Accept or reject the nominee.", seat.url)
    return nomination


@transaction.atomic
def withdraw(*, actor: Person, nomination: Nomination) -> None:
    """Take back a nomination that is not yet decided. It does not count as a rejection."""
    nomination = lock_standing(nomination)
    require_acts_for(actor, nomination.seat.firm_ids)
    if nomination.state != Nomination.State.PENDING:
        raise Conflict(f"{nomination.person} is accepted already, and can now only be replaced.")
    Nomination.objects.filter(pk=nomination.pk).update(ends_at=clock.now(), note="Withdrawn before a decision.")
    log(actor, nomination, "withdrawn")


def open_roles(seat: Seat) -> list[str]:
    """The roles with nobody in them, or only someone who is on the way out."""
    filled = seat.nominations.standing().filter(leaving_at=None, ends_at=None).values_list("role", flat=True)
    return [role for role in Nomination.Role.values if role not in filled]


@transaction.atomic
def accept(*, actor: Person, nomination: Nomination) -> None:
    """The nominee takes office when any predecessor's notice has run out."""
    nomination = _lock_pending(actor, nomination)
    seat, starts_at = nomination.seat, clock.now()
    if not seat.has_agreement:
        raise Conflict(f"Record the participation agreement of {seat.holder} first.")
    others = seat.nominations.standing().exclude(pk=nomination.pk)
    for predecessor in others.filter(role=nomination.role):
        predecessor.ends_at = predecessor.ends_at or max(starts_at, predecessor.leaving_at or starts_at)
        predecessor.save()
        starts_at = max(starts_at, predecessor.ends_at)
        convening.recheck(predecessor)
    others.filter(person=nomination.person, ends_at=None).update(ends_at=starts_at, note="Became the member.")
    nomination.state, nomination.starts_at = Nomination.State.ACCEPTED, starts_at
    nomination.save()
    log(actor, nomination, "accepted")
    tell_holder(seat, f"{nomination.person} is accepted", f"They serve as your firm's {nomination.role}.")
    body = "Give your confidentiality undertaking, without which you cannot attend a meeting."
    tell([nomination.person], f"{seat.committee}: you are accepted as a {nomination.role}", body, seat.url)
    convening.invite_newcomers()


@transaction.atomic
def reject(*, actor: Person, nomination: Nomination, unmet: Sequence[str], reason: str) -> None:
    """Only for a criterion that is not met. The second rejection in a row for a role costs the seat."""
    nomination = _lock_pending(actor, nomination)
    if not unmet or not set(unmet) <= set(criteria.MEMBER):
        raise Refused("A nominee can be rejected only for a criterion that they do not meet.", field="unmet")
    seat = nomination.seat
    note = f"Not met: {'; '.join(criteria.MEMBER[letter] for letter in unmet)}. {reason}"
    second = follows_rejection(nomination)
    Nomination.objects.filter(pk=nomination.pk).update(state=Nomination.State.REJECTED, note=note)
    log(actor, nomination, "rejected", reason=note)
    if second:
        tell_holder(seat, f"{nomination.person} is rejected", note)
        seats.end(actor, seat, f"two nominees for {nomination.role} were rejected")
        return
    again_by = deadlines.nominate_again_by(today())
    Seat.objects.filter(pk=seat.pk).update(nominate_by=again_by)
    body = f"{note}\n\nNominate someone else by {written(again_by)}. A second rejection costs your firm the seat."
    tell_holder(seat, f"{nomination.person} is rejected", body)


def follows_rejection(nomination: Nomination) -> bool:
    decided = nomination.seat.nominations.filter(role=nomination.role).exclude(state=Nomination.State.PENDING)
    return decided.filter(number__lt=nomination.number).values_list("state", flat=True).last() == "rejected"


@transaction.atomic
def give_undertaking(*, actor: Person, nomination: Nomination) -> None:
    nomination = lock_standing(nomination)
    if actor != nomination.person:
        raise Forbidden("Only the person themselves can give their undertaking.")
    if not nomination.undertaking_at:
        Nomination.objects.filter(pk=nomination.pk).update(undertaking_at=clock.now())
        log(actor, nomination, "undertaking_given")


@transaction.atomic
def update_contact(*, actor: Person, nomination: Nomination, phone: str, address: str) -> None:
    nomination = lock_standing(nomination)
    if actor != nomination.person:
        require_acts_for(actor, nomination.seat.firm_ids)
    Nomination.objects.filter(pk=nomination.pk).update(phone=phone, address=address)
    log(actor, nomination, "contact_changed")


def lock_standing(nomination: Nomination) -> Nomination:
    lock_seat(nomination.seat)
    if found := Nomination.objects.standing().filter(pk=nomination.pk).first():
        return found
    raise Conflict(f"{nomination.person} is no longer named for this seat.")


def log(actor: Person, nomination: Nomination, verb: str, **detail: object) -> None:
    seat, who = nomination.seat, nomination.person.username
    record(seat.committee, actor, f"{nomination.role}.{verb}", firm=seat.firm.key, person=who, **detail)


def _lock_pending(actor: Person, nomination: Nomination) -> Nomination:
    require_officer(actor)
    nomination = lock_standing(nomination)
    if nomination.state != Nomination.State.PENDING:
        raise Conflict(f"{nomination.person} is accepted already.")
    return nomination
