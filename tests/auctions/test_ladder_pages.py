import io

import pytest
from django.core import serializers
from pypdf import PdfReader

from auctions.models import Bid, DraftBid
from auctions.rules.auction import Format
from auctions.services import templates
from core.models import AuditEntry
from members.models import Firm, Role
from tests.auctions.markets import Market


@pytest.fixture
def market(cast):
    return Market(cast)


def pdf_text(answer):
    return " ".join("".join(page.extract_text() for page in PdfReader(io.BytesIO(answer.content)).pages).split())


def test_bad_lines_are_marked_and_the_form_keeps_them(cast, market):
    lines = [
        ("0", "9.00", "10.00", "1 to 10 whole units"),
        ("-1", "9.00", "10.00", "whole number of units"),
        ("1.5", "9.00", "10.00", "whole number of units"),
        ("11", "9.00", "10.00", "1 to 10 whole units"),
        ("1", "9.00", "", "Give an ask"),
        ("1", "", "10.00", "Give a bid"),
        ("1", "9.00", "8.00", "Crossed"),
        ("1", "1.500", "10.00", "Bid: "),
    ]
    typed = dict(zip(("units", "bid", "ask"), zip(*lines, strict=True), strict=False))
    answer = cast.browser(cast.alder).post(f"/auctions/{market.open().pk}/ladder/", typed | {"review": ""})
    assert answer.status_code == 400
    for (units, bid, ask, fault), row in zip(lines, answer.context["rows"], strict=False):
        assert (row.cells, fault in row.fault) == ({"units": units, "bid": bid, "ask": ask}, True)


def test_a_pasted_table_is_read_by_its_header_into_a_private_encrypted_draft(cast, market):
    page, alder = f"/auctions/{market.open().pk}/ladder/", cast.browser(cast.alder)
    alder.post(page, {"pasted": "Ask;Bid;Units\n76.543,21;76.541,00;4", "load": ""})
    assert alder.get(page).context["rows"][0].cells == {"units": "4", "bid": "76541.00", "ask": "76543.21"}
    assert "76543" not in cast.browser(cast.person("colleague", "Alder", Role.BIDDER)).get(page).text
    assert b"76543" not in bytes(DraftBid.objects.get().sealed)
    assert "76543" not in serializers.serialize("json", AuditEntry.objects.all())


def test_the_preview_is_the_firms_page_without_its_prices_even_after_unsealing(cast, market):
    auction, officer = market.draft(), cast.browser(cast.officer)
    preview = f"/auctions/{auction.pk}/participants/{cast.alder.firm_id}/preview/"
    assert "0 of your minimum of 6" in officer.get(preview).text
    market.bid(cast.staff.publish(auction), cast.alder, (4, 7_654_321, 7_654_321))
    assert "4 of your minimum of 6" in officer.get(preview).text
    assert cast.browser(cast.birch).get(preview).status_code == 404
    market.accept(auction)
    text = officer.get(preview).text
    assert ("Your firm won." in text, "76,543.21" in text) == (True, False)


def test_the_terms_and_a_winners_confirmation_are_pdfs_and_a_loser_certifies(cast, market):
    auction, alder, birch = market.open(side="buy"), cast.browser(cast.alder), cast.browser(cast.birch)
    page = f"/auctions/{auction.pk}/"
    terms = pdf_text(alder.get(f"{page}terms/1.pdf"))
    assert all(each in terms for each in ("10 identical units", "Maximum spread EUR 4.00", "Minimum units 6"))
    market.bid(auction, cast.alder, (6, 900, 1000))
    market.accept(auction)
    confirmation = pdf_text(alder.get(f"{page}confirmation.pdf"))
    assert all(each in confirmation for each in ("sells 6 of 10 units", "EUR -60.00"))
    assert birch.get(f"{page}confirmation.pdf").status_code == 404
    assert "Certify deletion" in birch.get("/").text
    birch.post(f"{page}certify/")
    assert "Certify deletion" not in birch.get("/").text
    assert "Certified" in cast.browser(cast.officer).get(page).text


def test_an_officers_forms_do_what_they_say(cast, market):
    auction, officer = market.open(), cast.browser(cast.officer)
    page, bid = f"/auctions/{auction.pk}/", market.bid(auction, cast.alder, (6, 900, 1000))

    def send(step, **changes):
        form = officer.get(f"{page}{step}/").context["form"]
        shown = {each.name: each.field.widget.format_value(each.value()) or "" for each in form}
        answer = officer.post(f"{page}{step}/", shown | {"reason": "Agreed"} | changes)
        assert answer.status_code == 302, answer.context["form"].errors
        return answer

    def approve():
        cast.staff.approve(officer.get(page).context["waiting"][0])

    send("extend"), send("amend", max_spread="5.00"), approve()
    assert auction.terms.latest().change == "Amended: maximum spread. Agreed"
    send(f"bids/{bid.pk}/reject"), send(f"participants/{cast.cedar.firm_id}/waive", minimum="1")
    cast.close(auction), send("reopen")
    market.bid(auction, cast.alder, (6, 800, 1000))
    market.accept(auction)
    send("take-up", member=cast.birch.firm_id, units="1"), approve()
    send("claim", amount="400.00"), approve()
    assert auction.results.latest().output["members"]["Birch"]["residual_claim"] == "300.00"  # 3 of the 4 still missed
    assert "Auction the unsold units" in officer.get(page).text


def test_a_colleague_confirms_a_two_person_bid_in_the_browser(cast):
    Firm.objects.filter(key="Alder").update(bids_need_second_person=True)
    page, colleague = f"/auctions/{cast.auction.pk}/", cast.browser(cast.person("colleague", "Alder", Role.BIDDER))
    assert (
        "NOT placed yet" in cast.browser(cast.alder).post(f"{page}bids/", {"price": "5", "key": "k"}, follow=True).text
    )
    assert ("Confirm and place" in colleague.get(page).text, Bid.objects.count()) == (True, 0)
    receipt = colleague.post(f"{page}pending/{cast.auction.pending_bids.get().pk}/bids/", follow=True)
    assert "confirmed by Colleague" in receipt.text


def test_a_saved_template_starts_the_groups_next_auction(cast, market):
    templates.save(actor=cast.officer, auction=market.draft(units=25, notes="Cash settled"))
    start = templates.starting_point(market.portfolio, Format.TWO_WAY)
    assert (start.units, start.notes, (start.expires_at - cast.clock.now).seconds) == (25, "Cash settled", 3600)
