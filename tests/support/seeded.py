"""`python -m tests.support.seeded BIDDERS FILE [whole]` seeds an open auction, or the whole demo.

It writes to FILE how to reach it as each person.
"""

import json
import os
import sys
from datetime import timedelta
from pathlib import Path

from config import storage

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
storage.prepare()

from django.conf import settings  # noqa: E402
from django.db import transaction  # noqa: E402
from django.test import Client  # noqa: E402

from auctions.models import Auction, State  # noqa: E402
from drills import demo  # noqa: E402
from members.models import Person  # noqa: E402
from members.services import logins  # noqa: E402
from tests.support.invented_default import open_auction  # noqa: E402

SIGNED_IN = 300


def cookie(person):
    client = Client()
    client.force_login(person, settings.AUTHENTICATION_BACKENDS[0])
    return {"Cookie": f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"}


with transaction.atomic():
    count = int(sys.argv[1])
    if "whole" in sys.argv[3:]:
        demo.seed(bidders=count, window=timedelta(hours=1))
    else:
        open_auction(bidders=count)
    names = ["officer", "approver", *(f"bidder{number + 1}" for number in range(count))]
    people = Person.objects.in_bulk(names, field_name="username")
    auction = Auction.objects.get(state=State.OPEN)
    found = {
        "auction": str(auction.pk),
        "expires_at": auction.expires_at.isoformat(),
        "tokens": {name: {"Authorization": f"Token {logins.issue_token(person=people[name])}"} for name in names},
        "cookies": {name: cookie(people[name]) for name in names[: 2 + SIGNED_IN]},
    }
Path(sys.argv[2]).write_text(json.dumps(found))
