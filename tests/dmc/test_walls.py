from datetime import timedelta

import pytest

from core.errors import Conflict, Forbidden
from core.models import Book, Chain
from dmc import offices, walls
from dmc.models import Attendance, Seat, Side
from dmc.services import attending, leaving
from drills.staff import Staff
from tests.dmc.support import AGENDA, HEDGES, MORE
from tests.support.cast import millions
from tests.support.races import together

SECRETS = ("Dogwood", AGENDA, HEDGES)


def test_papers_reach_only_those_present_in_the_open_meeting(world, cast):
    world.sitting("Alder", "Birch")
    room, portfolio = world.meeting.url, cast.case.portfolios.get()
    trades = f"{room}portfolios/{portfolio.pk}/"
    member, deputy = (cast.browser(world.who(name)) for name in ("birch_member", "birch_deputy"))

    def shown(client):
        text = "".join(client.get(url).text for url in ("/", "/committees/", "/notices/", room, f"{room}minutes/"))
        return [secret for secret in SECRETS if secret in text], client.get(trades).status_code

    world.arrive("birch_member")
    assert shown(member) == ([], 404)
    world.open("alder_member")
    assert shown(member) == (list(SECRETS), 200)
    assert "text/html" in member.get(f"{trades}?download=portfolio.csv")["Content-Type"]
    assert shown(deputy) == ([], 404)
    for colleague in (cast.birch, world.who("birch_manager")):
        assert shown(cast.browser(colleague)) == ([], 404)
        assert cast.browser(colleague).get(room).status_code == 404
        assert cast.api(colleague).get(f"/api/v1/meetings/{world.meeting.pk}/").status_code == 404
    attending.close(actor=cast.officer, meeting=world.meeting)
    assert member.get(trades).status_code == 404


def test_nobody_both_sees_the_papers_and_bids_in_either_order(world, cast):
    cast.auction = cast.staff.publish(cast.draft(expires_at=cast.clock.now + timedelta(hours=3)))
    world.sitting("Alder", "Birch", "Cedar")
    world.arrive("birch_member")
    cast.bid(world.who("birch_member"), millions(-61))
    cast.bid(world.who("cedar_member"), millions(-62))
    world.open("alder_member")
    assert Attendance.objects.get(person__username="birch_member").status == "excused"
    with pytest.raises(Conflict, match="has bid in the case"):
        world.arrive("cedar_member")
    world.arrive("birch_deputy")
    before = Chain.objects.get(name=cast.auction.chain)
    with pytest.raises(Forbidden, match="committee's papers"):
        cast.bid(world.who("alder_member"), millions(-63))
    after = Chain.objects.get(name=cast.auction.chain)
    assert (cast.auction.bids.count(), after.entries.count(), after.head) == (2, before.length, before.head)
    assert cast.bid(cast.alder, millions(-63))
    assert {each.person.username for each in Side.objects.filter(sees_papers=True)} == {"alder_member", "birch_deputy"}


def test_a_race_between_bidding_and_sitting_has_one_winner(transactional_db, cast):
    case = cast.case
    refusal, reads = together(
        lambda: walls.admit_bidder(cast.alder, case), lambda: walls.admit_reader(cast.alder, case)
    )
    assert isinstance(refusal, Forbidden) == reads == walls.sees_papers(cast.alder, case)


def test_a_real_default_ends_a_seat_at_once_and_a_drills_ends_none(world, cast):
    term = world.sitting("Alder", "Birch", "Cedar")
    drill = Staff(Book.objects.create(name="Drill", currency="EUR", is_drill=True), cast.officer, cast.approver)
    drill.load({"activity": MORE["activity"]})
    rehearsal = world.convene(world.declare("Alder", drill))
    assert any(text.startswith("DRILL - Invitation") for text in world.told("alder_member"))
    cast.clock.advance(hours=2)
    attending.open_meeting(actor=world.who("alder_member"), meeting=rehearsal)
    attending.close(actor=cast.officer, meeting=rehearsal)
    with pytest.raises(Conflict, match="No real meeting"):
        leaving.remove(actor=cast.officer, nomination=world.named("cedar_member"), ground="absence", reason="Away.")
    assert offices.serving(term).count() == 6
    assert not walls.sees_papers(world.who("alder_member"), cast.case)

    world.declare("Alder")
    assert {seat.firm.key for seat in Seat.objects.held()} == {"Birch", "Cedar"}
    assert offices.holders(term)["chair"] is None
    assert world.propose(term).joining == {"Fir": "appointed"}
    world.open("birch_member")
    assert not world.meeting.attendance.filter(person__firm__key="Alder").exists()


def test_firms_see_which_firms_sit_and_only_staff_see_the_people(world, cast):
    term = world.sitting("Alder", "Birch")
    rival, own = cast.browser(world.who("cedar_manager")), cast.browser(world.who("alder_manager"))
    assert "Alder, Birch" in rival.get("/committees/").text
    for url in ("/committees/", term.committee.url, term.url):
        assert not any(word in rival.get(url).text for word in ("_Member", "_Deputy", "9,000,000,000", "by volume"))
    seat, cv = world.seat("Alder").url, f"/committees/nominations/{world.named('alder_member').pk}/cv/"
    assert [own.get(url).status_code for url in (seat, cv, "/committees/people/")] == [200, 200, 404]
    assert [rival.get(url).status_code for url in (seat, cv, f"{seat}nominate/")] == [404] * 3
    assert cast.browser(cast.alder).get(seat).status_code == 404
    assert "Birch_Deputy" in cast.browser(cast.auditor).get("/committees/people/").text
    assert cast.browser(cast.auditor).post(f"{seat}confirm/").status_code == 403


def test_someone_who_has_seen_the_papers_sees_no_bid_not_even_their_own_firms(world, cast):
    world.sitting("Alder", "Birch")
    world.open("alder_member")
    bid, chair = cast.bid(cast.alder, 12_345_678_00), world.who("alder_member")
    page = f"/auctions/{cast.auction.pk}/"
    assert "12,345,678" in cast.browser(cast.alder).get(page).text
    for url in (page, f"{page}bids/{bid.pk}/", world.meeting.url):
        assert "12,345,678" not in cast.browser(chair).get(url).text
    assert "12345678" not in cast.api(chair).get(f"/api/v1{page}bids/").text
