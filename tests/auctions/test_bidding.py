from datetime import timedelta

import pytest

from auctions.models import Bid, RefusedBid, State
from auctions.services import bidding, lifecycle
from core import arrival
from core.errors import Conflict, Forbidden, NotFound
from core.models import Notice
from members.models import Role
from tests.support.cast import millions
from tests.support.races import meeting_after, switch_off_locks, together

MICROSECOND = timedelta(microseconds=1)


def test_the_window_includes_both_its_ends_to_the_microsecond(cast, clock):
    auction = cast.staff.publish(cast.draft(commences_at=clock.now + timedelta(minutes=10)))
    with pytest.raises(Conflict, match="Bidding opens at"):
        cast.bid(cast.alder, 1, auction=auction, at=auction.commences_at - MICROSECOND)
    with pytest.raises(Conflict, match="after the expiry"):
        cast.bid(cast.cedar, 1, auction=auction, at=auction.expires_at + MICROSECOND)
    cast.bid(cast.alder, 1, auction=auction, at=auction.commences_at)
    cast.bid(cast.birch, 2, auction=auction, at=auction.expires_at)
    assert [bid.firm.key for bid in Bid.objects.all()] == ["Alder", "Birch"]


def test_a_bid_counts_though_no_worker_has_opened_the_auction(cast, clock):
    auction = cast.staff.publish(cast.draft(commences_at=clock.now + timedelta(minutes=10)))
    clock.advance(minutes=11)
    assert auction.state == State.ANNOUNCED
    cast.bid(cast.alder, 500, auction=auction)
    assert cast.close(auction).results.get().output["proceeds"] == "5.00"


def test_a_page_closes_an_auction_that_no_worker_has(cast, clock):
    cast.bid(cast.alder, 500)
    clock.advance(hours=2)
    assert cast.api(cast.officer).get(f"/api/v1/auctions/{cast.auction.pk}/").json()["state"] == "closed"


def test_an_auction_closes_once_however_often_it_is_prompted(cast):
    stale = cast.auction
    closed = cast.close(type(stale).objects.get())
    lifecycle.advance(stale)
    lifecycle.advance_all()
    assert closed.results.count() == 1
    assert Notice.objects.filter(subject__startswith="Ready to review").count() == 1


def test_unsealing_waits_for_a_timely_bid_that_is_still_queued(cast, clock):
    clock.now = cast.auction.expires_at
    with arrival.bid_in_flight() as stamp:
        assert cast.close().state == State.OPEN
        cast.bid(cast.alder, 500, at=stamp)
    assert lifecycle.advance(cast.auction).state == State.OPEN  # more may be right behind it
    assert cast.close().results.get().output["fills"][0]["member"] == "Alder"


def test_a_timely_bid_that_misses_the_unsealing_is_refused_and_shown_to_staff(cast):
    auction = cast.close()
    with pytest.raises(Conflict, match="arrived in time"):
        cast.bid(cast.alder, 500, at=auction.expires_at)
    assert (Bid.objects.count(), RefusedBid.objects.get().in_time) == (0, True)
    assert "Alder tried to bid" in cast.browser(cast.officer).get(f"/auctions/{auction.pk}/").text


def test_equal_bids_go_to_the_one_received_first_whichever_was_stored_first(cast, clock):
    cast.bid(cast.alder, 500, at=clock.now + 2 * MICROSECOND)
    cast.bid(cast.cedar, 500, at=clock.now + MICROSECOND)
    cast.bid(cast.birch, 500, at=clock.now + MICROSECOND)
    assert [line["member"] for line in cast.close().results.get().output["ranking"]] == ["Cedar", "Birch", "Alder"]


def test_a_retry_gets_the_same_receipt_even_after_expiry(cast, clock):
    first = cast.bid(cast.alder, 500, key="k")
    cast.close()
    assert cast.bid(cast.alder, 500, key="k") == first
    assert Bid.objects.count() == 1


def test_a_bid_is_irrevocable(cast):
    cast.bid(cast.alder, 500, key="k")
    with pytest.raises(Conflict, match="used for a different bid"):
        cast.bid(cast.alder, 600, key="k")
    with pytest.raises(Conflict, match="already bid"):
        cast.bid(cast.alder, 600)


def test_one_firms_key_says_nothing_about_anothers(cast):
    assert cast.bid(cast.alder, 500, key="1") != cast.bid(cast.birch, 500, key="1")


def test_only_an_invited_firms_bidder_for_the_group_can_bid(cast):
    viewer = cast.person("viewer", "Alder", Role.VIEWER)
    fx_only = cast.person("fx", "Alder", Role.BIDDER, bidding_groups=["FX"])
    for person in (cast.officer, viewer, fx_only):
        with pytest.raises(Forbidden):
            cast.bid(person, 500)
    for person in (cast.elm, cast.dogwood):
        with pytest.raises(NotFound):
            cast.bid(person, 500)


def test_a_cancelled_auction_takes_no_bid_and_is_never_unsealed(cast):
    cast.bid(cast.alder, millions(-7))
    lifecycle.cancel(actor=cast.officer, auction=cast.auction, reason="Wrong portfolio")
    with pytest.raises(Conflict, match="cancelled"):
        cast.bid(cast.birch, 500)
    auction = cast.close()
    assert (auction.state, auction.results.count()) == (State.CANCELLED, 0)
    assert cast.api(cast.officer).get(f"/api/v1/auctions/{auction.pk}/bids/").json()["results"][0]["lines"] is None


@pytest.mark.parametrize(("locked", "bids"), [(True, 1), (False, 2)])
def test_two_traders_of_one_firm_at_once_make_one_bid_thanks_to_the_lock(
    transactional_db, cast, monkeypatch, locked, bids
):
    colleague, auction = cast.person("colleague", "Alder", Role.BIDDER), cast.auction
    meeting_after(monkeypatch, bidding, "check")
    if not locked:
        switch_off_locks(monkeypatch, bidding)
    together(lambda: cast.bid(cast.alder, 500), lambda: cast.bid(colleague, 600))
    assert auction.bids.count() == bids
