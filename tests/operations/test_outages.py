from datetime import timedelta

import pytest
from django.db.models.functions import Now

from core import arrival
from operations import heartbeat, outages
from operations.heartbeat import Pulse
from operations.models import Spell
from operations.outages import Outage
from tests.conftest import START

pytestmark = pytest.mark.django_db


def at(seconds):
    return START + timedelta(seconds=seconds)


def served(first, last, *, then="goes on", holding=None):
    """Another process's heartbeats."""
    pulse = Pulse(Spell.Kind.WEB)
    for second in (first, last):
        pulse.beat(at=at(second), answered_until=at(second if holding is None else holding))
    if then == "dies":
        Spell.objects.filter(pk=pulse.spell_id).update(heard_at=Now() - 2 * heartbeat.SILENCE)
    elif then == "stops":
        pulse.end("stopped")
    return pulse


@pytest.fixture(autouse=True)
def later(clock):
    clock.advance(seconds=100)


def test_there_is_no_outage_before_the_platform_first_served():
    assert outages.during(at(0), at(100)) == []
    served(50, 99)
    assert outages.during(at(0), at(500)) == []


def test_the_time_between_a_crash_and_the_restart_is_an_outage_cut_to_the_period_asked_for():
    served(0, 40, then="dies")
    served(70, 99)
    assert outages.during(at(0), at(100)) == [Outage(at(40), at(70))]
    assert outages.during(at(50), at(60)) == [Outage(at(50), at(60))]
    assert outages.during(at(71), at(100)) == []


def test_an_outage_that_goes_on_runs_until_now():
    served(0, 40, then="stops")
    assert outages.during(at(0), at(500)) == [Outage(at(40), at(100))]


def test_a_rolling_restart_is_no_outage_but_one_crash_among_several_processes_is_told():
    served(0, 40, then="stops")
    served(30, 99)
    assert outages.during(at(0), at(100)) == []
    served(0, 60, then="dies")
    assert outages.during(at(0), at(100)) == [Outage(at(60), at(61), total=False)]


def test_a_restart_of_the_database_is_an_outage_even_if_the_heartbeat_only_waited(monkeypatch, clock):
    monkeypatch.setattr(heartbeat, "database_start", lambda: at(-500))
    pulse = served(0, 91)
    monkeypatch.setattr(heartbeat, "database_start", lambda: at(99))
    pulse.beat(at=at(92), answered_until=at(92))  # it reaches the database at 100
    clock.advance(seconds=1)
    pulse.beat(at=at(101), answered_until=at(101))
    assert outages.during(at(0), at(101)) == [Outage(at(91), at(100))]


def test_a_process_that_could_not_store_bids_for_a_while_records_it():
    pulse = served(0, 40)
    pulse.broken = True
    pulse.beat(at=at(45), answered_until=at(45))
    assert outages.during(at(0), at(100)) == [Outage(at(40), at(45))]


def test_a_worker_knows_of_timely_bids_that_another_process_still_holds():
    pulse = served(0, 99, holding=89)
    assert heartbeat.any_in_flight(stamped_by=at(90))
    pulse.beat(at=at(100), answered_until=at(91))
    assert not heartbeat.any_in_flight(stamped_by=at(90))


@pytest.mark.parametrize("restarted", [False, True])
def test_a_silent_process_is_waited_for_only_just_after_the_database_has_restarted(monkeypatch, restarted):
    monkeypatch.setattr(heartbeat, "_database_has_just_started", lambda: restarted)
    served(0, 89, then="dies")
    assert heartbeat.any_in_flight(stamped_by=at(90)) is restarted
    served(99, 100)  # it is back, and holds nothing
    assert not heartbeat.any_in_flight(stamped_by=at(90))


def test_a_process_has_answered_until_its_oldest_waiting_bid(clock):
    with arrival.bid_in_flight():
        clock.advance(seconds=5)
        assert arrival.answered_until() == at(100)
        assert heartbeat.any_in_flight(stamped_by=at(100))
    assert arrival.answered_until() == at(105)
