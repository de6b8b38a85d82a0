"""How an upper app collects what the apps below it offer, such as their to-dos, without naming each one."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

APPS = (
    *("core", "members", "cases", "operations", "collateral", "dmc", "auctions", "sales", "recovery", "waterfall"),
    *("webhooks", "evidence", "desk", "drills"),
)
"""From the lowest row up, which is also the order of a case."""


@cache
def offered(module: str, name: str, *, below: str | None = None) -> dict[str, Any]:
    """`<app>.<module>.<name>`, by app, for each app under `below` that has it."""
    apps = APPS[: APPS.index(below)] if below else APPS
    modules = {app: import_module(f"{app}.{module}") for app in apps if find_spec(f"{app}.{module}")}
    return {app: getattr(found, name) for app, found in modules.items() if hasattr(found, name)}
