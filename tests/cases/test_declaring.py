import io

import pytest
from django.test import Client

from cases import claim, portfolio_file
from cases.models import Case
from cases.services import losses
from cases.services.declaring import Valuation
from core.errors import Conflict, Refused
from core.models import AuditEntry, Book, Proposal
from core.tables import Options
from drills.staff import Staff
from tests.support.cast import FILES, PASSWORD, PORTFOLIO, millions

DOLLARS = b"trade,group,bucket,notional\nSW-1,IRS,USD,5000000\n"


def declaration(cast, portfolio, **fields):
    officer = cast.browser(cast.officer)
    address = officer.post("/cases/declare/", {"file": io.BytesIO(portfolio)}).url
    given = {"defaulter": cast.firms["Dogwood"].pk, "collateral": "0", "reason": "Insolvent"}
    return officer.post(address, given | {"currency-0": "USD", "value-0": "-1000", "margin-0": "50"} | fields)


def test_the_defaulters_people_lose_their_logins_and_tokens_at_once(cast):
    page, api = cast.browser(cast.dogwood), cast.api(cast.dogwood)
    assert page.get("/").status_code == api.get("/api/v1/auctions/").status_code == 200
    assert cast.case.defaulter == cast.dogwood.firm
    assert (page.get("/").status_code, api.get("/api/v1/auctions/").status_code) == (302, 401)
    assert not Client().login(username="dogwood", password=PASSWORD)


def test_a_case_keeps_the_activity_that_it_opened_with(cast):
    assert cast.case.figures.get(firm__key="Cedar").trades == 5
    cast.staff.load({"activity": FILES["activity"].replace(b"Cedar,IRS,EUR,5,", b"Cedar,IRS,EUR,0,")})
    assert cast.draft().participants.get(firm__key="Cedar").mandatory


def test_a_segment_in_another_currency_needs_a_rate_and_is_converted_at_it(cast):
    refused = declaration(cast, DOLLARS)
    assert (refused.status_code, "number of EUR for one USD" in refused.text) == (400, True)
    declaration(cast, DOLLARS, **{"rate-0": "0,92"})
    assert not Case.objects.exists()
    cast.staff.approve(Proposal.objects.get())
    assert Case.objects.get().loss_lines.get().amount == -920_00


def test_a_portfolio_with_faults_is_refused_by_row(cast):
    answer = declaration(cast, DOLLARS + b"SW-1,IRS,USD,1\nSW-3,GOLD,,1\n")
    assert "There is no group GOLD" in answer.text
    assert [row[0] for row in answer.context["faults"].rows] == [3, 4]
    assert not Proposal.objects.exists()


def test_an_unsold_portfolio_is_no_loss_yet_but_a_cost_is(cast):
    losses.enter(actor=cast.officer, case=cast.case, segment="IRS/EUR", kind="cost", description="Fees", amount=700)
    assert claim.by_segment(claim.items(cast.case)) == {"IRS/EUR": 700}
    with pytest.raises(Refused, match="above zero"):
        losses.enter(actor=cast.officer, case=cast.case, segment="IRS/EUR", kind="cost", description="", amount=-1)


def test_a_firm_cannot_default_twice(cast):
    with pytest.raises(Conflict, match="already in default"):
        cast.staff.declare(cast.case.defaulter, reason="Again", collateral=0, portfolio=PORTFOLIO, valuations={})


def test_a_drill_runs_the_same_services_and_locks_nobody_out(cast):
    drill = Staff(
        Book.objects.create(name="Spring", currency="EUR", is_drill=True, four_eyes=False), cast.officer, None
    )
    drill.load(FILES)
    worth = {"IRS/EUR": Valuation("EUR", 0, millions(1))}
    case = drill.declare(cast.firms["Dogwood"], reason="Drill", collateral=0, portfolio=PORTFOLIO, valuations=worth)
    auction = drill.publish(drill.draft(case, "IRS/EUR", expires_at=cast.clock.now.replace(hour=12)))
    assert cast.browser(cast.dogwood).get("/").status_code == 200
    assert cast.browser(cast.dogwood).get(f"/auctions/{auction.pk}/").status_code == 404
    assert "DRILL. No real default" in cast.browser(cast.alder).get(f"/auctions/{auction.pk}/").text
    assert cast.alder.notices.get().subject.startswith("DRILL")


def test_a_default_declared_from_a_drills_address_stays_in_that_book(cast):
    book = Book.objects.create(name="Spring", currency="EUR", is_drill=True, four_eyes=False)
    Staff(book, cast.officer, None).load(FILES)
    officer, dogwood = cast.browser(cast.officer), cast.firms["Dogwood"].pk
    assert officer.get("/cases/declare/?book=nonsense").status_code == 404
    address = officer.post(f"/cases/declare/?book={book.pk}&reason=Late", {"file": io.BytesIO(PORTFOLIO)}).url
    assert all(text in officer.get(address).text for text in ("DRILL. No real default", "Late</textarea>"))
    given = {"defaulter": dogwood, "collateral": "0", "reason": "Late", "currency-0": "EUR"}
    officer.post(address, given | {"value-0": "0", "margin-0": "50"})
    assert Case.objects.get().book == book


def test_a_member_without_a_portfolio_can_default_on_what_it_owes(cast):
    officer = cast.browser(cast.officer)
    assert officer.get("/cases/declare/without-trades/?defaulter=nonsense").status_code == 200
    given = {"defaulter": cast.firms["Elm"].pk, "collateral": "0", "reason": "It did not pay its assessment."}
    officer.post("/cases/declare/without-trades/", given)
    cast.staff.approve(Proposal.objects.get())
    case = Case.objects.get()
    line = {"segment": "FX/EURUSD", "kind": "unpaid", "description": "Assessment", "amount": "3000000"}
    assert "no trades of its own" in officer.post(f"/cases/{case.pk}/loss/add/", line, follow=True).text
    cast.staff.finalise(case)
    assert case.allocations.get().output["segments"]["FX/EURUSD"]["defaulter_contribution"] == "3000000.00"


def test_the_log_names_each_person_who_looked_at_a_portfolio_once(cast):
    address = f"/portfolios/{cast.case.portfolios.get().pk}/"
    for person in (cast.officer, cast.auditor, cast.officer, cast.alder):
        cast.browser(person).get(address)
    seen = AuditEntry.objects.filter(chain=cast.case.chain, action="portfolio.seen").order_by("number")
    assert [entry.actor for entry in seen] == ["officer", "auditor"]


def test_the_approver_sees_a_margin_at_the_rate_that_was_typed(cast):
    declaration(cast, DOLLARS, **{"rate-0": "92"})
    assert dict(Proposal.objects.get().shown["facts"])["IRS/USD"] == (
        "1 trade, worth USD -1,000.00 at the last settlement, with margin USD 50.00 (EUR 4,600.00)"
    )


def test_officer_and_approver_are_warned_of_a_segment_in_which_nobody_must_bid(cast):
    no_bucket = b"trade,group,currency,notional\nSW-1,IRS,EUR,5000000\n"
    warning = "No member has activity in IRS, so nobody would have to bid for it. Activity is in IRS/EUR"
    assert warning in declaration(cast, no_bucket).text
    declaration(cast, no_bucket, **{"currency-0": "EUR"})
    assert dict(Proposal.objects.get().shown["facts"])["Check"].startswith(warning)
    assert "No member has activity" not in declaration(cast, PORTFOLIO).text


def test_a_segment_may_be_written_in_one_cell_and_is_never_doubled(cast):
    def read(data):
        return portfolio_file.read(data, currency="EUR", options=Options())

    assert list(read(b"trade,segment,notional\n1,irs/eur,5\n2,FX/EUR/USD,5\n").segments) == ["FX/EURUSD", "IRS/EUR"]
    both = read(b"trade,group,bucket,notional\n1,IRS/EUR,eur,5\n2,IRS/EUR,USD,5\n")
    assert (list(both.segments), [fault.row for fault in both.faults]) == (["IRS/EUR"], [3])
