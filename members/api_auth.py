from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.errors import Forbidden
from members import access, rates
from members.models import Person, Token


class TokenAuthentication(authentication.BaseAuthentication):
    """Every route passes here, so a token's expiry, scope and rate hold for all of them."""

    def authenticate(self, request: Request) -> tuple[Person, Token] | None:
        if not (header := request.headers.get("Authorization")):
            return None
        token = access.presented_token(header)
        rates.charge(request, token.person if token else None)
        if token is None:
            raise exceptions.AuthenticationFailed("The token is unknown or has expired, or its owner's access ended.")
        if request.method not in SAFE_METHODS and token.scope != Token.acting_scope(token.person):
            raise Forbidden("This token is read-only. Nothing was saved.", code="read_only_token")
        return token.person, token

    def authenticate_header(self, request: Request) -> str:
        return "Token"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token <token>`"}


def actor_of(request: Request) -> Person:
    assert isinstance(request.user, Person)  # every API view requires a login
    return request.user
