"""Single sign-on for staff, through OpenID Connect's code flow with PKCE."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from joserfc.errors import JoseError
from requests import RequestException

from core import audit
from core.errors import Forbidden, NotFound
from members import audience
from members.models import STAFF_ROLES, Person

logger = logging.getLogger(__name__)


def send_to_provider(request: HttpRequest) -> HttpResponse:
    with _provider() as provider:
        return provider.authorize_redirect(request, settings.PUBLIC_URL + reverse("members:sso_return"))


def returning(request: HttpRequest) -> tuple[Person, bool]:
    """Whom the provider has sent back, and whether it checked a second factor itself."""
    expected = {
        "iss": {"essential": True, "values": [settings.OIDC_ISSUER]},
        "aud": {"essential": True, "values": [settings.OIDC_CLIENT_ID]},
    }
    with _provider() as provider:
        token = provider.authorize_access_token(request, claims_options=expected)
        if "id_token" not in token:
            raise ValueError("the answer has no ID token")
    claims = token["userinfo"]
    return _staff_member(claims), "mfa" in (claims.get("amr") or [])


@transaction.atomic
def _staff_member(claims: Mapping[str, Any]) -> Person:
    """A verified mail address finds the person once. From then on only the provider's id for them does."""
    subject = f"{settings.OIDC_ISSUER} {claims['sub']}"
    staff = Person.objects.filter(pk__in=[person.pk for person in audience.staff(*STAFF_ROLES)])
    if known := staff.filter(sso_subject=subject).first():
        return known
    email = claims.get("email") if claims.get("email_verified") is True else None
    unlinked = staff.exclude(sso_subject__startswith=f"{settings.OIDC_ISSUER} ")
    found = list(unlinked.filter(email__iexact=email)) if email else []
    if len(found) != 1:
        raise Forbidden("Single sign-on is for staff, and your verified mail address is not that of one of them.")
    Person.objects.filter(pk=found[0].pk).update(sso_subject=subject)
    audit.record(audit.HOUSE, found[0], "login.sso_linked", subject=subject)
    return found[0]


@contextmanager
def _provider() -> Iterator[Any]:
    if not settings.OIDC_ISSUER:
        raise NotFound
    try:
        yield OAuth().register(
            "staff",
            client_id=settings.OIDC_CLIENT_ID,
            client_secret=settings.OIDC_CLIENT_SECRET,
            server_metadata_url=f"{settings.OIDC_ISSUER.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "default_timeout": 5},
        )
    except (AuthlibBaseError, JoseError, RequestException, RuntimeError, ValueError) as error:
        logger.warning("Single sign-on failed: %r", error)
        raise Forbidden("Single sign-on did not succeed. Try again, or sign in with your password.") from None
