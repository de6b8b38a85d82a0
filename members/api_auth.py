from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from members import access
from members.models import Person


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Person, None] | None:
        if not (header := request.headers.get("Authorization")):
            return None
        if person := access.bearer(header):
            return person, None
        raise exceptions.AuthenticationFailed("The token is unknown, or its owner's access has ended.")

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
