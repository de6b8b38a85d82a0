import base64
import hmac
import re
import ssl
from dataclasses import replace
from datetime import timedelta

import pytest

from auctions.services import amending, lifecycle, participation
from core.errors import Forbidden, Refused
from core.models import AuditEntry, Book, Notice
from members.models import Role
from members.services import figures
from tests.support.cast import FILES, millions
from webhooks import delivering, events, services, transport
from webhooks.models import Delivery, Endpoint


def listen(cast, manager, url, *, internal=True):
    endpoint, secret = services.add(actor=manager, name="Pricing", url=url)
    services.decide(actor=cast.officer, host=endpoint.host, allowed=True, internal=internal)
    return endpoint, secret


def sweep(times=1):
    for _ in range(times):
        events.queue_new()
        delivering.deliver_due()


def test_a_firm_hears_once_of_the_terms_and_of_its_result_signed_and_without_a_price(cast, manager, receiver):
    _, secret = listen(cast, manager, receiver.url)
    cast.draft()
    sweep()
    assert not receiver.requests
    auction = cast.auction = cast.staff.publish(cast.case.auctions.get())
    sweep(2)
    cast.bid(cast.alder, millions(-61))
    cast.close()
    sweep()
    assert receiver.types == ["terms.published"]
    cast.staff.accept(cast.close())
    sweep(2)
    assert receiver.types == ["terms.published", "result.ready"]
    for (path, headers, body), event in zip(receiver.requests, receiver.events, strict=True):
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        expected = base64.b64encode(hmac.digest(base64.b64decode(secret[6:]), signed, "sha256")).decode()
        assert (path, headers["webhook-signature"]) == ("/hook?key=hush", f"v1,{expected}")
        assert set(event["data"]) == {"auction", "reference", "terms_version", "expires_at", "url"}
        assert (event["data"]["auction"], event["drill"]) == (str(auction.pk), False)


def test_an_extension_a_late_invitation_and_a_cancellation_are_told(cast, manager, receiver):
    listen(cast, manager, receiver.url)
    elm, _ = listen(cast, cast.person("ella", "Elm", Role.MANAGER), receiver.url)
    auction, by = cast.auction, {"actor": cast.officer, "reason": "The market is thin."}
    sweep()
    amending.extend(auction=auction, until=auction.expires_at + timedelta(hours=1), **by)
    sweep()
    participation.invite(participant=auction.participants.get(firm=elm.host.firm), **by)
    sweep()
    lifecycle.cancel(auction=auction, **by)
    sweep()
    assert [(event["type"], event["data"]["terms_version"]) for event in receiver.events] == [
        *(("terms.published", 1), ("terms.changed", 2), ("terms.published", 2)),
        *[("auction.cancelled", 2)] * 2,
    ]


def test_a_firm_that_is_not_invited_and_a_defaulter_hear_nothing(cast, receiver):
    for firm in ("Elm", "Dogwood"):
        listen(cast, cast.person(f"{firm}-manager", firm, Role.MANAGER), receiver.url)
    assert cast.auction
    sweep()
    cast.play()
    sweep()
    assert not Delivery.objects.exists()


def test_a_new_webhook_hears_of_an_open_auction_but_not_of_a_finished_one(cast, manager, receiver):
    listen(cast, cast.person("bea", "Birch", Role.MANAGER), receiver.url)
    assert cast.auction
    sweep()
    listen(cast, manager, receiver.url)
    sweep()
    assert receiver.types == ["terms.published"] * 2
    cast.play()
    late, _ = listen(cast, manager, receiver.url)
    sweep()
    assert (receiver.types.count("result.ready"), late.deliveries.count()) == (2, 0)


def test_a_drill_is_marked(cast, manager, receiver):
    listen(cast, manager, receiver.url)
    drill = Book.objects.create(name="Drill", currency="EUR", is_drill=True)
    cast.staff = replace(cast.staff, book=drill)
    cast.staff.load({kind: FILES[kind] for kind in ("activity", "contributions")})
    assert cast.auction
    sweep()
    assert [event["drill"] for event in receiver.events] == [True]


def test_a_failure_is_tried_again_ever_later_under_one_id_and_the_manager_is_told(cast, clock, manager, receiver):
    listen(cast, manager, receiver.url)
    receiver.status = 503
    assert cast.auction
    sweep()
    for attempts, wait in enumerate([5, 30, 120, 600, 1800, 7200, 21600], 1):
        clock.advance(seconds=wait - 1)
        delivering.deliver_due()
        assert len(receiver.requests) == attempts
        clock.advance(seconds=1)
        delivering.deliver_due()
    assert (len(receiver.requests), Delivery.objects.get().due_at) == (8, None)
    assert len({headers["webhook-id"] for _, headers, _ in receiver.requests}) == 1
    assert manager.notices.filter(subject="Your webhook Pricing is failing").count() == 1


def test_a_redirect_is_not_followed(cast, manager, receiver):
    endpoint, _ = listen(cast, manager, receiver.url)
    receiver.status = 302
    services.send_test(actor=manager, endpoint=endpoint)
    sweep()
    assert (len(receiver.requests), Delivery.objects.get().delivered_at) == (1, None)


def test_a_receiver_that_never_ends_its_answer_is_cut_off(cast, manager, receiver, monkeypatch):
    monkeypatch.setattr(transport, "SECONDS", 0.2)
    endpoint, _ = listen(cast, manager, receiver.url)
    receiver.drips = True
    services.send_test(actor=manager, endpoint=endpoint)
    sweep()
    assert "no answer" in Delivery.objects.get().outcome


def test_https_needs_a_certificate_from_a_trusted_authority(cast, manager, receiver, tmp_path, monkeypatch):
    certificate = receiver.use_tls(tmp_path)
    endpoint, _ = listen(cast, manager, receiver.url)
    first = services.send_test(actor=manager, endpoint=endpoint)
    sweep()
    first.refresh_from_db()
    assert ("certificate was refused" in first.outcome, receiver.types) == (True, [])
    monkeypatch.setattr(transport, "_tls", lambda: ssl.create_default_context(cafile=certificate))
    services.send_test(actor=manager, endpoint=endpoint)
    sweep()
    assert receiver.types == ["test"]


def test_a_host_allowed_on_the_internet_is_not_called_on_our_own_network(cast, manager, receiver):
    endpoint, _ = listen(cast, manager, receiver.url.replace("http:", "https:"), internal=False)
    services.send_test(actor=manager, endpoint=endpoint)
    sweep()
    assert "outside the network" in Delivery.objects.get().outcome


def test_only_an_administrator_allows_a_host_and_only_for_the_firm_that_asked(cast, manager, receiver):
    listen(cast, cast.person("bea", "Birch", Role.MANAGER), receiver.url)
    endpoint, _ = services.add(actor=manager, name="Pricing", url=receiver.url)
    with pytest.raises(Forbidden):
        services.decide(actor=cast.auditor, host=endpoint.host, allowed=True, internal=True)
    with pytest.raises(Refused, match="Plain http"):
        services.decide(actor=cast.officer, host=endpoint.host, allowed=True)
    assert cast.auction
    sweep()
    assert (len(receiver.requests), endpoint.deliveries.count()) == (1, 0)


@pytest.mark.parametrize("ending", ["blocked", "removed", "default"])
def test_what_is_queued_is_not_sent_once_the_webhook_has_ended(cast, manager, receiver, ending):
    endpoint, _ = listen(cast, manager, receiver.url)
    services.send_test(actor=manager, endpoint=endpoint)
    {
        "blocked": lambda: services.decide(actor=cast.officer, host=endpoint.host, allowed=False),
        "removed": lambda: services.remove(actor=manager, endpoint=endpoint),
        "default": lambda: figures.put_in_default(book=cast.book, firm=manager.firm),
    }[ending]()
    sweep()
    assert (receiver.requests, Delivery.objects.get().due_at) == ([], None)


def test_the_secret_and_the_path_are_in_no_row_and_on_no_page_of_anyone_else(cast, manager, receiver):
    page = cast.browser(manager).post("/webhooks/add/", {"name": "Pricing", "url": receiver.url}).text
    secret, endpoint = re.search(r"whsec_([^<]+)", page)[1], Endpoint.objects.get()
    stored = f"{bytes(endpoint.sealed)}{list(AuditEntry.objects.values())}{list(Notice.objects.values())}"
    staffs = cast.browser(cast.officer).get("/webhooks/").text
    assert endpoint.host.origin in staffs
    assert not any(hidden in text for hidden in (secret, "hush") for text in (stored, staffs))
    assert secret not in cast.browser(manager).get(f"/webhooks/{endpoint.pk}/").text
    for other in (cast.person("bea", "Birch", Role.MANAGER), cast.alder, cast.officer):
        for path in ("", "test/", "remove/"):
            assert cast.browser(other).post(f"/webhooks/{endpoint.pk}/{path}").status_code == 404
