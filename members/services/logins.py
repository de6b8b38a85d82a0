"""API tokens, a person's own settings, and ending logins."""

import secrets
from collections.abc import Iterable
from datetime import timedelta
from uuid import UUID

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import F
from django.urls import reverse

from core import audit, clock, live, notices
from core.errors import Conflict, NotFound, Refused
from core.models import Book
from members.access import token_hash
from members.models import Person, Role, SecondFactor, Token

MAX_TOKEN_DAYS = 365
MAX_TOKENS = 20


def scopes(person: Person) -> list[Token.Scope]:
    """The kinds of token that a person may make. Viewers and auditors only read."""
    acts = person.has(Role.BIDDER, Role.MANAGER, Role.OFFICER, Role.APPROVER, Role.ADMINISTRATOR)
    return [Token.Scope.READ, Token.acting_scope(person)] if acts else [Token.Scope.READ]


@transaction.atomic
def create_own_token(*, actor: Person, name: str, scope: str, days: int) -> str:
    if scope not in scopes(actor):
        raise Refused("A token cannot do more than your own roles allow.", field="scope")
    if not 1 <= days <= MAX_TOKEN_DAYS:
        raise Refused(f"A token lasts from 1 to {MAX_TOKEN_DAYS} days.", field="days")
    if actor.tokens.filter(expires_at__gt=clock.now()).count() >= MAX_TOKENS:
        raise Conflict(f"You have {MAX_TOKENS} tokens in force. Revoke one first.")
    alert(actor, "An API token was made for your login")
    return issue_token(person=actor, name=name, scope=scope, days=days, actor=actor)


@transaction.atomic
def issue_token(
    *,
    person: Person,
    name: str = "Made on the server",
    scope: str | None = None,
    days: int | None = None,
    actor: Person | None = None,
) -> str:
    """Without a scope, the token does all that the person can. The caller has checked the actor."""
    if not person.has_access:
        raise Conflict(f"{person.username} has no access: they were removed, or their firm is suspended or in default.")
    text = f"co_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        person=person,
        hash=token_hash(text),
        name=name,
        scope=scope or Token.acting_scope(person),
        expires_at=clock.now() + timedelta(days=days) if days else None,
    )
    detail = {"person": person.username, "token": str(token.pk), "scope": str(token.scope), "days": days}
    audit.record(audit.HOUSE, actor, "token.issued", **detail)
    return text


@transaction.atomic
def revoke_token(*, actor: Person, token_id: UUID) -> None:
    if not actor.tokens.filter(pk=token_id).delete()[0]:
        raise NotFound
    audit.record(audit.HOUSE, actor, "token.revoked", token=str(token_id))
    live.recheck(live.person_topic(actor.pk))


def end(people: Iterable[Person]) -> None:
    """End these people's logins, tokens and sockets for good: giving access back revives none of them."""
    ids = [person.pk for person in people]
    Person.objects.filter(pk__in=ids).update(login_series=F("login_series") + 1)
    Token.objects.filter(person__in=ids).delete()
    live.recheck(*map(live.person_topic, ids))


def wipe(person: Person) -> None:
    """End the person's logins, and forget all that they signed in with."""
    Person.objects.filter(pk=person.pk).update(password=make_password(None), sso_subject="", link_due_at=None)
    SecondFactor.objects.filter(person=person).delete()
    end([person])
    person.refresh_from_db()


@transaction.atomic
def set_password(*, person: Person, password: str) -> None:
    """It ends every login, but no token: a forgotten password must not stop a firm's bidding system."""
    if person.has_usable_password():
        alert(person, "Your password was changed")
    person.set_password(password)
    person.save(update_fields=["password"])
    audit.record(audit.HOUSE, person, "person.password_changed")
    live.recheck(live.person_topic(person.pk))


@transaction.atomic
def update_own(*, actor: Person, name: str, email: str, phone: str, time_zone: str) -> None:
    Person.objects.filter(pk=actor.pk).update(name=name, email=email, phone=phone, time_zone=time_zone)
    audit.record(audit.HOUSE, actor, "person.updated", name=name, email=email, email_before=actor.email)


def alert(person: Person, subject: str) -> None:
    body = f"{subject}. If this was not you, tell your manager or the clearing house at once."
    notices.send([person], book=Book.real(), subject=subject, body=body, link=reverse("members:account"))
