"""Opening a way into someone's login: a first invitation, or a fresh start after a lost device.

Whoever chooses where the link goes, or holds it, can become that person. So a firm's manager does this for the firm's
own people, while staff can only propose it, and an administrator is never shown a link.
"""

from collections.abc import Sequence
from uuid import UUID

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import transaction
from django.urls import reverse

from core import approvals, audit, clock, live
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Forbidden, NotFound
from core.models import Book, Decision, House, Proposal
from members import audience
from members.access import require_data_keeper
from members.models import STAFF_ROLES, Default, Person
from members.services import links, logins, proposals
from members.services.people import GRANT_STAFF, require_manager


def uninvited() -> list[Person]:
    """Firms' people who have no password, other than those whose invitation waits for an approver."""
    waiting = [pk for each in approvals.pending().filter(kind=INVITE.kind) for pk in each.arguments["people"]]
    in_default = Default.objects.filter(book__is_drill=False).values("firm")
    found = Person.objects.filter(password__startswith=UNUSABLE_PASSWORD_PREFIX, firm__isnull=False, simulated=False)
    found = found.exclude(pk__in=waiting).exclude(firm__in=in_default).select_related("firm__clears_through")
    return [person for person in found if not person.is_barred]


@transaction.atomic
def invite_colleague(*, actor: Person, person: Person) -> str | None:
    """Mail the link. With no mail server, also return it for the manager to pass on."""
    require_manager(actor, person.firm)
    if actor.is_staff:
        raise Forbidden("An invitation from staff needs an approver.")
    if person == actor:
        raise Conflict("Change your own password and authenticator app under your account.")
    _check(person)
    start_afresh(actor=actor, person=person)
    return None if settings.EMAIL_URL else links.address(person)


def propose(*, actor: Person, people: Sequence[Person]) -> Proposal:
    require_data_keeper(actor)
    if not people:
        raise Conflict("Nobody is waiting for an invitation.")
    if any(person.firm_id is None for person in people):
        require_manager(actor, None)
    subject = people[0].pk if len(people) == 1 else "several"
    arguments = {"people": [str(person.pk) for person in people]}
    return proposals.propose(actor=actor, book=Book.real(), act=INVITE, subject=subject, arguments=arguments)


def start_afresh(*, actor: Person | None, person: Person) -> None:
    """Forget the person's password and second factor, and mail a link. The caller has checked the actor."""
    action = "login.reset" if person.has_usable_password() else "person.invited"
    logins.wipe(person)
    links.queue([person])
    audit.record(audit.HOUSE, actor, action, person=person.username, email=person.email)
    live.changed(live.STAFF)


def approved(actor: Person, proposal_id: UUID) -> list[tuple[Person, str | None]]:
    """Whom the actor's approval invited, each with the link if it must be passed on by hand."""
    decision = Decision.objects.filter(
        proposal=proposal_id,
        proposal__kind__in=[INVITE.kind, GRANT_STAFF.kind],
        outcome=Decision.Outcome.APPROVED,
        decided_by=actor,
    ).first()
    if decision is None or not actor.is_approver:
        raise NotFound
    arguments = decision.proposal.arguments
    if "people" in arguments:
        found = _people(arguments)
    else:
        found = list(Person.objects.filter(username=arguments["details"]["username"]))
    recent = clock.now() < decision.decided_at + links.INVITATION_LASTS
    by_hand = recent and not settings.EMAIL_URL and not actor.is_administrator
    return [(p, links.address(p) if by_hand and not p.has_usable_password() else None) for p in found]


def _people(arguments: Arguments) -> list[Person]:
    return list(Person.objects.filter(pk__in=arguments["people"]).select_related("firm").order_by("username"))


def _check(person: Person) -> None:
    if not person.has_access:
        raise Conflict(f"{person.name} has no access, so cannot be invited.")
    if settings.EMAIL_URL and not person.email:
        raise Conflict(f"{person.name} has no mail address, so cannot be invited.")


def _describe(book: Book, arguments: Arguments) -> Summary:
    people, house = _people(arguments), House.get()
    staff_addresses = {each.email.casefold() for each in audience.staff(*STAFF_ROLES) if each.email}
    for person in people:
        _check(person)
        if person.firm_id and person.email.casefold() in staff_addresses:
            raise Conflict(f"{person.email} is the address of a member of staff, who cannot also act for a firm.")
    resets = any(person.has_usable_password() for person in people)
    who = people[0].name if len(people) == 1 else f"{len(people)} people"
    return Summary(
        title=f"Reset the login of {who}" if resets else f"Invite {who}",
        facts=[
            (p.name, f"{p.email or 'No mail address'}\n{p.username}: {p.role_names.lower()} at {p.firm or house.name}")
            for p in people
        ],
        consequence=("Their password, second factor, logins and tokens end. " if resets else "")
        + "Whoever reads mail to the address gets the login. Check it with the person's firm, on a number you know.",
        chain=audit.HOUSE,
    )


def _invite(proposal: Proposal) -> str:
    for person in _people(proposal.arguments):
        start_afresh(actor=proposal.proposed_by, person=person)
    return reverse("members:invited", args=[proposal.pk])


INVITE = Act("members.invite", _describe, _invite)
