"""The idle timeout.

A login's deadline travels in a signed cookie beside the session's. So being active costs no database write, and every
tab's script can read when to warn. Dropping the cookie gains nothing: the deadline then counts from the sign-in.
"""

from datetime import UTC, datetime, timedelta

from django.conf import settings
from django.contrib import auth
from django.core.signing import BadSignature, Signer
from django.http import HttpRequest, HttpResponse

from core import clock, live
from members.models import Person

COOKIE = "closeout_idle"
SIGNED_IN_AT = "signed_in_at"


def deadline(request: HttpRequest, person: Person) -> datetime:
    try:
        return datetime.fromtimestamp(int(_signer(request).unsign(request.COOKIES.get(COOKIE, ""))), UTC)
    except BadSignature:
        noted = request.session.get(SIGNED_IN_AT)
        return _after(datetime.fromisoformat(noted) if noted else person.last_login or clock.now())


def end_if_idle(request: HttpRequest) -> None:
    person = request.user
    if isinstance(person, Person) and deadline(request, person) <= clock.now():
        auth.logout(request)
        live.recheck(live.person_topic(person.pk))


def is_activity(request: HttpRequest) -> bool:
    """Opening a page or sending a form. What a page fetches by itself says nothing about who is in front of it."""
    if request.path.startswith("/api/"):
        return False
    scripted = "HX-Request" in request.headers or request.headers.get("Sec-Fetch-Mode", "navigate") != "navigate"
    return not scripted or (request.method == "POST" and request.path == "/session/")


def note_activity(request: HttpRequest, response: HttpResponse) -> None:
    value = _signer(request).sign(str(int(_after(clock.now()).timestamp())))
    response.set_cookie(
        COOKIE, value, max_age=settings.SESSION_COOKIE_AGE, secure=settings.SESSION_COOKIE_SECURE, samesite="Lax"
    )


def _after(activity: datetime) -> datetime:
    return activity + timedelta(minutes=settings.IDLE_MINUTES)


def _signer(request: HttpRequest) -> Signer:
    return Signer(salt=f"members.idle:{request.session.session_key}")
