"""The server's front, its pushes and its mail."""

import asyncio
import gc
import threading
from datetime import datetime, timedelta
from smtplib import SMTPRecipientsRefused

import httpx
from django.core import mail
from django.core.mail import EmailMessage

from config import asgi, gateway
from core import notices, sweeps
from core.layer import Layer
from core.models import Book, Notice
from core.relay import Outbox
from tests.support.waiting import until


def post_bid(live, cast, headers):
    return httpx.post(
        f"{live}/api/v1/auctions/{cast.auction.pk}/bids/",
        json={"lines": [{"units": 1, "bid": "-20.00"}]},
        headers=cast.token(cast.alder) | {"Idempotency-Key": "k"} | headers,
        trust_env=False,
        timeout=30,
    )


def test_no_header_sets_a_stamp(live, cast, clock):
    early = cast.auction.commences_at
    clock.advance(minutes=5)
    names = ("Date", "X-Request-Start", "X-Received-At", "closeout.arrived_at", "asgi.scope")
    receipt = post_bid(live, cast, dict.fromkeys(names, early.isoformat())).json()
    assert datetime.fromisoformat(receipt["received_at"]) == clock.now


def test_a_bid_is_taken_while_every_page_thread_is_busy(live, cast):
    jam = threading.Event()
    for _ in range(gateway.PAGE_THREADS):
        asgi._gateway.pages.executor.submit(jam.wait, 60)
    try:
        assert post_bid(live, cast, {}).status_code == 201
    finally:
        jam.set()


def test_a_slow_socket_gets_each_prompt_once_with_the_latest_last_and_leaves_nothing_behind():
    async def play():
        layer = Layer()
        inbox, other = await layer.new_channel(), await layer.new_channel()
        await layer.group_add("a", inbox)
        await layer.group_add("b", other)
        for version in (1, 2, 1):
            await layer.group_send("a", {"version": version})
        assert [await layer.receive(inbox), await layer.receive(inbox)] == [{"version": 2}, {"version": 1}]
        assert not inbox.messages and not other.messages
        del inbox
        gc.collect()
        assert not layer.groups["a"]

    asyncio.run(play())


def test_pushes_wait_while_they_cannot_be_sent_and_equal_ones_are_merged(monkeypatch):
    outbox, up, sent = Outbox(), threading.Event(), []
    monkeypatch.setattr(outbox, "_send", lambda batch: up.is_set() and not sent.extend(batch))
    for _ in range(100):
        outbox.put(["staff", "firm.1"], {})
    until(lambda: not outbox.sending)
    up.set()
    until(lambda: sent and not outbox.waiting)
    assert sorted(sent) == [("firm.1", "{}"), ("staff", "{}")]


def test_a_sweep_that_celery_fails_to_prompt_is_run_all_the_same(monkeypatch):
    ran = []
    prompt, late = sweeps.Sweep(lambda: ran.append("prompt"), 60), sweeps.Sweep(lambda: ran.append("late"), 1)
    late.prompted -= 1 + sweeps.LATE_SECONDS + 1
    monkeypatch.setattr(sweeps, "_sweeps", [prompt, late])
    sweeps.run_overdue()
    assert until(lambda: ran) == ["late"]


def test_a_refused_address_holds_up_no_other_mail_and_is_tried_again(cast, clock, monkeypatch):
    send = EmailMessage.send

    def refuse_alder(message):
        if message.to == [cast.alder.email]:
            raise SMTPRecipientsRefused({})
        send(message)

    Notice.objects.update(mailed_at=clock.now)
    for person in (cast.alder, cast.birch):
        notices.send([person], book=cast.book, subject="Hello", body="", link="/")
        clock.advance(seconds=1)
    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refuse_alder)
        notices.mail_due()
    assert [each.to for each in mail.outbox] == [[cast.birch.email]]
    clock.now += notices.RETRY_AFTER + timedelta(seconds=1)
    notices.mail_due()
    assert [each.to for each in mail.outbox] == [[cast.birch.email], [cast.alder.email]]


def test_staff_hear_nothing_of_a_drill_that_the_product_plays_for_them(cast):
    book = Book.objects.create(name="Practice", currency="EUR", is_drill=True, autopilot=True)
    notices.send([cast.officer, cast.alder], book=book, subject="Hello", body="", link="/")
    assert [notice.person for notice in Notice.objects.filter(book=book)] == [cast.alder]
