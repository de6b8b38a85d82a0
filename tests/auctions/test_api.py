import pytest
from django.test import Client

from auctions.models import Bid


def post(client, auction, body, key="k"):
    headers = {"Idempotency-Key": key} if key else {}
    return client.post(f"/api/v1/auctions/{auction.pk}/bids/", body, "application/json", headers=headers)


def line(bid="-20.00", **changes):
    return {"lines": [{"units": 1, "bid": bid, **changes}]}


def test_a_bid_gets_a_receipt_and_a_retry_gets_the_same(cast, clock):
    alder = cast.api(cast.alder)
    first = post(alder, cast.auction, line())
    clock.advance(seconds=5)
    again = post(alder, cast.auction, line())
    assert (first.status_code, again.status_code, again.json()) == (201, 201, first.json())
    assert first.json()["received_at"] == "2027-03-02T09:00:00.000000+00:00"
    listed = alder.get(f"/api/v1/auctions/{cast.auction.pk}/bids/").json()
    assert (listed["results"], listed["next"]) == ([first.json()], None)
    assert first.json()["lines"] == [{"units": 1, "bid": "-20.00"}]


def test_another_body_a_second_bid_and_a_closed_window_are_conflicts(cast):
    alder = cast.api(cast.alder)
    post(alder, cast.auction, line())
    answers = [post(alder, cast.auction, line("-21.00")), post(alder, cast.auction, line(), key="other")]
    answers.append(post(cast.api(cast.birch), cast.close(), line()))
    assert [(each.status_code, each.json()["error"]["code"]) for each in answers] == [
        (409, "key_reused"),
        (409, "already_bid"),
        (409, "expired"),
    ]


@pytest.mark.parametrize(
    "spelling", ["1,5", "1.505", "1e3", "1_000", " 5", "+5", "5.", "NaN", "", "٥", "9" * 30, 5, 1.5, None]
)
def test_any_other_spelling_of_an_amount_is_refused_by_name(cast, spelling):
    answer = post(cast.api(cast.alder), cast.auction, line(spelling))
    assert (answer.status_code, list(answer.json()["error"]["fields"])) == (400, ["lines[0].bid"])
    assert not Bid.objects.exists()


def test_a_malformed_body_is_refused_by_name(cast):
    alder = cast.api(cast.alder)
    for body, named in [
        *((line(units=units), "lines[0].units") for units in (0, -1, 2, 1.5, "1", True)),
        (line(price="1"), "lines[0].price"),
        ({"lines": []}, "lines"),
        ({"lines": line()["lines"] * 2}, "lines"),
        ({}, "lines"),
        ("[1]", "body"),
        ("{", "JSON"),
        ("[" * 100_000, "JSON"),
    ]:
        answer = post(alder, cast.auction, body)
        assert answer.status_code == 400
        assert named in answer.json()["error"]["message"]
    assert "Idempotency-Key" in post(alder, cast.auction, line(), key=None).json()["error"]["message"]
    assert not Bid.objects.exists()


def test_staff_get_prices_and_the_result_only_from_closed_on(cast):
    cast.bid(cast.alder, -2000)
    officer, address = cast.api(cast.officer), f"/api/v1/auctions/{cast.auction.pk}/"
    assert "result" not in officer.get(address).json()
    assert [(bid["member"], bid["lines"]) for bid in officer.get(f"{address}bids/").json()["results"]] == [
        ("Alder", None)
    ]
    cast.close()
    result = officer.get(address).json()["result"]
    # Birch holds 40% of the segment's fund and meets the cap; Cedar holds 4%.
    assert [result["members"][key]["penalty"] for key in ("Birch", "Cedar")] == ["5000000.00", "2000000.00"]
    assert officer.get(f"{address}bids/").json()["results"][0]["lines"] == [{"units": 1, "bid": "-20.00"}]


def test_a_missing_or_unknown_token_is_refused(cast):
    assert Client().get("/api/v1/auctions/").status_code == 401
    assert Client(headers={"Authorization": "Token nonsense"}).get("/api/v1/auctions/").status_code == 401


def test_the_schema_describes_the_bid_route(cast):
    schema = Client().get("/api/v1/schema/?format=json").json()
    assert "201" in schema["paths"]["/api/v1/auctions/{id}/bids/"]["post"]["responses"]
