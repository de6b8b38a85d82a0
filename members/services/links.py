"""The mailed link with which a person chooses a password: an invitation, or a reset.

It is no notice, since those are stored readable. Only the fact that one is due is stored, and the link is made as
it is sent.
"""

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from smtplib import SMTPException
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.urls import reverse
from django.utils.http import base36_to_int, urlsafe_base64_encode

from core import audit, clock, mail
from core.models import House
from members import lockout
from members.models import Person

logger = logging.getLogger(__name__)

INVITATION_LASTS = timedelta(days=3)  # Django's own limit too
RESET_LASTS = timedelta(hours=1)
RETRY_AFTER = timedelta(seconds=30)


class Tokens(PasswordResetTokenGenerator):
    """A link dies when the person's password or mail address changes, when they sign in, or when access ends."""

    def check_token(self, user: Any, token: Any) -> bool:
        if not (super().check_token(user, token) and user.has_access):
            return False
        age = timedelta(seconds=self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0]))
        return age <= (RESET_LASTS if user.has_usable_password() else INVITATION_LASTS)

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}:{user.login_series}"

    def _now(self) -> datetime:
        return clock.now().replace(tzinfo=None)


def address(person: Person) -> str:
    uid = urlsafe_base64_encode(str(person.pk).encode())
    return settings.PUBLIC_URL + reverse("members:welcome", args=[uid, Tokens().make_token(person)])


def queue(people: Iterable[Person]) -> None:
    Person.objects.filter(pk__in=[person.pk for person in people]).update(link_due_at=clock.now())


def request_reset(*, username: str) -> None:
    """Anyone may ask, so it says nothing of who exists. It opens no login that was never taken up."""
    person = Person.objects.filter(username__iexact=username).first()
    in_use = person and person.has_access and person.has_usable_password()
    if person and in_use and lockout.spend({f"reset of {person.pk}": lockout.RESET_MAILS}):
        with transaction.atomic():
            queue([person])
            audit.record(audit.HOUSE, None, "login.reset_asked", person=person.username)


def mail_due() -> None:
    due = Person.objects.filter(link_due_at__lte=clock.now())
    for person in due.select_related("firm").order_by("link_due_at")[:100]:
        retry_at = clock.now() + RETRY_AFTER
        # Claiming the row keeps a second worker off it, and is the retry time if this attempt fails.
        if not due.filter(pk=person.pk).update(link_due_at=retry_at):
            continue
        try:
            if person.email and person.has_access:
                _mail(person)
        except (OSError, SMTPException) as error:
            logger.warning("A sign-in link is waiting, since the mail server did not take it: %s", error)
            return
        Person.objects.filter(pk=person.pk, link_due_at=retry_at).update(link_due_at=None)


def _mail(person: Person) -> None:
    house = House.get().name
    if person.has_usable_password():
        subject = f"Reset your password at {house}"
        opening = "Someone asked to reset your password. If it was not you, ignore this mail: nothing has changed."
        within = "one hour"
    else:
        subject = f"Your login at {house}"
        opening = f"You have a login for Closeout, with which {house} manages a member's default."
        within = "three days"
    body = f"{opening}\n\nYour username is {person.username}. Choose a password within {within}:\n\n{address(person)}\n"
    mail.message(to=person.email, subject=subject, body=body).send()
