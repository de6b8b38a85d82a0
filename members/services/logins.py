"""Invitations, API tokens and a person's own settings."""

import secrets
from smtplib import SMTPException

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from core import audit, mail
from core.errors import Conflict
from core.models import House
from members.access import token_hash
from members.models import Person, Token
from members.services.people import require_manager


def invite(*, actor: Person, person: Person) -> str | None:
    """Mail a link with which the person chooses a password.

    With no mail server, return the link for the actor to pass on. It is no notice: those are stored readable.
    """
    require_manager(actor, person.firm)
    if not person.has_access:
        raise Conflict(f"{person.name} has no access, so cannot be invited.")
    uid = urlsafe_base64_encode(str(person.pk).encode())
    link = settings.PUBLIC_URL + reverse("members:welcome", args=[uid, default_token_generator.make_token(person)])
    house = House.get()
    body = (
        f"{actor.name} has given you a login for Closeout, with which {house.name} manages a member's default.\n\n"
        f"Your username is {person.username}. Choose your password within three days:\n\n{link}\n"
    )
    try:
        if person.email:
            mail.message(to=person.email, subject=f"Your login at {house.name}", body=body).send()
    except (OSError, SMTPException) as error:
        raise Conflict(f"The mail server did not take the invitation ({error}). Send it again later.") from None
    audit.record(audit.HOUSE, actor, "person.invited", person=person.username)
    # Whoever holds the link can become the person, so it is never shown for a login that is in use.
    return None if settings.EMAIL_URL or person.has_usable_password() else link


@transaction.atomic
def issue_token(*, person: Person) -> str:
    if not person.has_access:
        raise Conflict(f"{person.username} has no access: they were removed, or their firm is in default.")
    token = f"co_{secrets.token_urlsafe(32)}"
    Token.objects.create(person=person, hash=token_hash(token))
    audit.record(audit.HOUSE, None, "token.issued", person=person.username)
    return token


@transaction.atomic
def update_own(*, actor: Person, name: str, email: str, phone: str, time_zone: str) -> None:
    Person.objects.filter(pk=actor.pk).update(name=name, email=email, phone=phone, time_zone=time_zone)
    audit.record(audit.HOUSE, actor, "person.updated", name=name, email=email)
