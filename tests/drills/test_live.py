"""Drills that people play in."""

import io
from datetime import timedelta

from playwright.sync_api import expect
from pypdf import PdfReader

from auctions.models import Auction
from auctions.rules.auction import Format
from auctions.services import drafting
from collateral.services import period, transfers
from core import notices
from core.listing import bare
from desk import parts
from drills import library, report
from drills.models import Drill
from drills.services import script, steps
from drills.staff import Staff
from members import funds
from members.models import Role
from tests.dmc.support import World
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
    assert copied["Thornfield Brothers (invented)", "IRS/EUR"] == millions(50)  # as the largest member's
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
    alone = Staff(drill.book, cast.officer, cast.officer)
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


def test_a_drill_that_is_ended_early_asks_nothing_more_of_anyone(cast):
    manager = cast.person("manager", "Alder", Role.MANAGER)
    drill = start(cast, scenario="porting", staff="four_eyes", everyone="people")
    ends_at = cast.clock.now + timedelta(hours=1)
    porting = period.announce(actor=cast.officer, case=drill.book.cases.get(), insolvency=False, ends_at=ends_at)
    transfers.offer_to_backups(actor=cast.officer, porting=porting, request="Mail")
    assert parts.todos(manager)
    assert cast.browser(cast.officer).post(f"{drill.address}end/").status_code == 302
    assert [todo for each in (cast.officer, cast.approver, manager) for todo in parts.todos(each) if todo.book] == []
    assert "Saltmarsh" not in cast.browser(cast.officer).get("/").text


def test_ending_a_drill_accepts_a_closed_auction_and_calls_off_the_committee(cast):
    world = World(cast)
    world.sitting("Alder", "Birch")
    drill = start(cast, staff="alone")
    case, alone = drill.book.cases.get(), Staff(drill.book, cast.officer, cast.officer)
    world.convene(case)
    alone.publish(alone.draft(case, "IRS/EUR", expires_at=cast.clock.now + timedelta(minutes=2), departure="No time."))
    let_the_window_pass(cast)
    cast.browser(cast.officer).post(f"{drill.address}end/")
    assert (case.auctions.get().state, case.meetings.get().state) == ("accepted", "cancelled")


def test_a_simulated_member_accepts_the_client_that_an_officer_offers(cast):
    case = start(cast, scenario="porting", staff="alone").book.cases.get()
    ends_at = cast.clock.now + timedelta(hours=1)
    porting = period.announce(actor=cast.officer, case=case, insolvency=False, ends_at=ends_at)
    transfers.offer_to_backups(actor=cast.officer, porting=porting, request="Mail")
    script.advance_all()
    assert porting.pool.clients.get(state="ported").key == "Jay Insurance"


def test_an_officer_who_follows_the_script_meets_unsold_units_and_gets_the_files(cast):
    drill = start(cast, scenario="equity", staff="alone")
    officer, alone = cast.browser(cast.officer), Staff(drill.book, cast.officer, cast.officer)
    assert (
        "Auction EQUITY in 100 units, with a maximum spread of EUR 400,000.00. Expect too few bids."
        in officer.get(drill.address).text
    )
    hedge = officer.get(f"{drill.address}?step=1")
    assert ("DRILL - hedge.csv" in hedge["Content-Disposition"], "Short,1000000,EUR" in hedge.text) == (True, True)
    assert officer.get(f"{drill.address}?step=2").status_code == 404
    times = dict.fromkeys(("expires_at", "accepts_at", "settles_at"), cast.clock.now + timedelta(minutes=2))
    draft = drafting.Draft(format=Format.TWO_WAY, units=100, max_spread=millions(1), **times)
    portfolio = drill.book.cases.get().portfolios.get()
    auction = alone.publish(drafting.create(actor=cast.officer, portfolio=portfolio, draft=draft))
    let_the_window_pass(cast)
    assert alone.accept(auction).results.latest().output["unsold"] > 0


def test_a_bidder_is_told_what_a_unit_is_worth_but_not_how_the_drill_will_go(cast):
    drill, alder = start(cast, everyone="people"), cast.browser(cast.alder)
    guide = "values a unit today at EUR -211,000,000.00"  # -35m, less 1.6 margins of 110m
    assert guide in alder.get(drill.address).text
    assert guide in alder.get(f"/auctions/{drill.auction_id}/").text
    assert (
        "reaches the default fund"
        not in PdfReader(io.BytesIO(alder.get(f"{drill.address}?pdf").content)).pages[0].extract_text()
    )
    assert alder.get(f"{drill.address}?step=1").status_code in (403, 404)


def test_a_bidder_practises_only_in_groups_that_they_may_bid_in(cast):
    bonds = cast.browser(cast.person("bonds", "Alder", Role.BIDDER, bidding_groups=["BONDS"]))
    assert [name for name, _ in bonds.get("/drills/practise/").context["form"].fields["scenario"].choices] == ["bonds"]
    assert bonds.post("/drills/practise/", {"scenario": "swaps"}).status_code == 400


def test_open_follow_ups_are_listed_for_staff_and_for_their_own_firm_alone(cast):
    drill, officer = start(cast, staff="alone", everyone="people"), cast.browser(cast.officer)
    add, today = f"{drill.address}follow-ups/add/", cast.clock.now.date()
    assert officer.post(add, {"action": "Too late.", "due": today - timedelta(days=1)}).status_code == 400
    officer.post(add, {"action": "Buy a second phone."})
    officer.post(add, {"action": "Name a deputy.", "due": today, "firm": cast.firms["Alder"].pk})
    cast.clock.advance(days=1)

    def listed(person):
        return [(row[0], bare(row[3])) for row in report.open_follow_ups(person).rows]

    assert listed(cast.officer) == [("Name a deputy.", "Overdue"), ("Buy a second phone.", "To do")]
    assert (listed(cast.alder), listed(cast.birch)) == ([("Name a deputy.", "Overdue")], [])


def test_staff_take_over_with_the_last_result_accepted_when_auctions_do_not_sell(cast, monkeypatch):
    monkeypatch.setattr(steps, "ROUNDS", 1)
    start(cast, scenario="today", segment="IRS/EUR", everyone="people")
    let_the_window_pass(cast)
    drill = Drill.objects.get()
    assert (Auction.objects.get().state, drill.book.autopilot, drill.ended_at) == ("accepted", False, None)
    assert "have not sold all of IRS/EUR" in cast.browser(cast.officer).get(drill.address).text


def test_a_scenario_of_ones_own_with_an_unknown_group_starts_nothing(cast):
    file = io.BytesIO(library.ready("equity").replace("EQUITY", "GOLD").encode())
    answer = cast.browser(cast.officer).post("/drills/start/", START | {"scenario": "file", "file": file})
    assert (answer.status_code, "there is no group GOLD" in answer.text) == (400, True)
    assert not Drill.objects.exists()
