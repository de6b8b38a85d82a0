import json
import logging
from datetime import timedelta

import httpx
import pytest
from django.db import OperationalError, connection
from django.test import Client
from playwright.sync_api import expect

from config.logs import JsonFormatter
from core import clock as product_clock
from core import keyring
from core.models import Notice
from operations import checks, heartbeat, selectors
from operations.heartbeat import Pulse
from operations.models import Spell
from tests.support.cast import millions

SCRAPER = {"Authorization": "Bearer scrape"}


@pytest.fixture(autouse=True)
def own_pulse(monkeypatch, settings):
    monkeypatch.setattr(heartbeat, "WORKER", Pulse(Spell.Kind.WORKER))
    settings.METRICS_TOKEN = "scrape"


def found(cast):
    return {outcome.check.name: outcome for outcome in selectors.readiness(cast.officer)}


def test_a_missing_worker_raises_the_alarm_but_takes_no_process_out_of_service(cast):
    assert Client().get("/healthz").json() == {"ready": True}
    answer = Client().get("/readyz")
    assert (answer.status_code, answer.json()["checks"]["worker"]) == (503, False)
    heartbeat.WORKER.beat(at=cast.clock.now, answered_until=cast.clock.now)
    assert Client().get("/readyz").json()["checks"]["worker"]


def test_the_wrong_keys_take_a_process_out_of_service(cast, settings, tmp_path):
    settings.KEYS_FILE = tmp_path / "keys.json"
    keyring.create(settings.KEYS_FILE)
    assert Client().get("/healthz").status_code == 503
    assert "not this database's" in found(cast)["keys"].found


def test_the_probes_answer_while_the_database_does_not(cast):
    def down(*args):
        raise OperationalError("down")

    with connection.execute_wrapper(down):
        assert Client().get("/healthz").status_code == 503
        assert Client().get("/readyz").json()["checks"]["database"] is False
        assert 'closeout_check_ok{check="database"} 0.0' in Client().get("/metrics", headers=SCRAPER).text


def test_another_host_s_drifting_clock_is_noticed_and_named(cast, monkeypatch):
    monkeypatch.setattr(heartbeat, "drift_ms", lambda: 0)
    heartbeat.WORKER.beat(at=cast.clock.now, answered_until=cast.clock.now)
    Spell.objects.update(drift_ms=checks.MAX_DRIFT_MS, process="web2:7")
    assert found(cast)["clock"].ok
    Spell.objects.update(drift_ms=-1500)
    assert found(cast)["clock"].found == "The clock of web2:7 is 1,500 ms behind the database's."


def test_mail_that_has_waited_two_minutes_fails_the_check(cast):
    assert cast.auction and found(cast)["mail"].ok
    cast.clock.advance(minutes=3)
    assert not found(cast)["mail"].ok
    Notice.objects.update(mailed_at=product_clock.now())
    assert found(cast)["mail"].ok


def test_a_member_without_a_bidder_and_a_lone_officer_are_named(cast):
    assert found(cast)["bidders"].ok and found(cast)["staff"].ok
    for person in (cast.birch, cast.approver):
        person.is_active = False
        person.save()
    assert found(cast)["bidders"].found == "Nobody may bid for Birch."
    assert not found(cast)["staff"].ok


def test_metrics_need_their_token_and_do_not_move_with_bids(cast, settings):
    auction = cast.auction
    before = Client().get("/metrics", headers=SCRAPER).text
    cast.bid(cast.alder, millions(-60), auction=auction)
    assert "closeout_processes" in before
    assert Client().get("/metrics", headers=SCRAPER).text == before
    assert Client().get("/metrics").status_code == 401
    settings.METRICS_TOKEN = ""
    assert Client().get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_the_page_is_for_staff_alone(cast):
    assert cast.browser(cast.auditor).get("/platform/").status_code == 200
    assert cast.browser(cast.alder).get("/platform/").status_code == 404


def test_the_page_says_what_to_do_and_notices_when_it_is_done(live, cast, browse):
    for first, last in ((90, 50), (20, 0)):
        pulse = Pulse(Spell.Kind.WEB)
        for ago in (first, last):
            pulse.beat(at=cast.clock.now - timedelta(seconds=ago), answered_until=cast.clock.now)
        pulse.end("stopped")
    page = browse(live, "officer")
    page.goto("/platform/")
    expect(page.get_by_text("Start the worker")).to_be_visible()
    expect(page.get_by_role("row", name="could not take bids")).to_contain_text("30")
    page.look("platform")
    heartbeat.WORKER.beat(at=cast.clock.now, answered_until=cast.clock.now)
    expect(page.get_by_text("1 running.")).to_be_visible()


def test_a_request_is_logged_as_json_by_its_route_with_no_price_or_address(live, cast, caplog):
    caplog.set_level(logging.INFO, "closeout.requests")
    headers = cast.token(cast.alder) | {"Idempotency-Key": "k"}
    body = {"lines": [{"units": 1, "bid": "-987654.32"}]}
    httpx.post(f"{live}/api/v1/auctions/{cast.auction.pk}/bids/", json=body, headers=headers, trust_env=False)
    (text,) = [JsonFormatter().format(record) for record in caplog.records if record.name == "closeout.requests"]
    line = json.loads(text)
    assert (line["method"], line["status"], line["level"]) == ("POST", 201, "INFO")
    assert line["route"].endswith("/bids/") and "987654" not in text and str(cast.auction.pk) not in text
