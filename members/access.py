"""Who is asking, and the checks that services and selectors start with."""

import hashlib
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from core.errors import Forbidden, NotFound
from members.models import Person, Role


class Request(HttpRequest):
    """A request that has passed `SignInRequired`."""

    user: Person


class Backend(ModelBackend):
    """Django asks this at sign-in and on every later request, so a default ends a login at once."""

    def user_can_authenticate(self, user: Any) -> bool:
        return user.has_access


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def bearer(authorization: str) -> Person | None:
    """The person whose token is in this `Authorization` header."""
    scheme, _, token = authorization.partition(" ")
    if scheme.lower() != "token":
        return None
    person = Person.objects.select_related("firm").filter(tokens__hash=token_hash(token.strip())).first()
    return person if person and person.has_access else None


def require_staff(actor: Person) -> None:
    """For a firm, what is for staff does not exist."""
    if not actor.is_staff:
        raise NotFound


def require(actor: Person, *roles: Role) -> None:
    """Require one of these staff roles."""
    require_staff(actor)
    if not actor.has(*roles):
        raise Forbidden(f"This needs the role of {' or '.join(roles)}.")


def require_officer(actor: Person) -> None:
    require(actor, Role.OFFICER)


def require_data_keeper(actor: Person) -> None:
    """Members, figures and firms' people are kept by officers and administrators."""
    require(actor, Role.OFFICER, Role.ADMINISTRATOR)
