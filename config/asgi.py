import os
from typing import Any

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup(set_prefix=False)

from config.gateway import Gateway  # noqa: E402
from config.sockets import Switchboard  # noqa: E402

_by_type = {"http": Gateway(), "websocket": Switchboard()}


async def application(scope: Any, receive: Any, send: Any) -> None:
    if handle := _by_type.get(scope["type"]):
        await handle(scope, receive, send)  # type: ignore[operator]
