"""Every page, route, socket and download, against every role, a rival firm and a stranger."""

import html
import json
import re
from importlib import import_module
from pkgutil import iter_modules
from uuid import UUID

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone

from core import clock
from tests.access import rows
from tests.access.routes import listen, routes
from tests.access.table import ANYONE, CLIENT, FIRM, OUTSIDER, RIVAL, STRANGER
from tests.access.world import SEALED, World
from tests.conftest import Clock

pytestmark = pytest.mark.django_db

ROWS = [row for app in iter_modules(rows.__path__) for row in import_module(f"{rows.__name__}.{app.name}").ROWS]
REFUSED = (401, 403, 404)
DOWNLOAD = re.compile(r'href="(\?[^"]*download=[\w-]+\.csv)"')


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    held = Clock()
    with django_db_blocker.unblock(), pytest.MonkeyPatch.context() as patch, transaction.atomic():
        patch.setattr(clock, "system_time", lambda: held.now)
        patch.setattr("channels.db.close_old_connections", lambda: None)  # it would end this transaction
        built = World(held)
        built.client = Client(raise_request_exception=False)
        yield built
        transaction.set_rollback(True)
    timezone.deactivate()


def value(world, name, actor):
    found = world.ids.get(name, name) if isinstance(name, str) else name
    found = found[actor] if isinstance(name, str) and isinstance(found, dict) else found
    return str(found) if isinstance(found, UUID) else found


def ask(world, actor, method, address, body):
    """The status and the text. Whatever the request changes is undone."""
    cookie = {"Cookie": f"sessionid={world.sessions[actor]}"} if actor in world.sessions else {}
    if method == "listen":
        first = listen(address, cookie.items())
        assert bool(first) == bool(listen(address, world.tokens.get(actor, {}).items())), "a token fares differently"
        return (200, first) if first else (403, "")
    world.client.cookies.clear()
    if address.startswith("/api/"):
        sent = {"headers": world.tokens.get(actor, {}) | {"Idempotency-Key": "new"}}
        if method != "get":
            sent |= {"data": json.dumps(body), "content_type": "application/json"}
    else:
        sent = {"headers": cookie} | ({} if method == "get" else {"data": body})
    with transaction.atomic():
        answer = getattr(world.client, method)(address, **sent)
        text = answer.getvalue().decode(errors="replace")
        transaction.set_rollback(True)
    return 401 if answer.get("Location", "").startswith("/login/?next=") else answer.status_code, text


def leaks(row, actor, text):
    hidden = [] if actor in FIRM else [*SEALED]
    if not row.names_firms:
        hidden += ["Alder"] * (actor in RIVAL | OUTSIDER | STRANGER)
        hidden += ["Birch"] * (actor in FIRM | CLIENT | OUTSIDER | STRANGER)
    bare = text.replace(",", "")
    return [each for each in hidden if re.search(rf"\b{re.escape(each)}\b", bare)]


def faults(world, row, route, method):
    for actor in sorted(ANYONE):
        address = route.address(lambda name: value(world, row.parameters.get(name, name), actor))  # noqa: B023
        body = (route.example(method) if address.startswith("/api/") and method != "get" else {}) | (row.body or {})
        body = {key: value(world, "upload" if key == "upload" else given, actor) for key, given in body.items()}
        status, text = ask(world, actor, method, f"{address}?{row.query}".rstrip("?"), body)
        # Past the check of who is asking, a request may still be incomplete, or come at the wrong time.
        through = status < 400 or status == 409 or (status in (400, 415) and method != "get")
        through |= (route.name, status) == ("operations:readyz", 503)  # no worker runs here
        if not (through if actor in row.allowed[method] else status in REFUSED):
            yield f"{method} by {actor}: {status}"
        yield from (f"{method} by {actor} shows {each}" for each in leaks(row, actor, text))
        if method == "get" and actor in ("auditor", "bidder", "rival"):
            for query in set(DOWNLOAD.findall(text)):
                yield from download_faults(world, row, actor, address + html.unescape(query))


def download_faults(world, row, actor, address):
    status, text = ask(world, actor, "get", address, None)
    if status != 200 or "<html" in text:
        yield f"{address} gives {actor} no file: {status}"
    yield from (f"{address} shows {actor} {each}" for each in leaks(row, actor, text))
    if "rival" not in row.allowed["get"] and ask(world, "rival", "get", address, None)[0] not in REFUSED:
        yield f"{address} is open to the rival"


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.route)
def test_only_those_named_get_through_and_nobody_sees_a_rivals_name_or_a_sealed_price(world, row):
    named = [route for route in routes() if route.name == row.route]
    found = [fault for route in named for method in row.allowed for fault in faults(world, row, route, method)]
    assert not found, "; ".join(found)


def test_the_table_has_every_route_and_no_other():
    covered = {}
    for row in ROWS:
        covered.setdefault(row.route, set()).update(row.allowed)
    missing = [
        f"{route.name} {route.pattern} {' '.join(sorted(route.methods))}"
        for route in routes()
        if route.name not in covered or route.methods - covered[route.name]
    ]
    assert not missing, "Add these to tests/access/rows/:\n" + "\n".join(missing)
    assert set(covered) == {route.name for route in routes()}


def test_the_search_for_leaks_finds_what_its_owner_is_shown(world):
    (row,) = (row for row in ROWS if row.route == "desk:home")
    own = [f"/auctions/{world.ids['auction']}/bids/{world.ids['bid']}/", f"/api/v1/sales/{world.ids['sale']}/bids/"]
    shown = " ".join(ask(world, "bidder", "get", address, None)[1] for address in own)
    assert leaks(row, "rival", shown) == [*SEALED, "Alder"]
