"""The one small cast of firms and people that tests share.

In IRS/EUR, Alder, Birch and Cedar must bid (Cedar may be released: 5 trades). Elm has no trade there, so it is
not invited. Dogwood defaults. The segment's contributions are 100m, so each million is 1%.
"""

import uuid
from datetime import timedelta
from functools import cached_property

from django.contrib.auth.hashers import make_password
from django.test import Client

from auctions.rules.quote import Quote
from auctions.services import bidding, lifecycle
from cases.services.declaring import Valuation
from core.models import Book
from core.rules.money import parse
from drills.staff import Staff
from members.models import Firm, Person, Role
from members.services import figures, installation, logins, people

PASSWORD = "correct horse battery"
FILES = {
    "members": b"member,contact,phone\nAlder,Ann,+44 20 7946 0001\nBirch,,\nCedar,,\nDogwood,,\nElm,,\n",
    "activity": b"""member,group,bucket,trades,margin,notional
Alder,IRS,EUR,400,500000000,9000000000
Birch,IRS,EUR,200,300000000,5000000000
Cedar,IRS,EUR,5,200000000,1000000000
Dogwood,IRS,EUR,90,100000000,4000000000
Elm,FX,EURUSD,50,40000000,800000000
""",
    "contributions": b"""member,group,bucket,amount
Alder,IRS,EUR,50000000
Birch,IRS,EUR,40000000
Cedar,IRS,EUR,4000000
Dogwood,IRS,EUR,6000000
Elm,FX,EURUSD,10000000
""",
}
PORTFOLIO = b"""trade,group,bucket,product,side,notional,currency,Fixed rate
SW-1,IRS,EUR,10y swap,Pay,500000000,EUR,2.45%
SW-2,IRS,EUR,30y swap,Receive,250000000,EUR,2.10%
"""


def euros(text):
    return parse(str(text), "EUR")


def millions(count):
    return count * 10**8


class Cast:
    """Staff are `officer` (also administrator), `approver` and `auditor`; `alder` to `elm` are each firm's bidder."""

    def __init__(self, clock):
        self.clock = clock
        self.officer, self.approver = installation.install(
            name="Test Clearing",
            currency="EUR",
            time_zone="Europe/Berlin",
            officer=people.Details("officer", "Olive Officer", "officer@ccp.example"),
            approver=people.Details("approver", "Abel Approver", "approver@ccp.example"),
        )
        self.book = Book.real()
        self.staff = Staff(self.book, self.officer, self.approver)
        self.staff.load(FILES)
        own = {"skin": millions(10), "second_skin": 0, "further_dedicated": 0, "remaining_funds": millions(50)}
        figures.set_resources(actor=self.officer, book=self.book, amounts=own)
        self.firms = {firm.key: firm for firm in Firm.objects.all()}
        self.auditor = self.person("auditor", None, Role.AUDITOR)
        self.alder, self.birch, self.cedar, self.dogwood, self.elm = (
            self.person(key.lower(), key, Role.BIDDER) for key in sorted(self.firms)
        )
        for each in (self.officer, self.approver):
            each.set_password(PASSWORD)
            each.save()

    def person(self, username, firm, *roles, **fields):
        return Person.objects.create(
            username=username,
            name=username.title(),
            email=f"{username}@firm.example",
            firm=firm and Firm.objects.get(key=firm),
            roles=list(roles),
            password=make_password(PASSWORD),
            **fields,
        )

    @cached_property
    def case(self):
        """Dogwood's default: 20m of collateral, and swaps last worth -10m with a margin of 100m."""
        return self.staff.declare(
            self.firms["Dogwood"],
            reason="It missed a margin call.",
            collateral=millions(20),
            portfolio=PORTFOLIO,
            valuations={"IRS/EUR": Valuation("EUR", millions(-10), millions(100))},
        )

    def draft(self, **times):
        return self.staff.draft(self.case, "IRS/EUR", **{"expires_at": self.clock.now + timedelta(hours=1)} | times)

    @cached_property
    def auction(self):
        """Open, for an hour."""
        return self.staff.publish(self.draft())

    def bid(self, person, price, *, auction=None, key=None, at=None):
        return bidding.place(
            actor=person,
            auction=auction or self.auction,
            quotes=[Quote(1, price)],
            key=key or str(uuid.uuid4()),
            received_at=at or self.clock.now,
        )

    def close(self, auction=None):
        """Move the clock past the expiry and run the sweep."""
        auction = auction or self.auction
        auction.refresh_from_db()
        self.clock.now = max(self.clock.now, auction.expires_at) + timedelta(minutes=1)
        lifecycle.advance_all()
        auction.refresh_from_db()
        return auction

    def play(self):
        """Alder wins at -60m. Birch, 75m lower, is juniorised by a quarter. Cedar does not bid. The loss is 50m."""
        self.bid(self.alder, millions(-60))
        self.bid(self.birch, millions(-135))
        return self.staff.accept(self.close())

    def browser(self, person):
        """Django's test client, signed in."""
        client = Client()
        client.force_login(person)
        return client

    def token(self, person):
        return {"Authorization": f"Token {logins.issue_token(person=person)}"}

    def api(self, person):
        return Client(headers=self.token(person))
