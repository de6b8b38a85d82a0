"""Auctions of many units, and a defaulter's clients, on their way into the waterfall."""

import pytest

from auctions.rules.auction import Format
from auctions.services import aftermath
from cases.services import losses
from core import ledger
from core.rules.money import Amount
from members import funds
from members.models import Group
from tests.auctions.markets import Market
from tests.collateral.support import Fcm
from tests.support.cast import euros, millions
from tests.waterfall.support import assert_ledger_agrees, charges, correct, outstanding, pay, recover
from waterfall import dues
from waterfall.services import waiving


def sold_in_two_rounds(cast, *, residual_loss):
    """Birch and Cedar miss their 4 and 3 units in the first. The loss is 10m of value and 40m paid to Alder."""
    market = Market(cast)
    for units, won in ((10, 6), (4, 4)):
        auction = market.open(units=units)
        market.bid(auction, cast.alder, (won, millions(-4), millions(-4)))
        auction = market.accept(auction)
        if residual_loss and units == 10:
            claim = aftermath.propose_residual_loss(
                actor=cast.officer, auction=auction, amount=residual_loss, reason="x"
            )
            cast.staff.approve(claim)
    cast.staff.finalise(market.case)
    return market.case


def test_a_fine_has_no_offset_and_joins_the_skin_when_paid(cast):
    case = sold_in_two_rounds(cast, residual_loss=0)
    # 50m less the defaulter's 36m and the skin leaves 4m for the non-bidders' 30m and 20m.
    assert charges(case)["Birch"] == euros(2_400_000) + millions(5)
    pay(cast, case, "Birch", "penalty", millions(5))
    assert funds.resources(cast.book)["skin"] == millions(5)
    assert "missed 4" in cast.browser(cast.birch).get(f"/charges/{case.allocations.get().pk}/").text
    assert (
        "4 stayed unsold"
        in cast.browser(cast.auditor).get(f"/cases/{case.pk}/allocation/members/{cast.birch.firm_id}/").text
    )


def test_a_paid_residual_claim_goes_back_up_the_waterfall(cast):
    case = sold_in_two_rounds(cast, residual_loss=millions(7))
    assert outstanding(case)["Birch", "residual_claim"] == millions(4)
    pay(cast, case, "Birch", "residual_claim", millions(4))
    assert "Repay the residual claims" in cast.browser(cast.officer).get("/").text
    recover(cast, case, millions(4), from_claims=True)
    assert (charges(case)["Birch"], charges(case)["Cedar"], dues.claims_to_repay(case)) == (millions(4), millions(3), 0)
    assert_ledger_agrees(cast.book)


@pytest.mark.parametrize(
    ("kind", "form", "more", "no_bid"),
    [
        # Birch holds 30m and must bid for 4 of 10 units. A loss of 1m falls on it alone once it is behind the others.
        (Group.Kind.EQUITY, Format.TWO_WAY, {"others_units": 6}, millions(1 + 5)),
        (Group.Kind.BONDS, Format.BONDS, {}, millions(1) + 4 * 10_000_000),
    ],
)
def test_the_bidders_what_if_knows_each_format_and_not_the_side(cast, kind, form, more, no_bid):
    auction = Market(cast, kind).open(form)
    body, path = (
        {"winning_price": "9", "loss": "1000000", "others": "70000000", **more},
        f"/auctions/{auction.pk}/what-if/",
    )
    costs = cast.api(cast.birch).post(f"/api/v1{path}", body, content_type="application/json").json()["costs"]
    assert (euros(costs[0]["total"]), euros(costs[-1]["total"])) == (euros(300_000), no_bid)
    assert ("Margin of a unit" in cast.browser(cast.birch).get(path).text) == (form is Format.BONDS)


def test_clients_losses_follow_their_own_order_first_also_in_a_correction(cast):
    fcm = Fcm(cast).funded()
    fcm.announce()
    fcm.expire()
    case = cast.case
    for portfolio in case.portfolios.all():
        proceeds = Amount(portfolio.settlement_value - (millions(120) if portfolio.account else 0), "EUR")
        losses.dispose(actor=cast.officer, portfolio=portfolio, share=1, proceeds=proceeds, how="Sold", link="")
    waiving.waive(actor=cast.officer, case=case, segment="IRS/EUR", kind="bar", reason="No time for an auction.")
    cast.staff.finalise(case)
    # The clients' 120m: their own 60m, the house's 20m and 6m, the skin's 10m, and 24m from the members.
    assert sum(charges(case).values()) == millions(24)
    assert "Each client&#x27;s own collateral" in cast.browser(cast.auditor).get(f"/cases/{case.pk}/allocation/").text
    correct(cast, case, millions(-26))
    assert (sum(charges(case).values()), funds.resources(cast.book)["skin"]) == (0, millions(2))
    assert list(ledger.balances(cast.book, "loss").values()) == [millions(94)]
