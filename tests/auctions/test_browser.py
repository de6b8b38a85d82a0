"""Each format from its set-up to its result, as people do it. The single-unit format is in `tests/test_story.py`."""

import re

from playwright.sync_api import expect

from core import approvals
from members.models import Group
from tests.auctions.markets import Market
from tests.support.browser import press

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def approved(cast, officer, button):
    page = officer.url
    press(officer, button)
    expect(officer).to_have_url(re.compile("/proposals/"))
    cast.staff.approve(approvals.pending().get())
    officer.goto(page)


def set_up(officer, market, fields, query=""):
    officer.goto(f"/portfolios/{market.portfolio.pk}/auction/{query}")
    for label, text in fields.items():
        officer.get_by_label(label, exact=label in ("Units", "Distance")).fill(text)
    officer.look(f"create{query[8:]}-{market.group.code}")
    press(officer, "Save draft")
    expect(officer.get_by_role("heading", name="Who must bid")).to_be_visible()
    return market.case.auctions.get()


def open_ladder(bidder, auction):
    bidder.goto(f"/auctions/{auction.pk}/")
    press(bidder, "Enter lines")
    expect(bidder.get_by_role("heading", name="Your lines")).to_be_visible()
    bidder.wait_for_load_state()
    return bidder.get_by_label("Units, line 1", exact=True)


def place(bidder):
    press(bidder, "Review bid")
    expect(bidder.get_by_text("A bid is irrevocable.")).to_be_visible()
    bidder.look("confirm-lines")
    bidder.get_by_role("button", name="Place irrevocable bid").click()
    expect(bidder.get_by_text("Your bid is placed")).to_be_visible()


def row(page, table, text):
    return page.locator(f"#table-{table} tr").filter(has_text=text)


def test_a_two_way_auction_is_bid_by_keyboard_and_leaves_a_remainder(live, cast, browse):
    market, officer, alder = Market(cast), browse(live, "officer"), browse(live, "alder")
    auction = set_up(officer, market, {"Units": "8", "Maximum spread": "4.00"})
    expect(row(officer, "remainder", "Index put")).to_contain_text("Short2")
    officer.look("draft-two-way")
    approved(cast, officer, "Publish the terms")

    open_ladder(alder, auction).focus()
    for text, key in zip(("3", "9.00", "12.00", "2", "8.00", "12.01"), ("Tab", "Tab", "Enter") * 2, strict=True):
        alder.keyboard.type(text)
        alder.keyboard.press(key)
    expect(alder.get_by_text("Too wide: the spread is EUR 4.01")).to_be_visible()
    # Alder has half the margin, so a minimum of 5. Two units are 25% of 8, which meets the cap.
    expect(alder.locator("#summary")).to_contain_text(
        re.compile(r"3, against your minimum of 5.*EUR 5,000,000.00", re.S)
    )
    alder.look("ladder")
    alder.reload()
    expect(alder.get_by_label("Ask, line 2")).to_have_value("12.01")
    alder.get_by_label("Ask, line 2").fill("11.00")
    place(alder)
    market.bid(auction, cast.birch, (4, 700, 1100), (2, 1000, 1300))
    officer.goto(f"/cases/{market.case.pk}/auctions/")
    expect(officer.locator("#board table").first).to_contain_text("Cedar")
    expect(officer.locator("#board table").first).not_to_contain_text("Alder")
    officer.look("board")

    alder.goto(f"/auctions/{cast.close(auction).pk}/")
    officer.goto(alder.url)
    expect(officer.get_by_role("img", name="Clears 8 units")).to_be_visible()
    officer.look("result-two-way")
    approved(cast, officer, "Accept the result")
    expect(alder.get_by_text("Your firm won.")).to_be_visible()
    alder.look("won")


def test_a_bond_auction_takes_pasted_rows_and_shows_its_reference_price(live, cast, browse):
    market, officer, birch = Market(cast, Group.Kind.BONDS), browse(live, "officer"), browse(live, "birch")
    auction = set_up(officer, market, {"Units": "10", "Risk parameter": "4,000.00"})
    approved(cast, officer, "Publish the terms")
    open_ladder(birch, auction).evaluate(PASTE, "3\t998.000,00\r\n1\t990.000,00\r\n")
    expect(birch.locator("#summary")).to_contain_text("The minimum is met")
    place(birch)
    market.bid(auction, cast.alder, (8, 100_000_000))
    officer.goto(f"/auctions/{cast.close(auction).pk}/")
    expect(officer.locator(".stats")).to_contain_text("Reference priceEUR 996,000.00")
    expect(row(officer, "grades", "Birch")).to_contain_text("0.250000")
    officer.look("result-bonds")
    approved(cast, officer, "Accept the result")
    expect(birch.get_by_text("Your firm won.")).to_be_visible()


def test_a_hedging_auction_runs_from_opting_in_to_the_hedges_quality(live, cast, browse):
    market = Market(cast)
    alder = cast.alder
    alder.roles = ["bidder", "manager"]
    alder.save()
    officer, alder = browse(live, "officer"), browse(live, "alder")
    alder.goto("/auctions/arrangements/")
    alder.get_by_label(market.group.name).check()
    press(alder, "Save")
    expect(row(alder, "arrangements", "Alder")).to_contain_text("Yes")
    alder.look("arrangements")
    hedge = "product\tside\tquantity\nIndex future Sep\tSell\t500"
    fields = {"Trades of the hedge": hedge, "Distance": "2.00", "margin after the hedge": "60,000,000"}
    auction = set_up(officer, market, fields, "?format=hedging")
    row(officer, "participants", "Birch").get_by_role("link", name="Change").click()
    press(officer, "Appoint")
    officer.get_by_label("Reason").fill("Too few opted in.")
    press(officer, "Appoint")
    expect(row(officer, "participants", "Birch")).to_contain_text("Must bid6")
    approved(cast, officer, "Publish the terms")

    open_ladder(alder, auction)
    expect(alder.get_by_text("A spread of up to EUR 2.00 is always safe.").first).to_be_visible()
    alder.get_by_label("Bid, all or nothing").fill("9.00")
    alder.get_by_label("Ask, all or nothing").fill("12.00")
    expect(alder.get_by_text("At risk: a spread of EUR 3.00")).to_be_visible()
    alder.look("ladder-hedging")
    place(alder)
    market.bid(auction, cast.birch, (6, 100, 2000))
    officer.goto(f"/auctions/{cast.close(auction).pk}/")
    expect(row(officer, "invalid", "Birch")).to_contain_text("over the maximum of EUR 5.00")  # 12 - 9 + 2
    officer.look("result-hedging")
    approved(cast, officer, "Accept the result")
    expect(officer.get_by_text("Margin falls by EUR 40,000,000.00 (40.0%)")).to_be_visible()
    expect(alder.get_by_text("Your firm won.")).to_be_visible()
