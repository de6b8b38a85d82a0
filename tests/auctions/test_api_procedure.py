import json
import uuid
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.models import Bid
from auctions.rules.auction import Format
from core import uploads
from core.models import Proposal
from members.models import Firm, Role
from tests.auctions.markets import Market

LINE = {"units": 6, "bid": "9.00", "ask": "10.00"}


def post(client, path, body=None, *, status=200, key=None):
    headers = {"Idempotency-Key": key or str(uuid.uuid4())}
    answer = client.post(f"/api/v1/{path}/", body or {}, "application/json", headers=headers)
    assert answer.status_code == status, answer.text
    return answer.json()


def rows(client, path):
    return client.get(f"/api/v1/{path}/").json()["results"]


def approve(cast, officer, path, body=None):
    cast.staff.approve(Proposal.objects.get(pk=post(officer, path, body, status=202)["id"]))


def times(cast):
    names = ("expires_at", "accepts_at", "settles_at")
    return {name: (cast.clock.now + timedelta(hours=hours)).isoformat() for hours, name in enumerate(names, 1)}


def test_a_two_way_auction_runs_from_draft_to_residual_claim_by_script(cast):
    market, officer, alder, birch = Market(cast), *map(cast.api, (cast.officer, cast.alder, cast.birch))
    terms = {"format": "two_way", "units": 5, "max_spread": "4.00", **times(cast)}
    path = "auctions/" + post(officer, f"portfolios/{market.portfolio.pk}/auctions", terms, status=201)["id"]
    post(officer, f"{path}/edit", {"units": 10})
    post(officer, f"{path}/participants/{cast.firms['Cedar'].pk}/release", {"reason": "r", "serious_cause": True})
    approve(cast, officer, f"{path}/publish")
    assert [trade["quantity"] for trade in rows(alder, f"{path}/unit")] == ["100", "25"]
    first = post(alder, f"{path}/bids", {"lines": [LINE]}, status=201)
    assert [(each["firm"], each["minimum"], each["covered"]) for each in rows(alder, f"{path}/participants")] == [
        ("Alder", 6, 6)
    ]
    approve(cast, officer, f"{path}/amend", {"max_spread": "3.00", "reason": "Calmer", "prejudicial": True})
    assert post(alder, f"{path}/bids/{first['id']}/revoke")["void"] == "revoked"
    post(alder, f"{path}/bids", {"lines": [LINE]}, status=201)
    post(officer, f"{path}/extend", {"until": times(cast)["accepts_at"], "reason": "More time"})
    assert [each["version"] for each in rows(birch, f"{path}/terms")] == [3, 2, 1]
    auction = cast.close(market.case.auctions.get())
    approve(cast, officer, f"{path}/accept")
    assert [(win["units"], win["clearing_house"]) for win in rows(alder, f"{path}/wins")] == [(6, auction.side)]
    assert (rows(birch, f"{path}/wins"), birch.get(f"/api/v1/{path}/unit/").status_code) == ([], 409)
    post(birch, f"{path}/certify"), post(birch, f"{path}/offer-take-up", {"units": 1})
    approve(cast, officer, f"{path}/take-up", {"member": "Birch", "units": 1, "price": "9.00"})
    approve(cast, officer, f"{path}/claim", {"amount": "50.00", "reason": "Sold late"})
    assert officer.get(f"/api/v1/{path}/").json()["result"]["members"]["Birch"]["residual_claim"] == "50.00"
    assert post(alder, f"{path}/cancel", {"reason": "r"}, status=404)


def test_a_hedge_is_drafted_from_an_uploaded_table_for_those_who_opted_in(cast):
    market, officer = Market(cast), cast.api(cast.officer)
    opt_in = {"group": market.group.code, "hedges": True}
    post(cast.api(cast.alder), "auction-arrangements", opt_in, status=403)
    post(cast.api(market.manager("Alder")), "auction-arrangements", opt_in)
    table = uploads.keep(
        actor=cast.officer, file=SimpleUploadedFile("h.csv", b"product,side,quantity\nFuture,Sell,50\n")
    )
    terms = {"format": "hedging", "units": 10, "distance": "2.00", "hedge": {"upload": str(table.pk)}, **times(cast)}
    path = "auctions/" + post(officer, f"portfolios/{market.portfolio.pk}/auctions", terms, status=201)["id"]
    assert [each["firm"] for each in rows(officer, f"{path}/participants") if each["invited"]] == ["Alder"]
    assert [trade["quantity"] for trade in rows(officer, f"{path}/unit")] == ["5"]


def test_a_line_that_is_known_to_be_invalid_is_refused_by_name(cast):
    alder, path = cast.api(cast.alder), f"auctions/{Market(cast).open(Format.TWO_WAY).pk}/bids"
    for lines, named in [
        *(([LINE | {"units": units}], "lines[0].units") for units in (0, -1, 1.5, 11)),
        ([LINE, {"units": 1, "bid": "9.00"}], "lines[1].ask: Give an ask"),
        ([{"units": 1, "ask": "9.00"}], "lines[0].bid"),
        ([LINE | {"ask": "8.99"}], "Crossed"),
        ([LINE | {"ask": "13.01"}], "Too wide"),
        ([LINE | {"units": 10, "all_or_nothing": True}], "Only a hedging auction"),
        ([LINE | {"bid": "9" * 13, "ask": "9" * 13}], "Too large"),
        ([LINE, LINE], "come to 12"),
    ]:
        assert named in post(alder, path, {"lines": lines}, status=400)["error"]["message"]
    assert "client" in post(alder, path, {"lines": [LINE], "client": "Birch"}, status=400)["error"]["fields"]
    assert not Bid.objects.exists()


@pytest.mark.parametrize(("wait", "status"), [(timedelta(minutes=5), 201), (timedelta(hours=1, seconds=1), 409)])
def test_a_two_person_bid_is_received_when_a_colleague_confirms_it(cast, clock, wait, status):
    Firm.objects.filter(key="Alder").update(bids_need_second_person=True)
    alder, colleague = cast.api(cast.alder), cast.api(cast.person("colleague", "Alder", Role.BIDDER))
    path, body = f"auctions/{cast.auction.pk}", {"lines": [{"units": 1, "bid": "-20.00"}]}
    pending = post(alder, f"{path}/bids", body, status=202, key="k")
    assert (post(alder, f"{path}/bids", body, status=202, key="k"), Bid.objects.count()) == (pending, 0)
    confirm = f"{path}/pending/{pending['id']}/bids"
    post(alder, confirm, status=403), post(cast.api(cast.birch), confirm, status=404)
    clock.now += wait
    post(colleague, confirm, status=status)
    assert [(bid.received_at, bid.confirmed_by.username) for bid in Bid.objects.all()] == [(clock.now, "colleague")] * (
        status == 201
    )


def test_a_bid_takes_few_queries(cast, django_assert_max_num_queries):
    market, alder = Market(cast), cast.api(cast.alder)
    path = f"auctions/{market.open().pk}/bids"
    with django_assert_max_num_queries(12):
        post(alder, path, {"lines": [LINE]}, status=201)


@pytest.mark.parametrize("body", [None, [], {}, {"lines": [{"units": 1, "bid": "x"}]}, {"lines": [LINE], "oak": 1}])
def test_a_refused_body_leaves_nothing_behind_for_the_next_bid(cast, body):
    path, alder = f"auctions/{Market(cast).open().pk}/bids", cast.api(cast.alder)
    refused = alder.post(f"/api/v1/{path}/", json.dumps(body), content_type="application/json")
    assert (refused.status_code, refused.json()["error"]["code"]) == (400, "invalid")
    assert post(alder, path, {"lines": [LINE]}, status=201)["lines"][0]["bid"] == LINE["bid"]
