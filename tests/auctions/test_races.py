"""Each race is run with its lock and without, to show that the lock is what decides it."""

import threading
from contextlib import suppress
from datetime import timedelta

import pytest

from auctions.services import accepting, amending, bidding, lifecycle
from cases.services import losses
from core import approvals
from core import clock as product_clock
from members.models import Role
from tests.auctions.markets import Market
from tests.support.races import meeting_after, switch_off_locks, together


def meet_once_both_have_read(monkeypatch, *modules):
    """Like `meeting_after`, for threads that read the auction in different modules."""
    barrier = threading.Barrier(len(modules))
    for module in modules:

        def read(row, lock=module.lock):
            found = lock(row)
            with suppress(threading.BrokenBarrierError):
                barrier.wait(timeout=1)
            return found

        monkeypatch.setattr(module, "lock", read)


@pytest.mark.parametrize(("locked", "successes"), [(True, 1), (False, 2)])
def test_an_extension_and_the_close_never_both_succeed(transactional_db, cast, monkeypatch, locked, successes):
    auction = cast.auction
    expiry, cast.clock.now = auction.expires_at, auction.expires_at + timedelta(minutes=1)
    if not locked:
        switch_off_locks(monkeypatch, amending, lifecycle)
    meet_once_both_have_read(monkeypatch, amending, lifecycle)

    def extend():
        with product_clock.at(expiry):  # it began in time, and was slow
            amending.extend(actor=cast.officer, auction=auction, until=expiry + timedelta(hours=1), reason="More time")

    together(extend, lambda: lifecycle.advance(auction))
    extended, unsealed = auction.terms.count() == 2, auction.results.exists()
    assert extended + unsealed == successes


@pytest.mark.parametrize(("locked", "sales"), [(True, 1), (False, 2)])
def test_two_officers_accepting_at_once_sell_once(transactional_db, cast, monkeypatch, locked, sales):
    market = Market(cast)
    market.bid(auction := market.open(), cast.alder, (5, 900, 1000))
    auction, colleague = cast.close(auction), cast.person("colleague", None, Role.OFFICER)
    # With no approver in between, as in a drill, each officer's own step would make the sale.
    type(cast.book).objects.filter(pk=cast.book.pk).update(is_drill=True, four_eyes=False)
    type(cast.book).objects.create(name="Real", currency="EUR")
    meeting_after(monkeypatch, accepting, "_check")
    if not locked:
        switch_off_locks(monkeypatch, approvals, accepting, losses)
        monkeypatch.setattr(approvals, "propose", approvals.propose.__wrapped__)
        monkeypatch.setattr("members.services.proposals.propose", accepting.proposing.proposals.propose.__wrapped__)
    auction = type(auction).objects.get(pk=auction.pk)
    together(*(lambda each=each: accepting.propose(actor=each, auction=auction) for each in (cast.officer, colleague)))
    assert market.portfolio.disposals.count() == sales


@pytest.mark.parametrize(("locked", "units"), [(True, 6), (False, 12)])
def test_two_traders_of_one_firm_cannot_together_bid_for_more_than_all_units(
    transactional_db, cast, monkeypatch, locked, units
):
    market, colleague = Market(cast), cast.person("colleague", "Alder", Role.BIDDER)
    auction = market.open()
    meeting_after(monkeypatch, bidding, "check")
    if not locked:
        switch_off_locks(monkeypatch, bidding)
    together(*(lambda each=each: market.bid(auction, each, (6, 900, 1000)) for each in (cast.alder, colleague)))
    assert sum(bid.units for bid in auction.bids.all()) == units
