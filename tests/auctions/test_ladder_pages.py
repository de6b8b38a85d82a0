import io

import pytest
from django.core import serializers
from pypdf import PdfReader

from auctions.models import Bid, DraftBid
from auctions.rules.auction import Format
from auctions.services import participation, templates
from core.models import AuditEntry
from members.models import Firm, Group, Role
from tests.auctions.markets import Market, place_of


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
    assert "0, against your minimum of 6" in officer.get(preview).text
    market.bid(cast.staff.publish(auction), cast.alder, (4, 7_654_321, 7_654_321))
    assert "4, against your minimum of 6" in officer.get(preview).text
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
    assert auction.terms.latest().change == "Amended: maximum spread from EUR 4.00 to EUR 5.00. Agreed"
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


@pytest.mark.parametrize(
    ("kind", "table", "why"),
    [
        (Format.HEDGING, "units,bid,ask,aon\n5,9,10,yes", "Row 2 is all-or-nothing, so it must be for all 10 units"),
        (Format.TWO_WAY, "units,bid,ask,aon\n10,9,10,yes", "Only a hedging auction"),
        (Format.TWO_WAY, "units,bid,ask\n", "no lines below its header"),
        (Format.BONDS, "units,bid,ask\n1,9,10", "give bids and no asks"),
    ],
)
def test_a_table_that_the_ladder_cannot_show_is_refused_and_the_typed_lines_stay(cast, kind, table, why):
    market = Market(cast, Group.Kind.BONDS if kind is Format.BONDS else Group.Kind.EQUITY)
    market.opt_in("Alder")
    page, alder = f"/auctions/{market.open(kind).pk}/ladder/", cast.browser(cast.alder)
    shown = alder.post(page, {"units": "2", "bid": "7", "pasted": table, "load": ""}).context
    assert (why in shown["refusal"], shown["rows"][0].cells["bid"]) == (True, "7")
    template = alder.get(f"{page}?template").content.decode("utf-8-sig")
    assert alder.post(page, {"pasted": template, "load": ""}).context["rows"][0].quote.bid == 150_000


def test_units_are_read_as_a_spreadsheet_shows_them_but_never_guessed(cast, market):
    typed = {"units": ["4.00", "2,0", "1,000"], "bid": ["9"] * 3, "ask": ["10"] * 3}
    rows = cast.browser(cast.alder).post(f"/auctions/{market.open().pk}/ladder/", typed).context["rows"]
    assert [row.quote.units for row in rows[:2]] == [4, 2]
    assert "without a comma or a point" in rows[2].fault


def test_a_draft_for_a_client_is_still_for_it_on_return(cast, market):
    market.client("Larch", "Alder")
    auction = market.draft()
    participation.invite(actor=cast.officer, participant=place_of(auction, "Larch"), reason="It asked")
    page, alder = f"/auctions/{cast.staff.publish(auction).pk}/ladder/", cast.browser(cast.alder)
    alder.post(page, {"units": "2", "bid": "9", "ask": "10", "client": "Larch"})
    shown = alder.get(page).context
    assert (shown["form"]["client"].value(), shown["rows"][0].quote.units) == ("Larch", 2)


@pytest.mark.parametrize(("side", "slip"), [("sell", "-"), ("buy", "")])
def test_a_two_way_line_of_the_wrong_sign_is_doubted(cast, market, side, slip):
    page, alder = f"/auctions/{market.open(side=side).pk}/ladder/", cast.browser(cast.alder)

    def doubts(price):  # the unit shown is worth a million, or minus a million
        return alder.post(page, {"units": "1", "bid": price, "ask": price, "review": ""}).context["doubts"]

    assert [each[:15] for each in doubts(f"{slip}990000")] == ["Check the sign."]
    assert doubts(f"{'' if slip else '-'}990000") == []


def test_an_offer_to_take_up_units_shows_to_both_sides_until_it_is_recorded(cast, market):
    market.bid(auction := market.open(), cast.alder, (6, 900, 1000))
    page, birch, officer = (
        f"/auctions/{market.accept(auction).pk}/",
        cast.browser(cast.birch),
        cast.browser(cast.officer),
    )
    assert "It has offered to take 3," in birch.post(f"{page}offer-take-up/", {"units": "3"}, follow=True).text
    assert "Birch offers to take up 3 units" in officer.get(page).text
    assert "Birch offers to take up 3 units" in officer.get("/").text
    officer.post(f"{page}take-up/", {"member": cast.birch.firm_id, "units": "3", "price": "9.00"})
    cast.staff.approve(officer.get(page).context["waiting"][0])
    assert "offers to take up 3" not in officer.get(page).text
