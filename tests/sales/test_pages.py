from datetime import timedelta
from decimal import Decimal

from playwright.sync_api import expect

from dmc import walls
from sales.forms import NumberField
from sales.models import Offer, Sale
from sales.services import sheets
from tests.recovery.support import loss
from tests.sales.support import BUND, OAT, accept, ask, bonds, close, default_in, pick, quote
from tests.support.browser import press
from tests.support.cast import euros


def test_bonds_are_sold_in_the_browser(live, cast, browse):
    case = bonds(cast).case
    sheets.save(actor=cast.alder, firm=cast.alder.firm, isins=["DE"], contact="Bond desk, 020 7946 0002")
    officer = browse(live, "officer")
    press(officer, "Set up sale")
    officer.get_by_label(BUND).check()
    officer.look("sale-choose")
    press(officer, "Ask for quotes on these")
    expect(officer.get_by_label("Alder: its sheet covers 1 of 1")).to_be_checked()
    officer.get_by_label("Birch").check()
    officer.get_by_label("Last settlement price").fill("100")
    officer.look("sale-create")
    press(officer, "Send the request")
    expect(officer.get_by_role("heading", name="Members asked")).to_be_visible()

    alder = browse(live, "alder")
    press(alder, "Read and quote")
    alder.get_by_label("Your price for lot 1").fill("99.750")
    alder.look("sale-firm")
    press(alder, "Review the quote")
    expect(alder.get_by_text("You would PAY EUR 9,975,000.00")).to_be_visible()
    alder.look("sale-confirm")
    press(alder, "Place irrevocable quote")
    press(alder, "Back to the sale")
    expect(officer.get_by_text("Quoted", exact=True)).to_be_visible()
    assert "99.75" not in officer.content()
    quote(cast, cast.birch, sale := Sale.objects.get(), "99.5")
    close(cast, sale)

    expect(officer.get_by_text("That is within the limit.")).to_be_visible()
    officer.get_by_label("Margin of what stays").fill("20,000.00")
    officer.look("sale-review")
    press(officer, "Send for approval")
    expect(officer.get_by_role("button", name="Withdraw")).to_be_visible()
    approver = browse(live, "approver")
    press(approver, "Review and decide")
    approver.look("sale-approve")
    press(approver, "Approve")
    expect(alder.get_by_text("These trades are now contracts")).to_be_visible()
    alder.look("sale-won")
    assert loss(case) == euros(25_000)
    officer.goto(f"/cases/{case.pk}/")
    officer.look("sale-case")


def test_a_refused_quote_names_its_field_keeps_its_prices_and_is_stored_once(cast):
    portfolio = default_in(cast, "CASH", ["C1,Oak AG,Sell,1000", "C2,Ash AG,Buy,50"], value=-99_000)
    short = pick("Oak AG", settlement="100", last_night="104", margin_parameter="10")
    sale, alder = ask(cast, portfolio, pick("Ash AG", settlement="20"), short), cast.browser(cast.alder)
    typed = {"price-1": "", "price-2": "110", "quantity-2": "300", "key": "k"}
    page = alder.post(f"{sale.address}bids/review/", typed)
    assert (page.status_code, list(page.context["form"].errors), 'value="300"' in page.text) == (400, ["price-2"], True)
    for bad in ("9" * 40, "\0", "ten", ""):
        assert alder.post(f"{sale.address}bids/", typed | {"price-2": bad}).status_code == 400
    assert (
        "far from the last known figure" in alder.post(f"{sale.address}bids/review/", typed | {"price-2": "10.5"}).text
    )
    receipts = {alder.post(f"{sale.address}bids/", typed | {"price-2": "105"}).url for _ in range(2)}
    assert (len(receipts), Offer.objects.count()) == (1, 1)
    assert cast.browser(cast.birch).get(*receipts).status_code == 404
    assert alder.get(f"{receipts.pop()}?signed").json()["lines"] == [{"lot": 2, "price": "105", "quantity": "300"}]
    cast.clock.now = sale.expires_at + timedelta(seconds=1)
    late = alder.post(f"{sale.address}bids/", {"price-1": "19", "key": "late"})
    assert (late.status_code, "after the deadline" in late.text) == (409, True)


def test_a_loser_learns_no_winner_price_or_defaulter(cast):
    sale = ask(cast, bonds(cast), pick(BUND, settlement="100"), pick(OAT, settlement="98"))
    quote(cast, cast.alder, sale, "99.875")
    quote(cast, cast.birch, sale, "99")
    birch = cast.browser(cast.birch)
    assert "Dogwood" not in birch.get(sale.address).text
    accept(cast, close(cast, sale), rest_margin=0)
    page = birch.get(sale.address).text
    assert "Your firm did not trade" in page
    assert not [word for word in ("Alder", "99.875", OAT) if word in page]
    assert cast.browser(cast.elm).get(sale.address).status_code == 404


def test_sheets_hedges_and_outside_trades_have_forms_that_keep_what_was_typed(cast):
    alder, officer = cast.browser(cast.alder), cast.browser(cast.officer)
    sheet = f"/sales/sheets/{cast.alder.firm_id}/"
    page = alder.post(sheet, {"isins": f"FR\r\n{BUND[:-1]}X"})
    assert (page.status_code, f"{BUND[:-1]}X</textarea>" in page.text) == (400, True)
    assert f"{BUND}, FR" in alder.post(sheet, {"isins": f"FR\r\n{BUND}"}, follow=True).text
    assert cast.browser(cast.birch).get(sheet).status_code == 404

    here = f"/portfolios/{cast.case.portfolios.get().pk}/"
    terms = {"reference": "H1", "counterparty": "Fir", "product": "Future", "side": "Sell", "quantity": "40"}
    page = officer.post(
        f"{here}hedge/", terms | {"paid": "0", "margin_before": "80", "margin_after": "20"}, follow=True
    )
    assert "Margin fell by 75.0%" in page.text
    officer.post(page.redirect_chain[0][0], {"description": "Closed", "loss": "12.50"})
    assert loss(cast.case) == euros("12.50")
    done = {"counterparty": "Fir", "traded_at": "2027-03-02T11:00:00", "lots[0].price": "-50,000,000.00"}
    assert "between the declaration" in officer.post(f"{here}sale/new/?outside", done).text
    page = officer.post(f"{here}sale/new/?outside", done | {"traded_at": "2027-03-02T10:00:00"}, follow=True)
    assert ("over the limit" in page.text, "Send for approval" in page.text) == (True, False)


def test_whoever_has_seen_the_committees_papers_sees_no_quote_and_gives_none(cast):
    sale, adviser = ask(cast, cast.case.portfolios.get()), cast.person("adviser", "Alder", "bidder")
    walls.admit_reader(adviser, cast.case)
    offer, client = quote(cast, cast.alder, sale, "-12345678"), cast.browser(adviser)
    assert client.post(f"{sale.address}bids/", {"price-1": "-5", "key": "k"}).status_code == 403
    accept(cast, close(cast, sale))
    assert "12,345,678" in cast.browser(cast.alder).get(sale.address).text
    assert "12,345,678" not in client.get(sale.address).text
    assert client.get(f"{sale.address}bids/{offer.pk}/").status_code == 404


def test_a_sheets_cluster_may_be_named_as_pages_show_it(cast):
    sheet = sheets.save(actor=cast.alder, firm=cast.alder.firm, clusters=["Bonds/Core", "core", "DE/FR"])
    assert sheet.clusters == ["CORE", "DEFR"]


def test_a_price_in_per_cent_may_have_its_sign():
    field = NumberField(unit="% of nominal")
    assert [field.clean(text) for text in ("99,5%", "101.250 %")] == [Decimal("99.5"), Decimal("101.25")]
