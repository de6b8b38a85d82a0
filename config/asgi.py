import os
from typing import Any

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup(set_prefix=False)

from config.gateway import Gateway  # noqa: E402
from config.sockets import router  # noqa: E402
from core import live  # noqa: E402

_gateway = Gateway()


async def application(scope: Any, receive: Any, send: Any) -> None:
    live.use_running_loop()
    if scope["type"] == "http":
        await _gateway(scope, receive, send)
    elif scope["type"] == "websocket":
        await router(scope, receive, send)
