"""Corrections, recoveries and safeguards."""

import io
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from core.errors import Conflict, Refused
from core.models import Account, Entry
from members import funds
from members.services import proposals
from tests.recovery.support import use
from tests.support.cast import FILES, euros, millions
from tests.waterfall import support
from tests.waterfall.support import assert_ledger_agrees, charges, correct, deep_default, outstanding, pay, recover
from waterfall import services
from waterfall.calc import CALCULATIONS
from waterfall.models import Allocation, Statement
from waterfall.services import adjusting, waiving


def test_a_recovery_is_repaid_in_reverse_order_and_the_first_version_stays(cast):
    case = deep_default(cast)
    first = case.allocations.get().output
    pay(cast, case, "Birch", "assessment", millions(12))
    pay(cast, case, "Elm", "replenishment", millions(10))
    recover(cast, case, millions(29))
    # Both assessments go back, then a tenth of the 90m of standard contributions.
    assert charges(case) == {"Alder": millions(45), "Birch": millions(37), "Cedar": millions(4), "Elm": millions(9)}
    assert outstanding(case) == {
        ("Alder", "replenishment"): millions(45),
        ("Birch", "assessment"): millions(-12),
        ("Birch", "replenishment"): millions(37),
        ("Cedar", "replenishment"): millions(4),
        ("Elm", "repayment"): millions(-1),
    }
    assert funds.contributions(cast.book)["Elm", "FX/EURUSD"] == millions(10)
    assert case.allocations.get(number=1).output == first
    assert [CALCULATIONS["waterfall"](each.input) == each.output for each in case.allocations.all()] == [True, True]
    assert_ledger_agrees(cast.book)


def test_a_correction_in_yen_needs_a_rate_and_moves_only_the_difference(cast):
    case = deep_default(cast)
    with pytest.raises(Refused, match="no rate for JPY"):
        correct(cast, case, 500_000_001, "JPY")
    assert (case.allocations.count(), case.rates.count()) == (1, 0)
    correct(cast, case, 500_000_001, "JPY", rate=Decimal("0.0061"))
    # 3,050,000.0061 rounds to the cent, and falls on Birch's juniorised assessment, which has 8m left.
    assert outstanding(case)["Birch", "assessment"] == euros("15050000.01")
    assert case.allocations.latest().basis["claim"][-1]["original"] == "500000001"
    assert_ledger_agrees(cast.book)


def test_a_lower_loss_brings_back_the_penalty_that_the_contribution_had_offset(cast):
    case = deep_default(cast)
    correct(cast, case, millions(-123))
    # 37m leaves 1m for the non-bidder, which takes 1m off its penalty of 2m.
    assert outstanding(case) == {("Cedar", "replenishment"): millions(1), ("Cedar", "penalty"): millions(1)}
    pay(cast, case, "Cedar", "penalty", millions(1))
    assert funds.resources(cast.book)["skin"] == millions(1)
    assert_ledger_agrees(cast.book)


def test_a_bad_adjustment_is_named_and_saves_nothing(cast):
    case = deep_default(cast)
    for attempt, cause in (
        (lambda: recover(cast, case, 0), "above zero"),
        (lambda: recover(cast, case, 1, from_claims=True), "EUR 0.00 of paid residual claims"),
        (lambda: correct(cast, case, 0), "change nothing"),
        (lambda: correct(cast, case, 1, segment="IRS/XXX"), "IRS/XXX"),
        (lambda: correct(cast, case, 10**16 - 1), "too large"),
    ):
        with pytest.raises(Refused, match=cause):
            attempt()
    officer, path = cast.browser(cast.officer), f"/cases/{case.pk}/allocation/"
    form = {"segment": "IRS/EUR", "currency": "JPY", "amount": "1000.50", "rate": "0.006", "reason": "Typed once"}
    refused = officer.post(f"{path}correct/", form)
    assert (refused.status_code, list(refused.context["form"].errors)) == (400, ["amount"])
    assert "Typed once" in refused.text
    officer.post(f"{path}correct/", form | {"amount": "1000"})
    assert officer.get(f"{path}?version=proposed").context["differences"].total[-1].minor == euros(6)
    assert (case.allocations.count(), case.rates.count()) == (1, 0)


def test_the_database_refuses_a_change_to_a_final_version_and_a_lopsided_entry(cast):
    deep_default(cast)
    one, other = Account.objects.all()[:2]
    for attempt in (
        lambda: Allocation.objects.update(output={}),
        lambda: Statement.objects.update(content={}),
        lambda: Entry.objects.create(source=one, amount=1),
        lambda: Entry.objects.create(source=one, target=one, amount=1),
        lambda: Entry.objects.create(source=one, target=other, amount=-1),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            attempt()


def test_a_segment_that_nobody_could_bid_for_spares_the_members_until_that_is_overruled(cast):
    case, equity = support.three_segments(cast)
    use(cast, case.portfolios.get(segment=equity), "tear-up", support.POSITIONS)
    cast.staff.finalise(case)
    # Of its 12m the defaulter's 26m meets 15/160. It has no survivors' margin, so the skin is spent elsewhere.
    met = case.allocations.get().output["segments"][equity]
    assert (met["remaining_funds"], met["standard"]) == ("9562500.00", "0.00")
    waiving.waive(actor=cast.officer, case=case, segment=equity, kind="bar", reason="The market was closed.")
    correct(cast, case, 0)
    assert charges(case) == {"Alder": millions(55), "Birch": millions(57), "Cedar": millions(12), "Elm": millions(10)}
    assert funds.resources(cast.book)["remaining_funds"] == millions(50)
    assert_ledger_agrees(cast.book)


def test_for_bonds_nobody_can_overrule_the_bar(cast):
    bonds = support.Group.objects.filter(kind="bonds").first().code
    portfolio = f"trade,group,product,side,quantity\nB-1,{bonds},Index future,Buy,1000\n".encode()
    valuations = {bonds: support.Valuation("EUR", 0, millions(1))}
    case = cast.staff.declare(
        cast.firms["Dogwood"], reason="Late", collateral=0, portfolio=portfolio, valuations=valuations
    )
    use(cast, case.portfolios.get(), "tear-up", support.POSITIONS)
    with pytest.raises(Conflict, match="nobody can overrule"):
        waiving.waive(actor=cast.officer, case=case, segment=bonds, kind="bar", reason="Urgent")


def test_a_segment_without_contributions_is_named_before_it_takes_the_members_money(cast):
    cast.staff.load({"activity": b"member,group,bucket,trades,margin,notional\nAlder,IRS,GBP,40,100,100\n"})
    case = support.another_default(cast, "Dogwood", loss=68, segment="IRS,GBP")
    with pytest.raises(Conflict, match="contribution in IRS/GBP"):
        services.propose_final(actor=cast.officer, case=case)
    assert "confirm that IRS/GBP has none" in cast.browser(cast.officer).get(f"/cases/{case.pk}/allocation/").text
    waiving.waive(actor=cast.officer, case=case, segment="IRS/GBP", kind="unfunded", reason="It is a new product.")
    cast.staff.finalise(case)
    assert charges(case)["Alder"] == millions(25)  # 52m from the pool of 104m


def test_a_recovery_above_all_that_others_bore_is_queried(cast):
    case = deep_default(cast)
    for amount, queried in ((millions(29), False), (millions(2900), True)):
        proposal = adjusting.propose_recovery(actor=cast.officer, case=case, amount=amount, reason="Dividend")
        assert ("Check" in dict(proposal.shown["facts"])) == queried
        proposals.decline(actor=cast.officer, proposal=proposal, reason="")


def test_a_file_from_before_the_default_says_what_it_would_undo(cast):
    deep_default(cast)
    officer, old = cast.browser(cast.officer), FILES["contributions"] + b"Elm,FX,EURO,1\n"
    page = officer.post("/import/contributions/", {"file": io.BytesIO(old)}, follow=True)
    settled, defaulter, segment = page.context["reading"].warnings
    assert settled.startswith("This counts EUR 104,000,000.00 of replenishment as paid")  # 50m + 40m + 4m + 10m
    assert (defaulter.endswith("in default: Dogwood."), "FX/EURO" in segment, settled in page.text) == (True,) * 3
