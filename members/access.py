"""Who is asking, and the checks that services and selectors start with."""

import hashlib
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest

from core.errors import Forbidden, NotFound
from core.models import House
from core.prepared import prepared
from members.models import Default, Person, Role, Token

DEMO_PASSWORD = "closeout-demo"


class Request(HttpRequest):
    """A request that has passed `SignInRequired`."""

    user: Person


class Backend(ModelBackend):
    """Django asks this at sign-in and on every later request, so a default ends a login at once."""

    def authenticate(self, request: Any, username: Any = None, password: Any = None, **kwargs: Any) -> Any:
        # Even the demo's own rows, copied into a real installation, let nobody in.
        if password == DEMO_PASSWORD and not House.get().is_demo:
            return None
        return super().authenticate(request, username, password, **kwargs)

    def user_can_authenticate(self, user: Any) -> bool:
        return user.has_access

    def get_user(self, user_id: Any) -> Person | None:
        person = Person.objects.select_related("firm").filter(pk=user_id).first()
        return person if person and person.has_access else None


class NotTheDemoPassword:
    def validate(self, password: str, user: Any = None) -> None:
        if password == DEMO_PASSWORD:
            raise ValidationError("This is the demo's password, which everyone knows.")

    def get_help_text(self) -> str:
        return "Your password can’t be the demo’s."


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def presented_token(authorization: str) -> Token | None:
    """The token in this `Authorization` header, if it is in force."""
    scheme, _, text = authorization.partition(" ")
    if scheme.lower() != "token":
        return None
    token = next(iter(_tokens(token_hash(text.strip()))), None)
    return token if token and not token.has_expired and not token.person.is_barred else None


@prepared
def _tokens(digest: str) -> QuerySet[Token]:
    """One query, as every bid by script waits for it."""
    in_default = Exists(Default.objects.filter(firm=OuterRef("person__firm"), book__is_drill=False))
    return Token.objects.select_related("person__firm").filter(~in_default, hash=digest)


def bearer(authorization: str) -> Person | None:
    """The person whose token is in this `Authorization` header. It says nothing of the scope, so use it to read."""
    token = presented_token(authorization)
    return token.person if token else None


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
