"""From the clients' auction to each member's charge."""

import io
from datetime import timedelta
from fractions import Fraction

import pytest
from django.urls import reverse
from pypdf import PdfReader

from auctions.services import drafting
from cases import claim
from cases.models import CLIENTS
from cases.services import losses
from collateral import settlement
from collateral.rules.documents import calculate_default
from collateral.rules.pool import WITH_EXCESS
from core import ledger
from core.errors import Conflict
from core.rules.money import Amount
from members import funds
from tests.collateral.support import Fcm
from tests.support.cast import millions


def sell(cast, portfolio, proceeds, share=Fraction(1)):
    amount = Amount(proceeds, portfolio.currency)
    losses.dispose(actor=cast.officer, portfolio=portfolio, share=share, proceeds=amount, how="Sale", link="")


def auction(cast, portfolio, price):
    expiry = cast.clock.now + timedelta(hours=1)
    times = {"expires_at": expiry, "accepts_at": expiry + timedelta(hours=1), "settles_at": expiry + timedelta(days=1)}
    draft = drafting.Draft(unit_margin=portfolio.margin, commences_at=None, **times)
    running = cast.staff.publish(drafting.create(actor=cast.officer, portfolio=portfolio, draft=draft))
    for bidder in (cast.alder, cast.birch, cast.cedar):
        cast.bid(bidder, price, auction=running)
    cast.staff.accept(cast.close(running))


def text_of(response):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages).split())


def test_only_what_the_lsoc_order_leaves_enters_the_waterfall(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(59))
    assert fcm.report(Heron=30, Ibis=40, Jay=20, buffer=4).accepted  # 25m stays unallocated
    fcm.accept(fcm.offer())
    auction(cast, cast.case.portfolios.get(), millions(-22))  # the house loses 12m of its 20m
    with pytest.raises(Conflict, match="porting period is still open"):
        cast.staff.finalise(cast.case)
    fcm.expire()
    auction(cast, cast.case.portfolios.get(account=CLIENTS), millions(-84))

    # Of the clients' 80m Heron bears 60m, which is 30m more than its own. Ibis's spare 20m is no help to it.
    order = settlement.for_waterfall(cast.case)
    assert [step.used for step in order.steps] == [millions(50), millions(4), millions(20), millions(6)]
    assert order.losses == {"IRS/EUR": millions(30 - 4 - 8 - 6)}
    cast.staff.finalise(cast.case)

    layers = cast.case.allocations.get().output["segments"]["IRS/EUR"]
    used = {layer: amount for layer, amount in layers.items() if amount != "0.00"}
    assert used == {"skin": "10000000.00", "standard": "2000000.00"}
    assert sum(ledger.balances(cast.book, "loss").values()) == millions(12 + 80)
    assert not any(funds.contributions(cast.book, key="Dogwood").values())
    assert not any(fcm.held.balances.values())
    final = cast.case.client_settlements.get()
    assert final.output == calculate_default(final.input) == settlement.for_waterfall(cast.case).output
    assert (final.output["to_trustee"], final.output["clients"]["Ibis"]["returned"]) == ("25000000.00", "20000000.00")

    auditor = cast.browser(cast.auditor)
    assert "buffer" in auditor.get(reverse("waterfall:allocation", args=[cast.case.pk])).text
    heron = text_of(auditor.get(reverse("collateral:client", args=[fcm.client("Heron").pk]) + "?pdf"))
    assert "EUR 30,000,000.00 is owed to the clearing house" in heron
    assert ("Status Final" in heron, "Ibis" in heron) == (True, False)
    trustee = text_of(auditor.get(reverse("collateral:trustee", args=[cast.case.pk]) + "?pdf"))
    assert "which covers nobody EUR 25,000,000.00" in trustee


def test_a_result_is_shared_by_margin_to_the_cent_and_unpaid_variation_margin_stays_with_its_client(cast):
    fcm = Fcm(cast).funded()
    fcm.load("margins", b"client,margin,vm\nHeron,30000000,7.00\nIbis,10000000,-5.00\n")
    fcm.expire()
    joint = cast.case.portfolios.get(account=CLIENTS)
    sell(cast, joint, millions(-1) - 100, Fraction(1, 2))  # half of -2m, and a loss of 1.00
    cost = {"segment": "IRS/EUR", "kind": "cost", "description": "Fee", "amount": 1, "account": CLIENTS}
    losses.enter(actor=cast.officer, case=cast.case, **cost)
    lost = {account: each["IRS/EUR"] for account, each in claim.by_account(cast.case).items()}
    # 101 cents at 3:1:2 are 50.5, 16.83 and 33.67.
    assert lost == {"": 0, "Heron": 50 + 700, "Ibis": 17 - 500, "Jay": 34}


def test_what_remains_enters_the_segments_in_which_each_account_lost(cast):
    fcm = Fcm(cast).funded()
    fcm.margins(Ibis=0, Jay=0)
    trades = b"Heron,1,IRS,EUR,5,0,1\nHeron,2,FX,EURUSD,5,0,1\nHeron,3,IRS,CHF,5,0,1\n"
    fcm.load("positions", b"client,trade,group,bucket,notional,value,margin\n" + trades)
    fcm.expire()
    for segment, proceeds in {"IRS/EUR": -75, "FX/EURUSD": -25, "IRS/CHF": 4}.items():
        sell(cast, cast.case.portfolios.get(account=CLIENTS, segment=segment), millions(proceeds))
    # A net 96m, less its own 30m, the house's 20m and the contribution of 6m, is 40m.
    remaining = settlement.for_waterfall(cast.case).losses
    assert remaining == {"FX/EURUSD": millions(10), "IRS/CHF": 0, "IRS/EUR": millions(30)}


def test_a_defaulter_without_clients_goes_straight_to_the_waterfall(cast):
    assert (settlement.for_waterfall(cast.case), settlement.obstacles(cast.case)) == (None, [])
