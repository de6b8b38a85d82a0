"""Lockout after wrong passwords and codes.

A browser in which a person has signed in holds a signed cookie, and with it an allowance of its own. Strangers use up
other allowances, so they can slow a sign-in from a new browser but never one from a known one. No lockout ends a
login or a token.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from hashlib import sha256

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

from core import audit, clock
from core.errors import Refused
from members import rates
from members.models import Attempt, Person

MINUTES = 15
TRIES = 5
TRIES_AT_ONE_NAME = 50
TRIES_FROM_ONE_ADDRESS = 200
RESET_MAILS = 3
KNOWN_FOR = timedelta(days=400)  # the longest that browsers keep a cookie

Allowances = dict[str, int]


def remember_browser(response: HttpResponse, person: Person) -> None:
    response.set_signed_cookie(
        _cookie(person.username),
        secrets.token_hex(16),
        max_age=KNOWN_FOR,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def for_password(request: HttpRequest, username: str) -> Allowances:
    if browser := _known_browser(request, username):
        return {f"password in {browser}": TRIES}
    name, address = username.casefold(), rates.address(request)
    return {
        f"password of {name} from {address}": TRIES,
        f"password of {name}": TRIES_AT_ONE_NAME,
        f"passwords from {address}": TRIES_FROM_ONE_ADDRESS,
    }


def for_code(request: HttpRequest, person: Person) -> Allowances:
    """Only someone who has the password gets this far, so a new address brings no new tries."""
    return {f"code in {_known_browser(request, person.username) or person.pk}": TRIES}


@contextmanager
def attempt(allowances: Allowances, *, username: str) -> Iterator[None]:
    """Run a check that raises Refused if it fails. It is counted first, so parallel tries get no more than serial."""
    counted = spend(allowances)
    if counted is None:
        raise rates.TooMany(
            f"Too many wrong tries. Wait {MINUTES} minutes, or use a browser in which you have signed in before. "
            "A link from “Forgotten your password?” also lets you in."
        )
    try:
        yield
    except Refused:
        used_up = any(_used(name) == most for name, most in allowances.items())
        if used_up and Person.objects.filter(username=username).exists():
            audit.record(audit.HOUSE, None, "login.locked", person=username)
        raise
    Attempt.objects.filter(pk__in=counted).delete()


def spend(allowances: Allowances) -> list[int] | None:
    """Count one try against each allowance and return its rows, or None if one of them is used up."""
    if any(_used(name) >= most for name, most in allowances.items()):
        return None
    with transaction.atomic():
        counted = [Attempt.objects.create(allowance=_digest(name)).pk for name in allowances]
    if any(_used(name) > most for name, most in allowances.items()):
        Attempt.objects.filter(pk__in=counted).delete()
        return None
    return counted


def forget_old() -> None:
    Attempt.objects.filter(at__lte=clock.now() - timedelta(minutes=MINUTES)).delete()


def _used(name: str) -> int:
    return Attempt.objects.filter(allowance=_digest(name), at__gt=clock.now() - timedelta(minutes=MINUTES)).count()


def _digest(name: str) -> str:
    """Keyed, since people do type their password into the username's field."""
    return salted_hmac("members.lockout", name, algorithm="sha256").hexdigest()


def _cookie(username: str) -> str:
    return f"closeout_known_{sha256(username.casefold().encode()).hexdigest()[:32]}"


def _known_browser(request: HttpRequest, username: str) -> str | None:
    return request.get_signed_cookie(_cookie(username), default=None)  # the signature covers the cookie's name
