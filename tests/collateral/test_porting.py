import threading
from datetime import timedelta

import pytest

from cases.models import CLIENTS, Stake
from collateral import accounts, settlement
from collateral.models import Pool, Transfer
from collateral.rules.pool import OUTSIDE_LSOC, WITH_EXCESS
from collateral.services import excess, loading, moving, period, pools, transfers
from core import clock as product_clock
from core.errors import Conflict, Forbidden, NotFound, Refused
from members.models import Firm, Role
from tests.collateral.support import POSITIONS, Fcm
from tests.support.cast import millions
from tests.support.races import together


def at_alder(key="Jay"):
    pool = Pool.objects.get(firm__key="Alder")
    return accounts.holdings(pool).cover(key), [each.reference for each in pool.clients.get(key=key).positions.all()]


def test_an_accepted_client_moves_with_its_positions_and_collateral_and_the_rest_are_closed_out(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.accept(fcm.offer())
    unanswered = fcm.offer("Ibis", "Birch")
    assert (at_alder(), fcm.held.held) == ((millions(20), ["C-2"]), millions(40))
    terms = cast.auction.portfolio.trades.count(), cast.auction.portfolio.margin
    fcm.expire()
    period.end_all_due()
    joint = cast.case.portfolios.get(account=CLIENTS)
    assert ([each.reference for each in joint.trades.all()], joint.margin) == (["C-1", "C-3"], millions(40))
    assert (cast.auction.portfolio.trades.count(), cast.auction.portfolio.margin) == terms
    assert Transfer.objects.get(pk=unanswered.pk).state == "lapsed"


def test_only_a_manager_of_the_receiver_answers_and_a_declined_client_can_go_elsewhere(cast):
    fcm = Fcm(cast).funded()
    offer = fcm.offer(to="Birch")
    for actor, refusal in ((fcm.receiver, NotFound), (cast.birch, Forbidden), (cast.auditor, Forbidden)):
        with pytest.raises(refusal):
            transfers.answer(actor=actor, transfers=[offer], accept=True, note="Phone")
    with pytest.raises(Conflict, match="on offer to Birch"):
        fcm.offer()
    transfers.answer(actor=cast.person("bea", "Birch", Role.MANAGER), transfers=[offer], accept=False)
    fcm.accept(fcm.offer())
    assert at_alder()[0] == millions(20)


def test_in_an_insolvency_the_trustee_must_approve_and_less_collateral_needs_a_new_acceptance(cast):
    fcm = Fcm(cast).funded()
    fcm.announce(insolvency=True)
    first = fcm.offer()
    fcm.accept(first)
    terms = {"actor": cast.officer, "porting": fcm.porting, "client": first.client, "receiver": first.receiver}
    with pytest.raises(Refused, match="from zero to the client's own"):
        transfers.direct(collateral=millions(21), reference="Order 1", **terms)
    second = transfers.direct(collateral=millions(17), reference="Order 1", **terms)
    with pytest.raises(Conflict, match="already withdrawn"):
        fcm.accept(first)
    assert fcm.client("Jay").state == "active"
    fcm.accept(second)
    jay = settlement.for_waterfall(cast.case).output["clients"]["Jay"]
    assert (at_alder()[0], jay["ported"], jay["returned"]) == (millions(17), "17000000.00", "3000000.00")
    assert Pool.objects.get(firm__key="Alder").grace_until  # it is 3m short there


def test_a_client_is_never_merged_with_a_namesake_at_the_receiver(cast):
    own = pools.open_pool(actor=cast.officer, book=cast.book, firm=cast.firms["Alder"], model=WITH_EXCESS, notice="1")
    loading.load(actor=cast.officer, pool=own, kind="clients", data=b"client\nJAY\n")
    fcm = Fcm(cast).funded()
    fcm.accept(fcm.offer())
    assert (at_alder("JAY"), at_alder("Jay (2)")) == ((0, []), (millions(20), ["C-2"]))


def test_clients_outside_lsoc_are_ported_by_the_same_steps_and_the_last_one_ends_the_period(cast):
    Firm.objects.create(key="Jay", name="Jay Insurance", clears_through=cast.firms["Dogwood"])
    officer = {"actor": cast.officer}
    pool = pools.open_pool(book=cast.book, firm=cast.case.defaulter, model=OUTSIDE_LSOC, notice="Default", **officer)
    assert list(pool.margins()) == ["Jay"]
    loading.load(pool=pool, kind="clients", data=b"client,backup,collateral\nJay,Alder,7000000\n", **officer)
    porting = period.announce(case=cast.case, insolvency=False, ends_at=cast.clock.now + timedelta(hours=1), **officer)
    offers = transfers.offer_to_backups(porting=porting, request="Standing instruction", **officer)
    transfers.answer(transfers=offers, accept=True, note="Ann, by phone", **officer)
    assert (at_alder()[0], settlement.obstacles(cast.case)) == (millions(7), [])


def test_the_period_is_not_announced_until_every_client_could_be_closed_out(cast):
    fcm = Fcm(cast).funded()
    fcm.load("positions", b"client,trade,group,bucket,notional,currency,value,margin\nJay,1,IRS,USD,5,USD,0,9\n")
    with pytest.raises(Conflict, match=r"no trade for Heron, Ibis\. Set a rate for USD"):
        fcm.announce()
    fcm.load("positions", POSITIONS)
    fcm.announce()
    with pytest.raises(Conflict, match="frozen"):
        fcm.margins(Heron=1)


def test_a_default_stops_withdrawals_and_an_unpaid_call_brings_nothing(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(5))
    asked = excess.ask(actor=fcm.manager, pool=fcm.pool, amount=millions(5))
    fcm.margins(Heron=50)
    fcm.run()
    assert cast.case
    with pytest.raises(Conflict, match="in default"):
        excess.approve(actor=cast.officer, withdrawal=asked)
    fcm.announce()
    assert (fcm.pool.open_call(), fcm.held.cover("Heron"), fcm.held.unallocated) == (None, millions(30), millions(5))


def test_the_clearing_house_can_end_the_period_early_with_a_second_person(cast):
    fcm = Fcm(cast).funded()
    offer = fcm.offer()
    proposal = period.propose_termination(actor=cast.officer, porting=fcm.porting, reason="The market is moving.")
    assert settlement.obstacles(cast.case) == ["The clients' porting period is still open."]
    cast.staff.approve(proposal)
    with pytest.raises(Conflict, match="has ended"):
        fcm.accept(offer)
    assert (Stake.objects.count(), settlement.obstacles(cast.case)) == (3, [])


def test_an_acceptance_at_the_deadline_is_late_even_if_no_sweep_has_run(cast, clock):
    fcm = Fcm(cast).funded()
    early, late = fcm.offer(), fcm.offer("Ibis")
    clock.now = fcm.porting.ends_at - timedelta(microseconds=1)
    fcm.accept(early)
    clock.now = fcm.porting.ends_at
    with pytest.raises(Conflict, match="has ended"):
        fcm.accept(late)


def race(cast, monkeypatch):
    """The deadline passes, and the sweep runs, while an acceptance that was in time is half done."""
    fcm = Fcm(cast).funded()
    offer, porting, move = fcm.offer(), fcm.porting, moving.move
    half_done, swept = threading.Event(), threading.Event()

    def slow_move(*arguments):
        half_done.set()
        swept.wait(timeout=1)  # under the lock the sweep cannot finish, and this goes on
        move(*arguments)

    def sweep():
        half_done.wait(timeout=30)
        with product_clock.at(porting.ends_at):
            period.end_if_due(porting)
        swept.set()

    monkeypatch.setattr(moving, "move", slow_move)
    together(lambda: fcm.accept(offer), sweep)
    return Pool.objects.filter(firm__key="Alder").exists(), Stake.objects.filter(account="Jay").exists()


def test_an_acceptance_that_races_the_deadline_has_exactly_one_outcome(transactional_db, cast, monkeypatch):
    assert race(cast, monkeypatch) == (True, False)
    assert Stake.objects.count() == 2


def test_without_the_locks_that_client_would_be_both_ported_and_closed_out(transactional_db, cast, monkeypatch):
    monkeypatch.setattr(period, "lock", lambda row: row)
    monkeypatch.setattr(transfers, "answer", transfers.answer.__wrapped__)  # on SQLite the transaction is the lock
    assert race(cast, monkeypatch) == (True, True)
