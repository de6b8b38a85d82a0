"""The baselines, `python -m benchmarks.plain PORT BIDDERS`, on the product's database settings.

A bare DRF view with a token login and one INSERT, and a bare Channels group, under Django's own ASGI handler in
one uvicorn process.
"""

import sys
from typing import Any

import django
import uvicorn
from django.conf import settings

from config.settings import base

if base.REDIS_URL:
    layer = {"BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer", "CONFIG": {"hosts": [base.REDIS_URL]}}
else:
    layer = {"BACKEND": "channels.layers.InMemoryChannelLayer"}
    base.DATABASES["default"]["CONN_MAX_AGE"] = 0  # under ASGI each request has a thread, and so a connection
base.DATA_DIR.mkdir(exist_ok=True)
settings.configure(
    SECRET_KEY="a benchmark",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    DATABASES=base.DATABASES,
    CHANNEL_LAYERS={"default": layer},
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "rest_framework.authtoken"],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.TokenAuthentication"],
        "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    },
)
django.setup()

from channels.generic.websocket import AsyncJsonWebsocketConsumer  # noqa: E402
from channels.layers import get_channel_layer  # noqa: E402
from channels.routing import ProtocolTypeRouter  # noqa: E402
from django.contrib.auth.models import User  # noqa: E402
from django.core.asgi import get_asgi_application  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.db import connection, models  # noqa: E402
from django.http import HttpRequest, HttpResponse  # noqa: E402
from django.urls import path  # noqa: E402
from rest_framework.authtoken.models import Token  # noqa: E402
from rest_framework.decorators import api_view  # noqa: E402
from rest_framework.request import Request  # noqa: E402
from rest_framework.response import Response  # noqa: E402


class Bid(models.Model):
    id = models.AutoField(primary_key=True)
    user_id = models.IntegerField()
    lines = models.JSONField()

    class Meta:
        app_label = "plain"


@api_view(["POST"])
def place(request: Request) -> Response:
    return Response({"id": Bid.objects.create(user_id=request.user.pk, lines=request.data["lines"]).pk}, status=201)


async def push(request: HttpRequest) -> HttpResponse:
    await get_channel_layer().group_send("all", {"type": "changed"})
    return HttpResponse("sent", headers={"Content-Length": "4"})


class Listener(AsyncJsonWebsocketConsumer):
    groups = ["all"]

    async def connect(self) -> None:
        await self.accept()
        await self.changed({})

    async def changed(self, event: dict[str, Any]) -> None:
        await self.send_json({"state": "open", "version": 2})


urlpatterns = [path("bids/", place), path("push/", push)]

call_command("migrate", verbosity=0, skip_checks=True)
with connection.schema_editor() as editor:
    editor.create_model(Bid)
users = User.objects.bulk_create(User(username=f"bidder{number + 1}") for number in range(int(sys.argv[2])))
Token.objects.bulk_create(Token(key=user.username, user=user) for user in users)
connection.close()
uvicorn.run(
    ProtocolTypeRouter({"http": get_asgi_application(), "websocket": Listener.as_asgi()}),
    port=int(sys.argv[1]),
    lifespan="off",
    log_level="error",
    backlog=8192,
    ws_per_message_deflate=False,
)
