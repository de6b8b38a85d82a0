"""`python -m benchmarks.visiting MEMBERS` plays a default of that size, and prints each page's queries and time.

It follows every link that an officer and a bidder are shown, while the auction is open and once it is accepted.
"""

import gc
import json
import os
import re
import sys
import time
from collections import Counter, deque
from datetime import timedelta

from config import storage

os.environ |= {"DJANGO_SETTINGS_MODULE": "config.settings", "CLOSEOUT_IDLE_MINUTES": "720"}
storage.prepare()

from django.conf import settings  # noqa: E402
from django.db import connection, transaction  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import CaptureQueriesContext  # noqa: E402
from django.urls import Resolver404, resolve  # noqa: E402

from auctions.rules.quote import Quote  # noqa: E402
from auctions.services import bidding  # noqa: E402
from core import clock  # noqa: E402
from drills.invented import MILLION  # noqa: E402
from members.models import Person  # noqa: E402
from tests.support.invented_default import open_auction  # noqa: E402

TRADES_A_MEMBER = 100
SEGMENTS = 10
MOVE_ON = ("auctions", "cases", "portfolios", "fund")
"""The pages that acceptance changes, beside the home page."""
SAMPLES = 2
"""So many addresses of each route are visited, and the costliest counts."""


def visit_all(person: Person, stage: str) -> dict[str, list[float]]:
    client = Client(headers={"Host": "127.0.0.1"})
    client.force_login(person, settings.AUTHENTICATION_BACKENDS[0])
    waiting, seen, visits, costs = deque(["/"]), {"/"}, Counter(), {}
    while waiting:
        try:
            route = resolve(path := waiting.popleft()).route
        except Resolver404:
            continue
        visits[route] += 1
        if visits[route] > SAMPLES or (stage == "accepted" and not route.startswith(MOVE_ON) and route):
            continue
        started = time.perf_counter()
        page = client.get(path)  # the first visit compiles templates and marks notices as read
        first = time.perf_counter() - started
        if page.status_code != 200 or "html" not in page["Content-Type"]:
            continue
        links = [link for link in dict.fromkeys(re.findall(r'href="(/[^"?#.]*)"', page.text)) if link not in seen]
        waiting.extend(links)
        seen.update(links)
        with CaptureQueriesContext(connection) as queries:
            started = time.perf_counter()
            client.get(path)
            cost = [len(queries), min(first, time.perf_counter() - started)]
        name = f"/{route} for {'staff' if person.is_staff else 'a bidder'}, {stage}"
        costs[name] = list(map(max, cost, costs.get(name, cost)))
    return costs


members = int(sys.argv[1])
with transaction.atomic():
    staff, auction, bidders = open_auction(bidders=members, segments=SEGMENTS, trades=TRADES_A_MEMBER * members)
    for number, bidder in enumerate(bidders):
        quotes = [Quote(1, -(members * 5 + 8 * number) * MILLION)]
        bidding.place(actor=bidder, auction=auction, quotes=quotes, key="k", received_at=clock.now())
if connection.vendor == "postgresql":
    connection.cursor().execute("ANALYZE")  # as autovacuum soon would
gc.collect()
gc.set_threshold(20_000)  # as the server does
gc.freeze()
found = visit_all(staff.officer, "open") | visit_all(bidders[0], "open")
with clock.at(auction.expires_at + timedelta(minutes=1)):
    staff.accept(auction)
    found |= visit_all(staff.officer, "accepted") | visit_all(bidders[0], "accepted")
print(json.dumps(found))
