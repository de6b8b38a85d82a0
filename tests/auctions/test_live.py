"""Through the real server: stamps, sockets and the browser's clock."""

import json
import socket
import threading
from datetime import datetime, timedelta
from urllib.parse import urlsplit

import httpx
import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from auctions.models import Bid
from auctions.services import lifecycle
from config import asgi, gateway
from core import arrival
from core import live as pushes
from tests.support.browser import press, sign_in
from tests.support.waiting import until

BODY = {"lines": [{"units": 1, "bid": "-20.00"}]}


def listen(url, auction, headers):
    return connect(f"{url.replace('http', 'ws')}/ws/auctions/{auction.pk}/", additional_headers=headers, proxy=None)


def said(connection):
    return json.loads(connection.recv(timeout=30))


def test_a_bid_is_stamped_on_arrival_however_long_it_queues(live, cast, clock):
    clock.now = expiry = cast.auction.expires_at
    jam, answers = threading.Event(), []
    for _ in range(gateway.BID_THREADS):
        asgi._gateway.bids.executor.submit(jam.wait, 60)
    address, headers = (
        f"{live}/api/v1/auctions/{cast.auction.pk}/bids/",
        cast.token(cast.alder) | {"Idempotency-Key": "k"},
    )
    bidder = threading.Thread(
        target=lambda: answers.append(httpx.post(address, json=BODY, headers=headers, timeout=60, trust_env=False))
    )
    bidder.start()
    until(lambda: arrival.any_in_flight(stamped_by=expiry))
    assert cast.close().state == "open"
    jam.set()
    bidder.join()
    assert datetime.fromisoformat(answers[0].json()["received_at"]) == expiry


def test_it_is_the_last_byte_that_must_be_in_time(live, cast, clock):
    clock.now, body = cast.auction.expires_at, json.dumps(BODY).encode()
    head = (
        f"POST /api/v1/auctions/{cast.auction.pk}/bids/ HTTP/1.1\r\nHost: 127.0.0.1\r\nIdempotency-Key: k\r\n"
        f"Authorization: {cast.token(cast.alder)['Authorization']}\r\nExpect: 100-continue\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", urlsplit(live).port), timeout=30) as wire:
        wire.sendall(head.encode())
        assert b"100 Continue" in wire.recv(1000)
        wire.sendall(body[:-1])
        clock.advance(microseconds=1)
        wire.sendall(body[-1:])
        assert wire.recv(1000).startswith(b"HTTP/1.1 409")


def test_the_socket_tells_of_each_change_but_never_of_a_rivals_bid(live, cast):
    with listen(live, cast.auction, cast.token(cast.birch)) as birch:
        first = said(birch)
        cast.bid(cast.alder, 100)
        cast.close()
        second = said(birch)
    assert first.keys() == {"state", "version", "expires_at", "server_time"}
    assert (first["state"], second["state"], second["version"]) == ("open", "closed", first["version"] + 1)


def test_the_socket_refuses_strangers_the_uninvited_and_other_sites(live, cast):
    cookie = {"Cookie": f"sessionid={cast.browser(cast.alder).session.session_key}"}
    for headers in ({}, cast.token(cast.elm), cookie | {"Origin": "https://elsewhere.example"}):
        with pytest.raises(InvalidStatus):
            listen(live, cast.auction, headers)
    with listen(live, cast.auction, cookie | {"Origin": live}) as alder:
        assert said(alder)["state"] == "open"


def test_a_socket_closes_when_its_person_is_removed(live, cast):
    with listen(live, cast.auction, cast.token(cast.birch)) as birch:
        said(birch)
        cast.browser(cast.officer).post(f"/people/{cast.birch.pk}/remove/")
        with pytest.raises(ConnectionClosed):
            said(birch)


def test_a_wrong_clock_on_the_bidders_computer_changes_nothing(live, cast, clock, browse):
    page = browse(live, "alder")
    page.clock.set_fixed_time(cast.auction.expires_at + timedelta(days=3))
    page.goto(f"/auctions/{cast.auction.pk}/")
    expect(page.get_by_role("timer")).to_contain_text("0:59:")
    page.get_by_label("Your price").fill("-20000000")
    press(page, "Review bid")
    page.get_by_role("button", name="Place irrevocable bid").dblclick()
    expect(page.get_by_text("Your bid is placed")).to_be_visible()
    assert Bid.objects.get().received_at == clock.now


def test_an_expired_login_says_that_the_bid_is_not_placed_and_keeps_it(live, cast, browse):
    page = browse(live, "alder")
    page.goto(f"/auctions/{cast.auction.pk}/")
    page.get_by_label("Your price").fill("-20000000")
    press(page, "Review bid")
    Session.objects.all().delete()
    press(page, "Place irrevocable bid")
    expect(page.get_by_role("heading", name="Your bid was NOT placed")).to_be_visible()
    page.look("signed-out")
    assert not Bid.objects.exists()
    sign_in(page.context.new_page(), "alder")
    press(page, "Send it again")
    expect(page.get_by_text("You would RECEIVE EUR 20,000,000.00, twenty million")).to_be_visible()
    assert Bid.objects.count() == 1


def test_an_update_never_wipes_what_is_being_typed(live, cast, browse):
    page = browse(live, "alder")
    page.goto(f"/auctions/{cast.auction.pk}/")
    page.get_by_label("Your price").press_sequentially("-123")
    cast.auction.participants.update(minimum=0)
    pushes.changed(cast.auction.topic, **lifecycle.public_state(cast.auction))
    expect(page.get_by_text("may bid, but need not")).to_be_visible()
    page.keyboard.type("45")
    expect(page.get_by_label("Your price")).to_have_value("-12345")
