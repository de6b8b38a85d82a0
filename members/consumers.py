"""Sockets. One says only that something changed; the page then fetches its own view."""

from datetime import datetime
from importlib import import_module
from typing import Any

from channels.consumer import get_handler_name
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, parse_cookie
from django.urls import path

from core import clock, live
from core.errors import Refused
from core.rules.chain import iso
from members import access, idle
from members.models import Person

ACCESS_ENDED = 4403
PROVE_AGAIN = 4408
"""The token or login that opened the socket may have run out. A browser still in use connects again at once."""


class PersonalSocket(AsyncJsonWebsocketConsumer):
    """`/ws/live/`: whatever concerns one person. A socket on one thing overrides `topics` and `content`."""

    good_until: datetime | None = None

    def topics(self, actor: Person) -> list[str]:
        return _own_topics(actor)

    def content(self, actor: Person) -> dict[str, Any]:
        """The first message. It raises Refused if the actor may not listen."""
        return {}

    async def dispatch(self, message: dict[str, Any]) -> None:
        """Channels' own hops to a thread for every message, to tidy connections that `_admit` tidies itself."""
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        if (admitted := await self._admit()) is None:
            await self.close()
            return
        self.groups = admitted[0]
        for group in self.groups:
            await self.channel_layer.group_add(group, self.channel_name)
        # Read again now that we listen: a change in between would otherwise be missed.
        if (admitted := await self._admit()) is None:
            await self.close()
            return
        await self.accept()
        await self.changed({"content": admitted[1]})

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None, **kwargs: Any) -> None:
        """Nothing is done over a socket."""

    async def changed(self, event: dict[str, Any]) -> None:
        if self.good_until and self.good_until <= clock.now():
            await self.close(code=PROVE_AGAIN)
        else:
            await self.send_json({**event["content"], "server_time": iso(clock.now())})

    async def recheck(self, event: dict[str, Any]) -> None:
        admitted = await self._admit()
        if admitted is None or admitted[0] != self.groups:
            await self.close(code=ACCESS_ENDED)

    @database_sync_to_async
    def _admit(self) -> tuple[list[str], dict[str, Any]] | None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in self.scope["headers"]}
        actor, self.good_until = _identify(headers)
        if actor is None:
            return None
        try:
            content = self.content(actor)
            return [*self.topics(actor), *map(live.access_topic, _own_topics(actor))], content
        except Refused:
            return None


def _own_topics(actor: Person) -> list[str]:
    side = [live.firm_topic(actor.firm_id)] if actor.firm_id else [live.STAFF] if actor.is_staff else []
    return [live.person_topic(actor.pk), *side]


def _identify(headers: dict[str, str]) -> tuple[Person | None, datetime | None]:
    """Who is connecting, and until when these headers prove it."""
    if "authorization" in headers:
        token = access.presented_token(headers["authorization"])
        return (token.person, token.expires_at) if token else (None, None)
    # A browser sends our cookie with another site's socket too; only the origin tells them apart.
    origin = headers.get("origin")
    if origin is not None and origin != settings.PUBLIC_URL and origin.partition("://")[2] != headers.get("host"):
        return None, None
    request = HttpRequest()
    request.COOKIES = parse_cookie(headers.get("cookie", ""))
    session_key = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    person = auth.get_user(request)
    if isinstance(person, Person) and (until := idle.deadline(request, person)) > clock.now():
        return person, until
    return None, None


SOCKETS = [path("ws/live/", PersonalSocket.as_asgi())]
