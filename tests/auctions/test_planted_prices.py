"""Distinctive prices go through a real installation by every door, and must then be found nowhere."""

import html
import re
import threading
from contextlib import contextmanager
from datetime import datetime, timedelta

import httpx
import redis

from tests.support.waiting import until

BY_API, BY_FORM, MISTYPED, NEVER_PLACED = PLANTED = ("73519246", "68417359", "59173824", "48261937")


def found_in(*texts):
    return {price for price in PLANTED for text in texts if price in text.replace(",", "")}


@contextmanager
def redis_traffic(url):
    """Every command that Redis gets meanwhile: pushes, and Celery's messages."""
    if not url:
        yield []
        return
    heard, client = [], redis.Redis.from_url(url)
    with client.monitor() as monitor:

        def listen():
            while "that is all" not in (command := monitor.next_command()["command"]):
                heard.append(command)

        listener = threading.Thread(target=listen, daemon=True)
        listener.start()
        yield heard
        client.echo("that is all")
        listener.join(60)
    assert heard


def submit(client, page, address, **typed):
    hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page.text)
    return client.post(address, data={name: html.unescape(value) for name, value in hidden} | typed)


def test_before_expiry_no_price_is_on_disk_or_in_a_dump_log_message_cookie_or_mail(installation):
    (installation.folder / "temporary").mkdir()
    installation.env |= {"CLOSEOUT_LOG_LEVEL": "debug", "TMPDIR": str(installation.folder / "temporary")}
    installation.seed(bidders=3)
    installation.start()
    demo, page = installation.demo, f"/auctions/{installation.demo['auction']}/"

    def client(headers):
        return httpx.Client(base_url=installation.url, headers=headers, trust_env=False, timeout=60)

    def by_api(name, price):
        body = {"lines": [{"units": 1, "bid": price}]}
        return client(demo["tokens"][name]).post(f"/api/v1{page}bids/", json=body, headers={"Idempotency-Key": "k"})

    with redis_traffic(installation.redis_url) as messages:
        answers = [by_api("bidder1", f"-{BY_API}.00"), by_api("bidder3", f"-{MISTYPED}.001")]
        browser = client({})
        browser.cookies.set(*demo["cookies"]["bidder2"]["Cookie"].split("="))
        for price in (NEVER_PLACED, BY_FORM):
            answers.append(submit(browser, browser.get(page), f"{page}bids/review/", price=f"-{price}"))
        answers.append(submit(browser, answers[-1], f"{page}bids/"))
        assert [answer.status_code for answer in answers] == [201, 400, 200, 200, 302]
        assert found_in(browser.get(page).text) == {BY_FORM}
        until(lambda: installation.mails("bidder1@firm.example"))

    staff = client(demo["cookies"]["officer"])
    assert not found_in(
        *messages,
        *(str(answer.headers) for answer in answers),
        *(staff.get(address).text for address in (page, f"/api/v1{page}", f"/api/v1{page}bids/", "/audit/")),
        *(path.read_bytes().decode("latin-1") for path in installation.folder.rglob("*") if path.is_file()),
        installation.script("contents"),
    )

    installation.set_clock(datetime.fromisoformat(demo["expires_at"]) + timedelta(minutes=1))
    until(lambda: client(demo["tokens"]["officer"]).get(f"/api/v1{page}").json()["state"] == "closed")
    assert found_in(installation.script("contents")) == {BY_API, BY_FORM}
    assert not found_in(installation.log)
