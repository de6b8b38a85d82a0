"""Sockets. One says only that something changed; the page then fetches its own view."""

from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, parse_cookie
from django.urls import path

from core import clock, live
from core.errors import Refused
from core.rules.chain import iso
from members import access
from members.models import Person

ACCESS_ENDED = 4403


class PersonalSocket(AsyncJsonWebsocketConsumer):
    """`/ws/live/`: whatever concerns one person. A socket on one thing overrides `topics` and `content`."""

    def topics(self, actor: Person) -> list[str]:
        return _own_topics(actor)

    def content(self, actor: Person) -> dict[str, Any]:
        """The first message. It raises Refused if the actor may not listen."""
        return {}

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
        await self.send_json({**event["content"], "server_time": iso(clock.now())})

    async def recheck(self, event: dict[str, Any]) -> None:
        admitted = await self._admit()
        if admitted is None or admitted[0] != self.groups:
            await self.close(code=ACCESS_ENDED)

    @database_sync_to_async
    def _admit(self) -> tuple[list[str], dict[str, Any]] | None:
        actor = _identify({name.decode("latin-1"): value.decode("latin-1") for name, value in self.scope["headers"]})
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


def _identify(headers: dict[str, str]) -> Person | None:
    if "authorization" in headers:
        return access.bearer(headers["authorization"])
    # A browser sends our cookie with another site's socket too; only the origin tells them apart.
    origin = headers.get("origin")
    if origin is not None and origin != settings.PUBLIC_URL and urlsplit(origin).netloc != headers.get("host"):
        return None
    request = HttpRequest()
    session_key = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    person = auth.get_user(request)
    return person if isinstance(person, Person) else None


SOCKETS = [path("ws/live/", PersonalSocket.as_asgi())]
