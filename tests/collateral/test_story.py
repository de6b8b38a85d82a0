from datetime import timedelta

from django.urls import reverse
from playwright.sync_api import expect

from cases.models import CLIENTS
from cases.services import losses
from collateral.rules.pool import WITH_EXCESS
from collateral.services import period
from core.rules.money import Amount
from tests.collateral.support import Fcm
from tests.support.browser import press
from tests.support.cast import millions


def send_report(page, rows):
    file = {"name": "report.csv", "mimeType": "text/csv", "buffer": f"client,value\n{rows}".encode()}
    page.get_by_label("File").set_input_files(file)
    press(page, "Upload and preview")


def test_an_fcm_goes_from_a_rejected_report_to_one_client_ported_and_two_closed_out(live, cast, browse):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(15))

    member = browse(live, "dora")
    press(member, "Send report")
    send_report(member, "Heron,90000000\nKite,1\nIbis,10000000\nbuffer,0\n")
    for reason in ("Kite is not a client", "Jay is missing", "EUR 25,000,000.00 more than the EUR 75,000,000.00 held"):
        expect(member.get_by_text(reason)).to_be_visible()
    member.look("report-rejected")
    press(member, "Send a corrected report")
    send_report(member, "Heron,30000000\nIbis,14000000\nJay,22000000\nbuffer,4000000\n")
    member.look("report-preview")
    press(member, "Send report")
    expect(member.get_by_text("Accepted. These values")).to_be_visible()
    press(member, "Client pool of Dogwood")
    fcm.margins(Heron=36)
    expect(member.get_by_text("Shortfalls exceed the buffer by EUR 2,000,000.00")).to_be_visible()
    expect(member.get_by_text("EUR 4,000,000.00 encumbered")).to_be_visible()
    member.look("pool-member")
    member.close()

    officer = browse(live, "officer")
    officer.goto(reverse("desk:case", args=[cast.case.pk]))
    press(officer, "Announce")
    officer.get_by_label("Yes: its trustee").check()
    officer.get_by_label("End of the period").fill(f"{cast.clock.now + timedelta(hours=6):%Y-%m-%dT%H:%M}")
    officer.look("announce")
    press(officer, "Announce")
    press(officer, "Offer to back-up members")
    officer.get_by_label("Request").fill("Their standing instructions")
    press(officer, "Offer")
    expect(officer.get_by_role("row", name="Jay Insurance")).to_contain_text("Waits for the receiver")

    receiver = browse(live, "alma")
    press(receiver, "Review clients")
    expect(receiver.locator("#table-offers tbody tr")).to_have_count(1)
    press(receiver, "Jay Insurance")
    receiver.look("offer")
    press(receiver, "Accept this client")
    expect(officer.get_by_role("row", name="Jay Insurance")).to_contain_text("Waits for the trustee")
    officer.look("board")
    press(officer, "Jay Insurance")
    press(officer, "Record the trustee's approval")
    officer.get_by_label("Reference").fill("Order 17")
    press(officer, "Record approval")
    expect(receiver.get_by_role("row", name="Jay Insurance")).to_contain_text("Ported")

    cast.clock.now = cast.case.porting.ends_at
    period.end_all_due()
    expect(officer.locator("#table-board").get_by_text("Closed out")).to_have_count(2)
    # The joint portfolio was worth -4m and costs 52m to pass on: Heron bears 3/4 of the 48m, and Ibis 1/4.
    joint, proceeds = cast.case.portfolios.get(account=CLIENTS), Amount(millions(-52), "EUR")
    losses.dispose(actor=cast.officer, portfolio=joint, share=1, proceeds=proceeds, how="Sale", link="")
    press(officer, "Heron Pension")
    expect(officer.get_by_text("EUR 6,000,000.00 is owed to the clearing house")).to_be_visible()
    officer.look("client")
    press(officer, "Clients of Dogwood")
    press(officer, "Statement for the trustee")
    expect(officer.get_by_role("row", name="For named clients")).to_contain_text("2,000,000.00")
    expect(officer.get_by_role("row", name="Unallocated excess")).to_contain_text("5,000,000.00")
    officer.look("trustee")
