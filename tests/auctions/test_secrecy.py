import re

import pytest
from django.apps import apps
from django.core import serializers

from auctions.models import Bid
from core import notices

PRICE = -7_654_321_09


def addresses(auction, bid):
    page, api = f"/auctions/{auction.pk}/", f"/api/v1/auctions/{auction.pk}/"
    return [page, f"{page}portfolio.csv", f"{page}bids/review/", f"{page}bids/{bid.pk}/", api, f"{api}bids/"]


def seen(client, paths):
    return [re.sub(r'csrfmiddlewaretoken" value="\w+', "", client.get(path).text) for path in paths]


def test_an_uninvited_firm_finds_nothing_at_any_address(cast):
    bid, elm = cast.bid(cast.alder, PRICE), cast.browser(cast.elm)
    assert {elm.get(path).status_code for path in addresses(cast.auction, bid)} == {404}
    assert elm.get("/api/v1/auctions/").json()["results"] == []
    assert not notices.of(cast.elm).exists()


def test_a_draft_does_not_exist_for_its_invitees(cast):
    assert cast.browser(cast.alder).get(f"/auctions/{cast.draft().pk}/").status_code == 404


def test_a_rivals_receipt_and_the_staffs_pages_do_not_exist_for_a_firm(cast):
    bid, birch, case = cast.bid(cast.alder, PRICE), cast.browser(cast.birch), cast.case
    for path in (
        f"/auctions/{cast.auction.pk}/bids/{bid.pk}/",
        f"/auctions/{cast.auction.pk}/edit/",
        f"/cases/{case.pk}/",
        f"/cases/{case.pk}/allocation/",
        f"/cases/{case.pk}/figures/",
        f"/portfolios/{cast.auction.portfolio_id}/",
        f"/members/{cast.alder.firm_id}/",
        f"/people/{cast.alder.pk}/",
        "/members/",
        "/figures/",
        "/audit/",
        "/proposals/",
    ):
        assert birch.get(path).status_code == 404, path


def test_a_firm_sees_the_same_whether_or_not_a_rival_has_bid(cast):
    birch, api = cast.browser(cast.birch), f"/api/v1/auctions/{cast.auction.pk}/"
    paths = [f"/auctions/{cast.auction.pk}/", "/", "/auctions/", "/notices/", api, f"{api}bids/"]
    before = seen(birch, paths)
    cast.bid(cast.alder, PRICE)
    assert seen(birch, paths) == before


def test_before_expiry_the_price_is_in_no_table_staff_page_or_mail(cast, mailoutbox):
    bid = cast.bid(cast.alder, PRICE)
    notices.mail_due()
    everything = [serializers.serialize("json", model.objects.all()) for model in apps.get_models()]
    everything += seen(
        cast.browser(cast.officer), [*addresses(cast.auction, bid), f"/audit/?chain={cast.auction.chain}"]
    )
    everything += [mail.body for mail in mailoutbox] + [bytes(Bid.objects.get().sealed).decode("latin-1")]
    assert mailoutbox
    assert not [text for text in everything if "7654321" in text.replace(",", "")]
    assert "7,654,321.09" in cast.browser(cast.alder).get(f"/auctions/{cast.auction.pk}/").text


def test_a_sealed_bids_length_does_not_tell_its_size(cast):
    assert len(cast.bid(cast.alder, 1).sealed) == len(cast.bid(cast.birch, -(10**15)).sealed)


def test_a_loser_learns_only_that_it_lost_and_only_on_acceptance(cast):
    cast.bid(cast.alder, PRICE)
    bid, birch = cast.bid(cast.birch, 2 * PRICE), cast.browser(cast.birch)
    api = f"/api/v1/auctions/{cast.close().pk}/"
    assert not {"won", "result"} & birch.get(api).json().keys()
    cast.staff.accept(cast.auction)
    assert birch.get(api).json()["won"] == 0
    for text in seen(birch, [*addresses(cast.auction, bid), "/", "/notices/"]):
        assert "Alder" not in text
        assert "7654321" not in text.replace(",", "")


@pytest.mark.parametrize(("who", "status"), [("alder", 200), ("birch", 409)])
def test_after_acceptance_only_the_winner_can_download_the_portfolio(cast, who, status):
    auction = cast.play()
    assert cast.browser(getattr(cast, who)).get(f"/auctions/{auction.pk}/portfolio.xlsx").status_code == status
