"""What one default leaves for the next, and what members pay in between."""

import random
from contextlib import suppress

import pytest

from core import approvals
from core.errors import Conflict, Refused
from members import funds
from tests.support import races
from tests.support.cast import millions
from tests.waterfall.support import (
    another_default,
    assert_ledger_agrees,
    charges,
    correct,
    deep_default,
    outstanding,
    pay,
    recover,
)
from waterfall import drafts, services, standing
from waterfall.models import Allocation
from waterfall.services import payments


def position(cast, key):
    found = next(each for each in standing.positions(cast.book) if each.member == key)
    return [value / millions(1) for value in (found.required, found.held, found.to_replenish, found.assessable)]


def load_birch(cast, amount):
    cast.staff.load({"contributions": f"member,group,bucket,amount\nBirch,IRS,EUR,{amount}000000\n".encode()})


def test_a_second_default_finds_the_fund_spent_and_shares_the_cap_with_the_first(cast):
    deep_default(cast)
    second = another_default(cast, "Cedar", loss=500, birch=-500)
    cast.staff.finalise(second)
    # Twice the required 50m, 40m and 10m, less the 12m that Birch was assessed already.
    assert charges(second) == {"Alder": millions(100), "Birch": millions(68), "Elm": millions(20)}
    assert second.allocations.get().output["layers"]["uncovered"] == "262000000.00"
    assert_ledger_agrees(cast.book)


def test_an_import_replenishes_before_it_raises_the_requirement_and_the_cap_waits_for_the_next_period(cast):
    deep_default(cast)
    assert position(cast, "Birch") == [40, 0, 40, 68]
    load_birch(cast, 15)
    assert position(cast, "Birch") == [40, 15, 25, 68]
    load_birch(cast, 45)
    assert position(cast, "Birch") == [45, 45, 0, 68]
    cast.clock.advance(days=31)  # 2 March and 20 business days, with Easter, end on 1 April
    assert position(cast, "Birch") == [45, 45, 0, 90]


def test_a_correction_cannot_spend_what_a_later_default_has_used(cast):
    cast.play()
    cast.staff.finalise(cast.case)
    cast.staff.finalise(another_default(cast, "Cedar", loss=90, birch=-90))
    correct(cast, cast.case, millions(18))
    # The 90m that the first case left is gone, and Cedar, in default, is not assessed.
    assert sum(charges(cast.case, "contribution_used").values()) == millions(14)
    assert charges(cast.case, "assessment") == {"Alder": 0, "Birch": millions(18), "Cedar": 0, "Elm": 0}
    assert_ledger_agrees(cast.book)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("locks", [True, False])
def test_two_cases_made_final_at_once_cannot_spend_the_same_euro(cast, monkeypatch, locks):
    cast.play()
    cases = [cast.case, another_default(cast, "Cedar", loss=30, birch=-30)]
    proposals = [services.propose_final(actor=cast.officer, case=case) for case in cases]
    races.meeting_after(monkeypatch, drafts, "draft")
    if not locks:
        races.switch_off_locks(monkeypatch, approvals)
        monkeypatch.setattr("cases.services.losses.lock", lambda row: row)
    found = races.together(*(lambda each=each: cast.staff.approve(each) for each in proposals))
    if locks:
        assert sorted(getattr(each, "code", "done") for each in found) == ["done", "void"]
        assert_ledger_agrees(cast.book)
    else:
        assert (Allocation.objects.count(), funds.resources(cast.book)["skin"]) == (2, millions(-10))


def test_a_payment_is_recorded_once_up_to_what_is_owed_and_can_be_reversed(cast):
    case = deep_default(cast)
    part = pay(cast, case, "Birch", "replenishment", millions(15))
    assert position(cast, "Birch") == [40, 15, 25, 68]
    with pytest.raises(Conflict, match="already recorded"):
        pay(cast, case, "Birch", "replenishment", millions(15))
    with pytest.raises(Refused, match=r"Birch owes EUR 25,000,000\.00"):
        pay(cast, case, "Birch", "replenishment", millions(26), "T2-2")
    payments.reverse_payment(actor=cast.officer, payment=part, reason="It was Alder that paid.")
    assert position(cast, "Birch") == [40, 0, 40, 68]
    assert "Alder" not in cast.browser(cast.birch).get(f"/charges/{case.allocations.get().pk}/").text
    with pytest.raises(Conflict, match="already reversed"):
        payments.reverse_payment(actor=cast.officer, payment=part, reason="Again")


def test_a_member_that_does_not_pay_can_be_put_in_default_and_its_case_meets_the_assessment(cast):
    case, officer = deep_default(cast), cast.browser(cast.officer)
    page = f"/cases/{case.pk}/payments/"
    assert "Declare in default" not in officer.get(page).text
    assert "Assessment: EUR 8,000,000.00" in cast.browser(cast.cedar).get("/").text
    cast.clock.advance(days=2)
    assert f"defaulter={cast.firms['Cedar'].pk}" in cast.browser(cast.officer).get(page).text
    own = another_default(cast, "Cedar", loss=1, birch=-1)
    assert cast.browser(cast.officer).post(f"{page}{cast.firms['Cedar'].pk}/carry/").status_code == 302
    assert ("Cedar", "assessment") not in outstanding(case)
    assert drafts.draft(own).allocation.loss == millions(9)


@pytest.mark.parametrize("seed", range(2))
def test_the_ledger_balances_and_nobody_passes_the_cap_whatever_happens(cast, seed):
    chance, cases = random.Random(seed), [deep_default(cast)]
    for step in range(14):
        case = chance.choice(cases)
        if step == 4:
            cases.append(another_default(cast, "Cedar", loss=chance.randint(20, 150), birch=-200))
            cast.staff.finalise(cases[-1])
        elif step % 3 == 0:
            correct(cast, case, chance.randint(millions(-60), millions(120)))
        elif step % 3 == 1:
            recover(cast, case, chance.randint(1, millions(60)))
        elif owed := outstanding(case):
            (key, kind), amount = chance.choice(sorted(owed.items()))
            with suppress(Conflict):  # a defaulter does not replenish
                pay(cast, case, key, kind, amount // chance.randint(1, 2), f"T2-{step}")
        assert_ledger_agrees(cast.book)
        for key, required in (("Alder", 50), ("Birch", 40), ("Elm", 10)):
            assert sum(charges(each, "assessment")[key] for each in cases) <= 2 * millions(required)
            assert position(cast, key)[0] == required
