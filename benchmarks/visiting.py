"""`python -m benchmarks.visiting MEMBERS` plays a default of that size, and prints each page's queries and time.

It follows every link that an officer and a bidder are shown, while the auction is open and once it is accepted.
"""

import json
import os
import re
import sys
import time
from collections import Counter, deque
from datetime import timedelta
from random import Random

from config import storage

os.environ |= {"DJANGO_SETTINGS_MODULE": "config.settings", "CLOSEOUT_IDLE_MINUTES": "720"}
storage.prepare()

from django.conf import settings  # noqa: E402
from django.db import connection, transaction  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import CaptureQueriesContext  # noqa: E402
from django.urls import Resolver404, resolve  # noqa: E402

from auctions.models import Auction  # noqa: E402
from auctions.rules.quote import Quote  # noqa: E402
from auctions.services import bidding  # noqa: E402
from cases.services.declaring import Valuation  # noqa: E402
from core import clock  # noqa: E402
from core.models import Book  # noqa: E402
from drills import invented  # noqa: E402
from drills.invented import MILLION  # noqa: E402
from drills.staff import Staff  # noqa: E402
from members.models import Firm, Person, Role  # noqa: E402
from members.services import figures, installation, people  # noqa: E402

TRADES_A_MEMBER = 100
BUCKETS = ("EUR", "USD", "GBP", "CHF", "JPY", "SEK", "NOK", "DKK", "PLN", "CZK")
SAMPLES = 2
"""So many addresses of each route are visited, and the costliest counts."""


@transaction.atomic
def open_auction(members: int) -> tuple[Staff, Auction, Person]:
    """Every member but the defaulter has bid."""
    invented.SEGMENTS = tuple(("IRS", bucket) for bucket in BUCKETS)
    names, random = invented.firm_names(members), Random(1)
    officer, approver = installation.install(
        name="Example Clearing",
        currency="EUR",
        time_zone="Europe/Berlin",
        officer=people.Details("officer", "Officer", ""),
        approver=people.Details("approver", "Approver", ""),
        demo=True,
    )
    staff = Staff(Book.real(), officer, approver)
    staff.load(invented.standing_files(names, random))
    own = {"skin": MILLION, "second_skin": MILLION, "further_dedicated": MILLION, "remaining_funds": MILLION}
    figures.set_resources(actor=officer, book=staff.book, amounts=own)
    bidders = Person.objects.bulk_create(
        Person(username=f"bidder{number}", name=f"Bidder {number}", firm=firm, roles=[Role.BIDDER, Role.MANAGER])
        for number, firm in enumerate(Firm.objects.exclude(key=names[-1]))
    )
    case = staff.declare(
        Firm.objects.get(key=names[-1]),
        reason="It missed a margin call.",
        collateral=MILLION,
        portfolio=invented.portfolio_file(["IRS/EUR"], random, trades=TRADES_A_MEMBER * members),
        valuations={"IRS/EUR": Valuation("EUR", -MILLION, members * 5 * MILLION)},
    )
    auction = staff.publish(staff.draft(case, "IRS/EUR", expires_at=clock.now() + timedelta(hours=1)))
    for number, bidder in enumerate(bidders):
        quotes = [Quote(1, -(members * 5 + 8 * number) * MILLION)]
        bidding.place(actor=bidder, auction=auction, quotes=quotes, key="k", received_at=clock.now())
    return staff, auction, bidders[0]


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
        if visits[route] > SAMPLES:
            continue
        page = client.get(path)  # the first visit compiles templates and marks notices as read
        if page.status_code != 200 or "html" not in page["Content-Type"]:
            continue
        links = [link for link in dict.fromkeys(re.findall(r'href="(/[^"?#.]*)"', page.text)) if link not in seen]
        waiting.extend(links)
        seen.update(links)
        with CaptureQueriesContext(connection) as queries:
            started = time.perf_counter()
            client.get(path)
            cost = [len(queries), time.perf_counter() - started]
        name = f"/{route} for {'staff' if person.is_staff else 'a bidder'}, {stage}"
        costs[name] = list(map(max, cost, costs.get(name, cost)))
    return costs


staff, auction, bidder = open_auction(int(sys.argv[1]))
if connection.vendor == "postgresql":
    connection.cursor().execute("ANALYZE")  # as autovacuum soon would
found = visit_all(staff.officer, "open") | visit_all(bidder, "open")
with clock.at(auction.expires_at + timedelta(minutes=1)):
    staff.accept(auction)
    found |= visit_all(staff.officer, "accepted") | visit_all(bidder, "accepted")
print(json.dumps(found))
