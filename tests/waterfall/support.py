"""Defaults that reach the members, and the checks that must hold after any of them."""

from decimal import Decimal

from cases.services.declaring import Valuation
from core import ledger
from core.models import Account
from core.rules.money import Amount
from members.models import Group
from tests.support.cast import PORTFOLIO, euros, millions
from waterfall import dues
from waterfall.services import adjusting, payments

POSITIONS = b"member,contract,quantity,settlement,multiplier,margined_to\nAlder,Index future,-1000,15780,100,15900\n"


def auctioned(cast, case, segment, **prices):
    """`prices` are in millions, by bidder."""
    auction = cast.staff.publish(cast.staff.draft(case, segment, expires_at=cast.clock.now.replace(minute=59)))
    for bidder, price in prices.items():
        cast.bid(getattr(cast, bidder), millions(price), auction=auction)
    accepted = cast.staff.accept(cast.close(auction))
    cast.clock.advance(minutes=1)
    return accepted


def deep_default(cast):
    """Dogwood loses 160m: 26m its own, 10m skin, the fund's 104m, and assessments of 8m (Cedar) and 12m (Birch)."""
    auctioned(cast, cast.case, "IRS/EUR", alder=-170, birch=-245)
    cast.staff.finalise(cast.case)
    return cast.case


def another_default(cast, key, *, loss, segment="IRS,EUR", winner="alder", **others):
    """Without collateral, auctioned and not yet final. `loss` is in millions."""
    name = segment.replace(",", "/")
    case = cast.staff.declare(
        cast.firms[key],
        reason="It did not pay.",
        collateral=0,
        portfolio=f"trade,group,bucket,quantity\nT-1,{segment},1000\n".encode(),
        valuations={name: Valuation("EUR", 0, millions(100))},
    )
    auctioned(cast, case, name, **{winner: -loss}, **others)
    return case


def three_segments(cast):
    """Swaps lose 140m and FX USD 20m at 0.9. The futures are still held: `POSITIONS` tears them up for 12m."""
    equity = Group.objects.filter(kind=Group.Kind.EQUITY).first().code
    cast.staff.load({"contributions": f"member,group,amount\nAlder,{equity},5000000\nBirch,{equity},5000000".encode()})
    more = f"FX-1,FX,EURUSD,Forward,Buy,400000000,USD,\nEQ-1,{equity},,Index future,Buy,1000,EUR,\n"
    cast.case = cast.staff.declare(
        cast.firms["Dogwood"],
        reason="It missed a margin call.",
        collateral=millions(20),
        portfolio=PORTFOLIO + more.encode(),
        valuations={
            "IRS/EUR": Valuation("EUR", millions(-10), millions(100)),
            "FX/EURUSD": Valuation("USD", 0, millions(50)),
            equity: Valuation("EUR", 0, millions(15)),
        },
        rates={"USD": Decimal("0.9")},
    )
    auctioned(cast, cast.case, "IRS/EUR", alder=-150, birch=-225)
    auctioned(cast, cast.case, "FX/EURUSD", elm=-20)
    return cast.case, equity


def recover(cast, case, amount, **more):
    cast.staff.approve(adjusting.propose_recovery(actor=cast.officer, case=case, amount=amount, reason="Paid", **more))


def correct(cast, case, amount, currency="EUR", segment="IRS/EUR", **more):
    change = {"segment": segment, "amount": Amount(amount, currency), "reason": "A late invoice", **more}
    cast.staff.approve(adjusting.propose_correction(actor=cast.officer, case=case, **change))


def pay(cast, case, key, kind, amount, reference="T2-1"):
    firm = cast.firms[key]
    return payments.record(actor=cast.officer, case=case, firm=firm, kind=kind, amount=amount, reference=reference)


def charges(case, figure="total"):
    return {key: euros(each[figure]) for key, each in case.allocations.latest().output["members"].items()}


def outstanding(case):
    return {(due.firm.key, str(due.kind)): due.outstanding for due in dues.of(case) if due.outstanding}


def assert_ledger_agrees(book):
    """It balances, no fund is overdrawn, and each case has taken just what its latest version says."""
    held = ledger.balances(book, *Account.objects.values_list("kind", flat=True).distinct())
    assert sum(held.values()) == 0
    assert all(
        amount >= 0 for place, amount in held.items() if place.kind in ("contribution", "skin", "remaining_funds")
    )
    for case in book.cases.exclude(closed_at=None):
        layers = case.allocations.latest().output["layers"]
        met = sum(euros(amount) for layer, amount in layers.items() if layer not in ("netting", "uncovered"))
        assert held.get(ledger.Place("loss", part=case.reference), 0) == met
