import os
from typing import Any

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup(set_prefix=False)

from config.gateway import Gateway  # noqa: E402
from config.sockets import Switchboard  # noqa: E402

_gateway, _switchboard = Gateway(), Switchboard()


async def application(scope: Any, receive: Any, send: Any) -> None:
    if scope["type"] == "http":
        await _gateway(scope, receive, send)
    elif scope["type"] == "websocket":
        await _switchboard(scope, receive, send)
