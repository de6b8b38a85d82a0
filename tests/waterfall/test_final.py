import pytest

from cases.services import losses
from core import audit, ledger
from core.errors import Conflict
from core.models import Chain
from members import funds
from tests.support.cast import millions
from waterfall import services
from waterfall.models import Allocation


def test_a_final_allocation_takes_each_share_from_the_ledger(cast):
    cast.play()
    cast.staff.finalise(cast.case)
    # Of 50m: 20m collateral, 6m own contribution, 10m skin, the non-bidder's 4m, and Birch's juniorised 10m.
    assert funds.contributions(cast.book) == {
        ("Alder", "IRS/EUR"): millions(50),
        ("Birch", "IRS/EUR"): millions(30),
        ("Cedar", "IRS/EUR"): 0,
        ("Dogwood", "IRS/EUR"): 0,
        ("Elm", "FX/EURUSD"): millions(10),
    }
    assert funds.resources(cast.book)["skin"] == 0
    assert list(ledger.balances(cast.book, "loss").values()) == [millions(50)]
    assert [audit.first_break(chain) for chain in Chain.objects.all()] == [None] * 4


def test_it_cannot_be_final_while_an_auction_runs(cast):
    assert cast.auction.state == "open"
    with pytest.raises(Conflict, match="has no accepted result"):
        services.propose_final(actor=cast.officer, case=cast.case)


def test_a_change_after_the_proposal_voids_it(cast):
    cast.play()
    proposal = services.propose_final(actor=cast.officer, case=cast.case)
    losses.enter(actor=cast.officer, case=cast.case, segment="IRS/EUR", kind="cost", description="Fees", amount=1)
    with pytest.raises(Conflict, match="void"):
        cast.staff.approve(proposal)
    assert not Allocation.objects.exists()


def test_a_member_sees_its_own_charge_once_final_and_nobody_elses(cast):
    cast.play()
    cedar = cast.browser(cast.cedar)
    assert "Charges" not in cedar.get("/").text
    cast.staff.finalise(cast.case)
    page = cedar.get(f"/charges/{Allocation.objects.get().pk}/")
    # Its penalty of 4 x 500,000 is less than the 4m used, so nothing of it is due.
    assert [page.context["figures"][name].minor for name in ("penalty", "penalty_due", "total")] == [
        millions(2),
        0,
        millions(4),
    ]
    assert not [name for name in ("Alder", "Birch", "Elm", "10,000,000") if name in page.text]
