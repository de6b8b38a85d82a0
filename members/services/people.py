"""Adding people, changing their roles and ending their access."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.urls import reverse

from core import audit, live
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Forbidden, Refused
from core.locks import lock
from core.models import Book, Proposal
from members import audience, selectors
from members.access import require
from members.models import FIRM_ROLES, STAFF_ROLES, Firm, Person, Role
from members.services import links, logins, proposals


@dataclass(frozen=True)
class Details:
    username: str
    name: str
    email: str = ""
    phone: str = ""


def create(
    *, actor: Person | None, firm: Firm | None, details: Details, roles: Sequence[str], groups: Sequence[str] = ()
) -> Person:
    """Create a person without a password. The caller has checked the actor."""
    lock(Book.real())  # two forms may claim one username at once
    _check_new(details)
    _check_roles(roles, firm)
    person = Person(firm=firm, roles=list(map(str, roles)), bidding_groups=list(groups), **asdict(details))
    person.set_unusable_password()
    person.save()
    audit.record(audit.HOUSE, actor, "person.added", person=person.username, firm=firm and firm.key, roles=person.roles)
    return person


@transaction.atomic
def add_to_firm(
    *, actor: Person, firm: Firm, details: Details, roles: Sequence[str], groups: Sequence[str] = ()
) -> Person:
    require_manager(actor, firm)
    live.changed(live.STAFF)
    return create(actor=actor, firm=firm, details=details, roles=roles, groups=groups)


@transaction.atomic
def set_firm_roles(*, actor: Person | None, person: Person, roles: Sequence[str], groups: Sequence[str]) -> None:
    """The actor is None for a command on the server."""
    if person.firm is None:
        raise Forbidden("Staff roles change only with a second person's approval.")
    if actor:
        require_manager(actor, person.firm)
    _check_roles(roles, person.firm)
    _set_roles(actor, person, roles, groups)


@transaction.atomic
def remove(*, actor: Person, person: Person) -> None:
    """End a person's logins, tokens and sockets. Their name stays in the record."""
    require_manager(actor, person.firm)
    lock(Book.real())
    if person == actor:
        raise Conflict("You cannot remove yourself.")
    if person.is_staff:
        _keep_four_eyes(person.username, [])
    Person.objects.filter(pk=person.pk).update(is_active=False)
    logins.wipe(person)
    audit.record(audit.HOUSE, actor, "person.removed", person=person.username)


def propose_staff(*, actor: Person, details: Details, roles: Sequence[str], new: bool) -> Proposal:
    require(actor, Role.ADMINISTRATOR)
    arguments = {"details": asdict(details), "roles": list(roles), "new": new}
    return proposals.propose(
        actor=actor, book=Book.real(), act=GRANT_STAFF, subject=details.username[:100], arguments=arguments
    )


def require_manager(actor: Person, firm: Firm | None) -> None:
    """Require the right to change the people of a firm, or the staff."""
    if firm is None:
        require(actor, Role.ADMINISTRATOR)
    elif not selectors.manages(actor, firm):
        raise Forbidden("A firm's people are changed by its manager, or by an officer or administrator.")


def _set_roles(actor: Person | None, person: Person, roles: Sequence[str], groups: Sequence[str]) -> None:
    lost = set(lock(person).roles) - set(roles)
    Person.objects.filter(pk=person.pk).update(roles=list(roles), bidding_groups=list(groups), is_active=True)
    if lost:
        logins.end([person])
    audit.record(audit.HOUSE, actor, "person.roles_set", person=person.username, roles=list(roles), groups=list(groups))
    live.recheck(live.person_topic(person.pk))


def _check_new(details: Details) -> None:
    try:
        UnicodeUsernameValidator()(details.username)
    except ValidationError:
        raise Refused("A username has letters, digits and @ . + - _ only.", field="username") from None
    try:
        if details.email:
            validate_email(details.email)
    except ValidationError:
        raise Refused(f"{details.email!r} is not a mail address.", field="email") from None
    if Person.objects.filter(username__iexact=details.username).exists():
        raise Refused(f"The username {details.username} is taken.", field="username")


def _check_roles(roles: Sequence[str], firm: Firm | None) -> None:
    allowed = FIRM_ROLES if firm else STAFF_ROLES
    if not roles or not set(roles) <= set(allowed):
        raise Refused(f"Choose at least one of {', '.join(allowed)}.", field="roles")


def _keep_four_eyes(username: str, roles: Sequence[str]) -> None:
    """Staff roles need an administrator and a different approver, so the house must never be left without both."""
    held = {person.username: person.roles for person in audience.staff(*STAFF_ROLES)} | {username: roles}
    if not any(a != b and Role.ADMINISTRATOR in held[a] and Role.APPROVER in held[b] for a in held for b in held):
        raise Conflict("This would leave no administrator with another person to approve. Add one first.")


def _describe_grant(book: Book, arguments: Arguments) -> Summary:
    details, roles = Details(**arguments["details"]), arguments["roles"]
    _check_roles(roles, None)
    if arguments["new"]:
        _check_new(details)
        before = "None: a new person"
    else:
        person = Person.objects.get(username=details.username, firm=None, simulated=False)
        before = person.role_names if person.is_active else "None: removed"
    _keep_four_eyes(details.username, roles)
    return Summary(
        title=f"Give {details.name} staff roles",
        facts=[
            ("Username", details.username),
            ("Mail", details.email),
            ("Roles now", before),
            ("Roles after", ", ".join(roles).capitalize()),
        ],
        consequence="Staff see every case and every member's figures.",
        chain=audit.HOUSE,
    )


def _grant(proposal: Proposal) -> str:
    details, roles = Details(**proposal.arguments["details"]), proposal.arguments["roles"]
    if proposal.arguments["new"]:
        person = create(actor=proposal.proposed_by, firm=None, details=details, roles=roles)
    else:
        person = Person.objects.get(username=details.username)
        _set_roles(proposal.proposed_by, person, roles, ())
    if person.has_usable_password():
        return reverse("members:person", args=[person.pk])
    links.queue([person])
    return reverse("members:invited", args=[proposal.pk])


GRANT_STAFF = Act("members.grant_staff", _describe_grant, _grant)
