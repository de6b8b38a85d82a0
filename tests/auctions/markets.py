"""The cast's default, with a portfolio in a group that is auctioned in many units.

Alder, Birch and Cedar hold 50%, 30% and 20% of the survivors' margin. Of 10 units they must bid for 6, 4 and 3.
"""

import uuid
from datetime import timedelta
from fractions import Fraction

from auctions.rules.auction import Format
from auctions.rules.quote import Quote
from auctions.rules.units import Position
from auctions.services import arrangements, bidding, drafting
from cases.services.declaring import Valuation
from members.models import Firm, Group, Role
from tests.support.cast import millions

FUTURES = "F-1,{group},Index future Jun,Long,1000,EUR,12.5\nF-2,{group},Index put 4800 Jun,Short,250,EUR,-3\n"
HEDGE = [Position("H-1", "Index future Sep", "Short", Fraction(500), "EUR")]
PARAMETERS = {
    Format.TWO_WAY: {"max_spread": 400},
    Format.BONDS: {"unit_margin": 10_000_000, "risk_parameter": 400},
    Format.HEDGING: {"distance": 200, "hedge": HEDGE, "margin_before": millions(100), "margin_after": millions(60)},
}


class Market:
    def __init__(self, cast, kind=Group.Kind.EQUITY, *, trades=FUTURES, value=millions(10)):  # noqa: B008
        self.cast, self.group = cast, Group.objects.filter(kind=kind).first()
        code, shares = self.group.code, {"Alder": 50, "Birch": 30, "Cedar": 20, "Dogwood": 10}
        activity = "".join(f"{name},{code},,50,{share}000000,1\n" for name, share in shares.items())
        contributions = "".join(f"{name},{code},,{share}000000\n" for name, share in shares.items())
        cast.staff.load(
            {
                "activity": f"member,group,bucket,trades,margin,notional\n{activity}".encode(),
                "contributions": f"member,group,bucket,amount\n{contributions}".encode(),
            }
        )
        self.case = cast.staff.declare(
            cast.firms["Dogwood"],
            reason="It missed a margin call.",
            collateral=millions(20),
            portfolio=f"trade,group,product,side,quantity,currency,Profit\n{trades.format(group=code)}".encode(),
            valuations={code: Valuation("EUR", value, millions(100))},
        )
        self.portfolio = self.case.portfolios.get()

    def draft(self, kind=Format.TWO_WAY, *, side="sell", last_look=False, **changes):
        expiry = self.cast.clock.now + timedelta(hours=1)
        times = {
            "expires_at": expiry,
            "accepts_at": expiry + timedelta(minutes=30),
            "settles_at": expiry + timedelta(days=1),
        }
        draft = drafting.Draft(**{"format": kind, "units": 10} | times | PARAMETERS[kind] | changes)
        drawn, drafting.draw_side = drafting.draw_side, lambda: side
        try:
            return drafting.create(actor=self.cast.officer, portfolio=self.portfolio, draft=draft, last_look=last_look)
        finally:
            drafting.draw_side = drawn

    def open(self, kind=Format.TWO_WAY, **changes):
        return self.cast.staff.publish(self.draft(kind, **changes))

    def bid(self, auction, person, *lines, **more):
        """Each line is (units, bid, ask, all-or-nothing), as far as the format needs."""
        auction.refresh_from_db()
        quotes, now = [Quote(*line) for line in lines], self.cast.clock.now
        return bidding.place(
            actor=person, auction=auction, quotes=quotes, key=str(uuid.uuid4()), received_at=now, **more
        )

    def accept(self, auction):
        return self.cast.staff.accept(self.cast.close(auction))

    def manager(self, firm):
        return self.cast.person(f"{firm.lower()}-{uuid.uuid4().hex[:6]}", firm, Role.MANAGER)

    def opt_in(self, *firms):
        for firm in firms:
            arrangements.opt_in(actor=self.manager(firm), group=self.group)

    def client(self, name, member):
        """A client with its member's consent and its own undertaking, and its bidder."""
        firm = Firm.objects.create(key=name, name=name, clears_through=self.cast.firms[member])
        arrangements.consent(actor=self.manager(member), client=firm, group=self.group)
        arrangements.undertake(actor=self.manager(name), group=self.group)
        return self.cast.person(name.lower(), name, Role.BIDDER)


def place_of(auction, key):
    return auction.participants.get(firm__key=key)


def members(auction):
    return auction.results.latest().output["members"]
