from decimal import Decimal

import pytest

from collateral.layouts import REPORT
from collateral.models import Call
from collateral.rules.pool import WITH_EXCESS, WITHOUT_EXCESS
from collateral.services import calls, days, excess, pools, reports
from core.errors import Conflict, Forbidden, Refused
from core.models import Entry
from core.tables import read_table
from tests.collateral.support import Fcm
from tests.support.cast import millions


def values(fcm):
    held = fcm.held
    return [held.cover(name) / millions(1) for name in ("Heron", "Ibis", "Jay")]


def test_a_call_is_booked_only_as_it_is_paid_and_surplus_leaves_only_once_it_is_met(cast):
    fcm = Fcm(cast).funded()
    fcm.receive(millions(4))
    fcm.margins(Heron=39, Ibis=13, Jay=15)
    run = fcm.run()
    assert (run.called, values(fcm), fcm.held.encumbered) == (millions(12 - 4), [30, 10, 20], millions(4))
    fcm.pay(millions(4))
    assert values(fcm) == [33, 11, 20]
    with pytest.raises(Refused, match=r"Only EUR 4,000,000\.00 is due"):
        fcm.pay(millions(5))
    fcm.pay()
    run.refresh_from_db()
    assert (values(fcm), fcm.held.buffer, run.returned, fcm.pool.held) == ([39, 13, 15], 0, millions(5), millions(67))


def test_a_day_or_a_delivery_sent_twice_is_booked_once(cast):
    fcm = Fcm(cast)
    run, call = fcm.run(), fcm.pool.open_call()
    payment = {"actor": cast.officer, "pool": fcm.pool, "reference": "P1", "call": call}
    days.receive(amount=call.amount, **payment)
    entries = Entry.objects.count()
    assert days.run(actor=cast.officer, pool=fcm.pool, day=run.day) == run
    days.receive(amount=call.amount, **payment)
    assert (Entry.objects.count(), Call.objects.count(), fcm.held.held) == (entries, 1, millions(60))
    with pytest.raises(Conflict, match="Another delivery"):
        days.receive(amount=1, **payment)


def test_the_next_day_takes_over_an_unpaid_call_without_asking_twice(cast):
    fcm = Fcm(cast)
    fcm.run()
    first = fcm.pay(millions(30)).call
    assert fcm.run().called == millions(30)
    with pytest.raises(Conflict, match="replaced"):
        fcm.receive(1, first)


def test_an_intraday_shortfall_encumbers_the_buffer_and_after_the_grace_is_called_in_full(cast, clock):
    fcm = Fcm(cast, tolerance=millions(1)).funded()
    fcm.receive(millions(4))
    fcm.margins(Heron=35, Jay=1)
    assert (fcm.held.encumbered, fcm.pool.grace_until) == (millions(4), None)
    fcm.margins(Heron=36)
    clock.advance(minutes=29)
    calls.call_overdue()
    assert fcm.pool.open_call() is None
    clock.advance(minutes=1)
    calls.call_overdue()
    calls.call_overdue()
    assert fcm.pool.open_call().owed == {"Heron": millions(6)}
    fcm.pay()
    assert (values(fcm), fcm.held.encumbered, fcm.held.buffer) == ([36, 10, 20], 0, millions(4))


def test_collateral_delivered_within_the_grace_averts_the_call(cast, clock):
    fcm = Fcm(cast).funded()
    fcm.margins(Heron=36)
    fcm.receive(millions(6))
    clock.advance(hours=1)
    calls.call_overdue()
    assert (fcm.pool.open_call(), fcm.held.encumbered) == (None, millions(6))


def test_a_fall_in_value_is_called_and_neither_lowers_a_client_nor_spends_unallocated_excess(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(5))
    fcm.load("holdings", b"asset,value\nCash,12000000\nBund 2034,50000000\n")
    assert (values(fcm), fcm.held.unallocated, fcm.held.deficit) == ([30, 10, 20], millions(5), millions(3))
    with pytest.raises(Refused, match=r"Only EUR 2,000,000\.00"):
        excess.ask(actor=fcm.manager, pool=fcm.pool, amount=millions(3))
    assert fcm.run(cash=millions(1)).called == millions(3)
    fcm.pay()
    assert (fcm.held.deficit, fcm.held.unallocated, fcm.pool.held) == (0, millions(4), millions(64))


def test_variation_margin_meets_no_shortfall_and_settles_after_the_call(cast):
    fcm = Fcm(cast).funded()
    fcm.load("margins", b"client,margin,vm\nHeron,32000000,1000000\nIbis,10000000,-9000000\n")
    run = fcm.run()
    assert (run.called, sum(run.variation.values())) == (millions(2), millions(-8))
    with pytest.raises(Conflict, match="call comes first"):
        days.settle_variation(actor=cast.officer, done=run)
    fcm.pay()
    for _ in range(2):
        days.settle_variation(actor=cast.officer, done=run)
    assert (fcm.client("Ibis").variation, fcm.held.held) == (0, millions(62))


def test_a_bad_report_is_rejected_whole_with_its_reason_and_the_values_stand(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    before, sound = fcm.held, "Ibis,10000000,EUR\nJay,20000000,EUR\nbuffer,0,EUR\n"
    for rows, reason in {
        "": "Heron is missing",
        "Heron,30000000,EUR\nKite,0,EUR\n": "Row 3: Kite is not a client",
        "Heron,30000000,EUR\nheron,0,EUR\n": "Row 3: Heron is repeated. It is also in row 2",
        "Heron,-1,EUR\n": "Row 2: the value of Heron is negative",
        "Heron,30000000.01,EUR\n": "EUR 0.01 more than the EUR 60,000,000.00 held",
        "Heron,30000000,USD\n": "no rate for USD",
        "Heron,30000000,GBP\n": "must be in EUR or USD",
        "Heron,lots,EUR\n": "Row 2, column value",
        "Heron,29000000,EUR\n": "It would cause a call",
    }.items():
        reading = read_table(f"client,value,currency\n{rows}{sound}".encode(), REPORT)
        report = reports.submit_file(actor=fcm.manager, pool=fcm.pool, name="report.csv", reading=reading)
        assert not report.accepted
        assert reason in report.reasons[0]
        assert fcm.held == before


def test_a_report_in_dollars_replaces_values_assumed_allocations_and_buffer(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(20))
    pools.set_rate(actor=cast.officer, book=cast.book, currency="USD", rate=Decimal("0.8"))
    assert fcm.report("USD", Heron=40, Ibis=10, Jay=25, buffer=5).accepted
    held = fcm.held
    assert (values(fcm), held.total("assumed"), held.unallocated) == ([32, 8, 20], 0, millions(16))
    assert (held.buffer, held.encumbered) == (millions(4), millions(2))


def test_a_report_may_leave_a_shortfall_that_it_did_not_cause(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.margins(Heron=40)
    assert fcm.report(Heron=30, Ibis=10, Jay=20, buffer=0).accepted
    assert not fcm.report(Heron=29, Ibis=11, Jay=20, buffer=0).accepted


def test_only_unallocated_excess_is_withdrawn_and_only_once_staff_approve(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(5))
    asked = excess.ask(actor=fcm.manager, pool=fcm.pool, amount=millions(3))
    with pytest.raises(Refused, match=r"Only EUR 2,000,000\.00"):
        excess.move_to_buffer(actor=fcm.manager, pool=fcm.pool, amount=millions(3))
    with pytest.raises(Forbidden):
        excess.approve(actor=cast.auditor, withdrawal=asked)
    assert fcm.report(Heron=34, Ibis=10, Jay=20, buffer=0).accepted
    with pytest.raises(Conflict, match=r"Only EUR 1,000,000\.00 can now"):
        excess.approve(actor=cast.approver, withdrawal=asked)
    assert fcm.report(Heron=30, Ibis=10, Jay=20, buffer=0).accepted
    excess.approve(actor=cast.approver, withdrawal=asked)
    with pytest.raises(Conflict, match="already approved"):
        excess.approve(actor=cast.officer, withdrawal=asked)
    assert fcm.held.held == millions(62)


def test_a_change_of_model_is_recorded_and_turns_assumed_allocations_into_values(cast):
    fcm = Fcm(cast, WITH_EXCESS)
    change = {"actor": cast.officer, "pool": fcm.pool, "model": WITHOUT_EXCESS, "tolerance": 0, "notice": "Letter"}
    fcm.run()
    with pytest.raises(Conflict, match="call is open"):
        pools.elect(**change)
    fcm.pay()
    pools.elect(**change)
    assert (fcm.held.total("value"), fcm.held.total("assumed")) == (millions(60), 0)
    assert [each.model for each in fcm.pool.elections.order_by("id")] == [WITH_EXCESS, WITHOUT_EXCESS]


def test_a_file_with_any_fault_changes_nothing(cast):
    fcm = Fcm(cast)
    for kind, data, fault in [
        ("margins", b"client,margin\nHeron,1\nKite,2\n", "Row 3, column client: Kite is not a client"),
        ("margins", b"client,margin\nHeron,99999999999999\nIbis,99999999999999\n", "total is too large"),
        ("clients", b"client\nLark\nBuffer\n", "kept for the pool's own use"),
        ("clients", b"client,backup\nLark,Dogwood\n", "must be another member"),
        ("clients", b"client,collateral\nLark,5\n", "values come from calls and reports"),
    ]:
        with pytest.raises(Refused, match=fault):
            fcm.load(kind, data)
    assert fcm.pool.margins() == {"Heron": millions(30), "Ibis": millions(10), "Jay": millions(20)}
