from datetime import timedelta

import pytest

from auctions import grades, selectors
from auctions.models import State
from auctions.rules.auction import Format
from auctions.services import accepting, amending, disclosure, lifecycle, participation, reminding, voiding
from core import notices
from core.errors import Conflict, Forbidden, Refused
from core.models import AuditEntry
from operations.heartbeat import Pulse
from operations.models import Spell
from tests.auctions.markets import Market, members, place_of

HOUR = timedelta(hours=1)


def subjects(person):
    return [notice.subject.partition(":")[0] for notice in notices.of(person)]


def amend(cast, auction, *, prejudicial=False, **changes):
    proposal = amending.propose(
        actor=cast.officer, auction=auction, changes=changes, reason="New figures", prejudicial=prejudicial
    )
    assert type(auction).objects.get(pk=auction.pk).terms_number == auction.terms_number  # it takes a second person
    cast.staff.approve(proposal)
    auction.refresh_from_db()


def test_a_bid_can_be_revoked_only_after_a_prejudicial_amendment_that_follows_it(cast):
    auction, early = cast.auction, cast.bid(cast.alder, 500)
    amend(cast, auction, notes="A typo mended")
    amending.extend(actor=cast.officer, auction=auction, until=auction.expires_at + HOUR, reason="More time")
    with pytest.raises(Conflict, match="irrevocable"):
        voiding.revoke(actor=cast.alder, bid=early)
    auction.refresh_from_db()
    amend(cast, auction, unit_margin=1, prejudicial=True)
    with pytest.raises(Conflict, match="irrevocable"):
        voiding.revoke(actor=cast.birch, bid=cast.bid(cast.birch, 400))
    voiding.revoke(actor=cast.alder, bid=early)
    cast.bid(cast.alder, 300)
    assert [line["bid"] for line in cast.close().results.get().input["lines"]] == ["4.00", "3.00"]
    assert [each.content["notes"] for each in auction.terms.order_by("number")][:2] == ["", "A typo mended"]
    assert (subjects(cast.cedar).count("Amended"), subjects(cast.cedar).count("Extended")) == (2, 1)


def test_an_earlier_expiry_leaves_bidders_fifteen_minutes(cast, clock):
    soonest = clock.now + timedelta(minutes=15)
    with pytest.raises(Refused, match="An earlier expiry must leave"):
        amend(cast, cast.auction, expires_at=soonest - timedelta(seconds=1))
    amend(cast, cast.auction, expires_at=soonest)
    assert cast.auction.expires_at == soonest


def test_a_prejudicial_amendment_must_say_so_and_leave_time_to_revoke(cast, clock):
    market = Market(cast)
    market.bid(auction := market.open(), cast.alder, (6, 900, 1300))
    with pytest.raises(Refused, match="so it is prejudicial"):
        amend(cast, auction, max_spread=300)
    with pytest.raises(Refused, match="expiry alone"):
        amend(cast, auction, expires_at=auction.expires_at + timedelta(minutes=1), prejudicial=True)
    clock.advance(minutes=46)
    with pytest.raises(Refused, match="15 minutes or more"):
        amend(cast, auction, max_spread=300, prejudicial=True)


def test_a_rejected_bid_counts_as_never_made_before_and_after_the_expiry(cast):
    voiding.reject(actor=cast.officer, bid=cast.bid(cast.alder, 900), reason="Shared with a rival")
    cast.bid(cast.alder, 500)
    best, auction = cast.bid(cast.birch, 600), cast.close()
    proposal = accepting.propose(actor=cast.officer, auction=auction)
    voiding.reject(actor=cast.officer, bid=best, reason="Shared with a rival")
    assert [each.output["fills"][0]["price"] for each in auction.results.order_by("id")] == ["6.00", "5.00"]
    assert members(auction)["Birch"]["grade"] == "non_bidder"
    with pytest.raises(Conflict, match="void"):
        cast.staff.approve(proposal)


def test_a_waiver_lifts_a_minimum_or_the_spread_and_the_approver_is_told(cast):
    market = Market(cast)
    market.opt_in("Alder", "Birch", "Cedar")
    auction = market.open(Format.HEDGING)
    market.bid(auction, cast.alder, (10, 900, 1000))
    wide = market.bid(auction, cast.birch, (4, 950, 1400))  # the maximum is 1000 - 900 + 200
    assert members(cast.close(auction))["Birch"]["missed"] == 4
    voiding.waive_spread(actor=cast.officer, bid=wide, reason="Its feed was down")
    participation.waive(actor=cast.officer, participant=place_of(auction, "Cedar"), minimum=0, reason="Fire alarm")
    assert (members(auction)["Birch"]["won"], members(auction)["Cedar"]["junior"]) == (4, "0.000000")
    shown = str(accepting.propose(actor=cast.officer, auction=auction).shown["facts"])
    assert ("Its feed was down" in shown, "Fire alarm" in shown) == (True, True)


def test_suspending_a_member_suspends_its_clients_and_their_bids(cast):
    market = Market(cast)
    fund, auction = market.client("Fund", "Birch"), market.open()
    participation.invite(actor=cast.officer, participant=place_of(auction, "Fund"), reason="It asked")
    market.bid(auction, cast.birch, (10, 900, 1000), client=fund.firm)
    participation.suspend(actor=cast.officer, participant=place_of(auction, "Birch"), reason="Under investigation")
    with pytest.raises(Forbidden, match="suspended"):
        market.bid(auction, fund, (1, 900, 1000))
    assert not selectors.may_download(fund, auction)
    assert set(members(market.accept(auction))) == {"Alder", "Cedar"}
    assert (auction.results.get().input["lines"], grades.of_case(market.case).open_to_all) == ([], set())


def test_a_reopened_auction_is_sealed_again_and_records_who_had_seen_the_bids(cast, clock):
    cast.bid(cast.alder, 123_456)
    auction, officer = cast.close(), cast.browser(cast.officer)
    page = f"/auctions/{auction.pk}/"
    assert all("1,234.56" in officer.get(page).text for _ in range(2))
    assert AuditEntry.objects.filter(action="bids.viewed").count() == 1
    amending.reopen(actor=cast.officer, auction=auction, until=clock.now + HOUR, reason="An outage")
    cast.bid(cast.birch, 234_567)
    text = officer.get(page).text
    assert ("1,234.56" in text, "2,345.67" in text, "seen them: Olive Officer" in text) == (False, False, True)
    assert [seen.quotes for seen in selectors.bids(cast.officer, type(auction).objects.get())] == [None, None]
    assert [line["member"] for line in cast.close().results.latest().output["ranking"]] == ["Birch", "Alder"]


def test_an_outage_near_the_expiry_is_put_before_officer_and_approver(cast):
    auction = cast.close()
    pulse = Pulse(Spell.Kind.WEB)
    for instant in (auction.commences_at, auction.expires_at - timedelta(minutes=2)):
        pulse.beat(at=instant, answered_until=instant)
    pulse.end("stopped")
    text = cast.browser(cast.officer).get(f"/auctions/{auction.pk}/").text
    assert ("Outage near the expiry" in text, "Reopen the auction" in text) == (True, True)
    assert "Outage near the expiry" in str(accepting.propose(actor=cast.officer, auction=auction).shown)


def test_only_those_still_short_are_reminded_and_only_once(cast, clock):
    market = Market(cast)
    auction = market.open()
    market.bid(auction, cast.alder, (6, 900, 1000))
    market.bid(auction, cast.birch, (3, 900, 1000))
    for minutes, reminders in ((44, 0), (1, 1), (5, 1)):
        clock.advance(minutes=minutes)
        reminding.remind_due()
        assert [subjects(each).count("Reminder") for each in (cast.alder, cast.birch)] == [0, reminders]
    assert "is 1 short" in notices.of(cast.birch).first().body


def test_acceptance_and_settlement_come_at_their_stated_times_and_losers_certify(cast, clock):
    cast.bid(cast.alder, 500)
    auction = cast.close()
    cast.staff.approve(accepting.propose(actor=cast.officer, auction=auction, at_stated_time=True))
    with pytest.raises(Conflict, match="once the auction is over"):
        disclosure.certify(actor=cast.birch, auction=auction)
    second = timedelta(seconds=1)
    for clock.now, state in (
        (auction.accepts_at - second, State.CLOSED),
        (auction.accepts_at, State.ACCEPTED),
        (auction.settles_at - second, State.ACCEPTED),
        (auction.settles_at, State.SETTLED),
    ):
        accepting.accept_due(), lifecycle.advance_all(), auction.refresh_from_db()
        assert auction.state == state
    disclosure.certify(actor=cast.birch, auction=auction)
    assert place_of(auction, "Birch").certified_by == cast.birch
    with pytest.raises(Conflict, match="has not won"):
        disclosure.certify(actor=cast.alder, auction=auction)
