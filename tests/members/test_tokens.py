"""API tokens, and the rate limits."""

import re

import pytest
from django.test import Client

from auctions.models import Bid
from members import access, rates
from members.models import Role, Token

LIST = "/api/v1/auctions/"


def create(cast, person, scope, days=30):
    return cast.browser(person).post("/account/tokens/", {"name": "Pricer", "scope": scope, "days": days})


def script(answer):
    return Client(headers={"Authorization": "Token " + re.search(r'id="token">([^<]+)', answer.text)[1]})


def bid(cast, client):
    body = {"lines": [{"units": 1, "bid": "-20.00"}]}
    address = f"{LIST}{cast.auction.pk}/bids/"
    return client.post(address, body, content_type="application/json", headers={"Idempotency-Key": "k"})


def test_a_read_only_token_reads_and_a_bidding_token_bids(cast):
    reader = script(create(cast, cast.alder, "read"))
    assert (reader.get(LIST).status_code, bid(cast, reader).json()["error"]["code"]) == (200, "read_only_token")
    assert not Bid.objects.exists()
    assert bid(cast, script(create(cast, cast.alder, "bidding"))).status_code == 201


def test_no_token_is_above_its_owners_role(cast):
    viewer, manager = cast.person("viewer", "Alder", Role.VIEWER), cast.person("manager", "Alder", Role.MANAGER)
    tries = [(viewer, "bidding"), (cast.alder, "staff"), (cast.officer, "bidding"), (cast.auditor, "staff")]
    assert {create(cast, person, scope).status_code for person, scope in tries} == {400}
    assert bid(cast, script(create(cast, manager, "bidding"))).status_code == 403


@pytest.mark.parametrize("days", ["", "0", "366", "9" * 30])
def test_a_token_must_expire_within_a_year(cast, days):
    assert (create(cast, cast.alder, "read", days).status_code, Token.objects.count()) == (400, 0)


def test_a_token_ends_at_its_expiry(cast):
    client = script(create(cast, cast.alder, "read", days=2))
    cast.clock.advance(days=2, seconds=-1)
    assert client.get(LIST).status_code == 200
    cast.clock.advance(seconds=1)
    assert client.get(LIST).status_code == 401


def test_only_its_owner_revokes_a_token_and_only_its_hash_is_kept(cast):
    client = script(create(cast, cast.alder, "read"))
    assert "co_" not in str(list(Token.objects.values()))
    address = f"/account/tokens/{Token.objects.get().pk}/revoke/"
    assert (cast.browser(cast.birch).post(address).status_code, client.get(LIST).status_code) == (404, 200)
    assert (cast.browser(cast.alder).post(address).status_code, client.get(LIST).status_code) == (302, 401)


def test_a_token_opens_no_page(cast):
    assert cast.api(cast.alder).get("/account/tokens/").status_code == 302


def test_admitting_a_token_is_one_read(cast, django_assert_num_queries):
    header = cast.token(cast.alder)["Authorization"]
    with django_assert_num_queries(1):
        assert access.bearer(header) == cast.alder


@pytest.fixture
def stopped_timer(monkeypatch, clock):
    monkeypatch.setattr(rates, "monotonic", lambda: clock.now.timestamp())
    monkeypatch.setattr(rates, "_buckets", type(rates._buckets)())


def use_up(rate, request, person):
    for _ in range(rate.burst):
        rates.charge(request, person)


def test_a_script_that_polls_too_fast_is_slowed_but_can_still_bid(cast, stopped_timer, rf):
    client = cast.api(cast.alder)
    use_up(rates.SIGNED_IN, rf.get(LIST), cast.alder)
    refusal = client.get(LIST)
    assert (refusal.json()["error"]["code"], refusal["Retry-After"]) == ("too_many_requests", "1")
    assert cast.browser(cast.alder).get("/").status_code == 429
    assert (bid(cast, client).status_code, cast.api(cast.birch).get(LIST).status_code) == (201, 200)
    cast.clock.advance(seconds=1)
    assert client.get(LIST).status_code == 200


def test_strangers_at_a_bidders_address_use_up_only_their_own_share(cast, stopped_timer, rf):
    use_up(rates.STRANGERS, rf.get("/login/"), None)
    assert Client().get("/login/").status_code == 429
    assert Client(headers={"Authorization": "Token guess"}).get(LIST).status_code == 429
    assert (bid(cast, cast.api(cast.alder)).status_code, bid(cast, cast.browser(cast.birch)).status_code) == (201, 201)
    assert Client().get("/healthz").status_code == 200


def test_five_hundred_bidders_behind_one_address_meet_no_limit_in_one_instant(stopped_timer, rf):
    page, placing = rf.get("/"), rf.post("/auctions/1/bids/")
    bidders = [access.Person() for _ in range(500)]
    for bidder in bidders:
        for _ in range(4):  # the password's page and the code's, each shown and sent
            rates.charge(page, None)
        for request in [page] * 20 + [placing] * 3:
            rates.charge(request, bidder)
    assert len(rates._buckets) == 1 + 2 * len(bidders)
