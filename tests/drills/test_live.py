"""Drills that people play in."""

import io
from datetime import timedelta

from playwright.sync_api import expect

from auctions.models import Auction
from core import notices
from drills import library
from drills.models import Drill
from drills.services import script
from members import funds
from tests.support.browser import press
from tests.support.cast import millions

START = {"scenario": "swaps", "staff": "autopilot", "everyone": "simulated", "minutes": 3, "seed": 1}


def start(cast, **changes):
    answer = cast.browser(cast.officer).post("/drills/start/", START | changes)
    assert answer.status_code == 302, answer.context["form"].errors
    return Drill.objects.get()


def let_the_window_pass(cast):
    """As the worker would prompt it: just before the expiry, and after."""
    cast.clock.now = Auction.objects.get(state="open").expires_at
    script.advance_all()
    cast.clock.advance(seconds=10)
    script.advance_all()


def test_one_person_bids_against_simulated_rivals_and_reads_their_scorecard(live, cast, browse):
    page = browse(live, "alder")
    press(page, "Drills")
    press(page, "Practise now")
    page.look("drill-practise")
    press(page, "Start now")
    page.look("drill-scorecard-running")
    press(page, "Read terms and bid")
    expect(page.get_by_text("DRILL. No real default has happened")).to_be_visible()
    page.get_by_label("Your price").fill("-200,000,000")  # above any rival's, who expect the market to have fallen
    press(page, "Review bid")
    page.get_by_role("button", name="Place irrevocable bid").click()
    expect(page.get_by_text("Your bid is placed")).to_be_visible()
    page.goto(Drill.objects.get().address)
    let_the_window_pass(cast)
    let_the_window_pass(cast)
    expect(page.locator("#table-auctions tr", has_text="IRS/EUR")).to_contain_text("Winner")
    expect(page.locator("#table-auctions tr", has_text="IRS/USD")).to_contain_text("Non-bidder")
    expect(page.locator("#table-charges")).to_contain_text("EUR")
    assert "(invented)" not in page.content()
    page.look("drill-scorecard")


def test_a_drill_on_todays_figures_copies_them_and_tells_only_those_who_play(cast, mailoutbox):
    held = funds.contributions(cast.book)
    drill = start(cast, scenario="today", segment="IRS/EUR", **{cast.firms["Birch"].pk.hex: "people"})
    copied = funds.contributions(drill.book)
    assert (copied["Birch", "IRS/EUR"], copied["Alder (simulated)", "IRS/EUR"]) == (millions(40), millions(50))
    let_the_window_pass(cast)
    notices.mail_due()
    assert {(mail.to[0], mail.subject[:5]) for mail in mailoutbox} == {("birch@firm.example", "DRILL")}
    assert cast.browser(cast.alder).get(drill.address).status_code == 404
    assert funds.contributions(cast.book) == held != funds.contributions(drill.book)

    birch = cast.browser(cast.birch)
    assert "Find out why the minimum was missed" in birch.get(drill.address).text
    assert birch.get("/drills/").context["record"].rows[0][:4] == ("Birch", 1, 1, 0)
    for query in ("?pdf", "?download=auctions.csv"):
        assert 'filename="DRILL' in birch.get(drill.address + query)["Content-Disposition"]


def test_an_officer_rehearses_alone_while_simulated_bidders_answer(cast):
    drill = start(cast, staff="alone")
    case, officer = drill.book.cases.get(), cast.browser(cast.officer)
    assert "Set up auction" in officer.get(drill.address).text
    assert [track.step for track in officer.get(f"/cases/{case.pk}/").context["tracks"]] == ["Analysis"] * 2
    alone = type(cast.staff)(drill.book, cast.officer, None)
    cast.clock.advance(days=8)  # past the five business days that swaps have
    for segment in ("IRS/EUR", "IRS/USD"):
        auction = alone.publish(alone.draft(case, segment, expires_at=cast.clock.now + timedelta(minutes=2)))
        let_the_window_pass(cast)
        assert alone.accept(auction).bids.count() >= 8
    alone.finalise(case)
    script.advance_all()
    follow_up = drill.follow_ups.first()
    assert "IRS/EUR was not closed out within its holding period" in follow_up.action
    officer.post(f"{drill.address}follow-ups/{follow_up.pk}/")
    assert drill.follow_ups.first().done_at


def test_ending_a_drill_cancels_its_auction(cast):
    drill = start(cast, everyone="people")
    assert cast.browser(cast.alder).post(f"{drill.address}end/").status_code == 403
    cast.browser(cast.officer).post(f"{drill.address}end/")
    cast.clock.advance(hours=1)
    script.advance_all()
    assert (Auction.objects.get().state, Drill.objects.get().ended_at is not None) == ("cancelled", True)


def test_a_scenario_of_ones_own_with_an_unknown_group_starts_nothing(cast):
    file = io.BytesIO(library.ready("equity").replace("EQUITY", "GOLD").encode())
    answer = cast.browser(cast.officer).post("/drills/start/", START | {"scenario": "file", "file": file})
    assert (answer.status_code, "there is no group GOLD" in answer.text) == (400, True)
    assert not Drill.objects.exists()
