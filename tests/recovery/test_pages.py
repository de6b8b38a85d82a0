import io

from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect
from pypdf import PdfReader

from core import uploads
from core.models import Proposal
from recovery.models import Measure
from tests.recovery.support import OPTIONS, POSITIONS, listed_default, use
from tests.support.browser import press


def test_a_tear_up_in_the_browser(live, cast, browse):
    def upload(content):
        officer.get_by_label("Members' positions").set_input_files(
            {"name": "positions.csv", "mimeType": "text/csv", "buffer": content}
        )
        press(officer, "Upload and preview")

    portfolio, officer = listed_default(cast), browse(live, "officer")
    officer.goto(f"/cases/{portfolio.case_id}/")
    press(officer, "Recovery tools for EQUITY")
    press(officer, "Prepare a tear-up")
    officer.look("tear-upload")
    upload(POSITIONS.replace(b"future,14", b"future,41"))
    expect(officer.get_by_text("does not net to the clearing house's open position")).to_be_visible()
    press(officer, "upload it again")
    upload(POSITIONS + OPTIONS)
    expect(
        officer.get_by_role("row", name="Alder client Index future Short 2 15,820.50 Last settlement")
    ).to_be_visible()
    officer.get_by_label("Reason").fill("Two auctions found no bidder.")
    officer.look("tear-preview")
    press(officer, "Send for approval")
    expect(officer.get_by_role("button", name="Withdraw")).to_be_visible()

    approver = browse(live, "approver")
    press(approver, "Review and decide")
    press(approver, "See the details.")
    expect(approver.get_by_role("row", name="Birch own Index put Long 4")).to_be_visible()
    press(approver, "Back to the proposal")
    press(approver, "Approve")
    expect(approver.get_by_text("In effect")).to_be_visible()
    approver.look("tear-done")

    alder = browse(live, "alder")
    press(alder, "Read the notice")
    expect(alder.get_by_text("Your firm receives EUR 13,912.50")).to_be_visible()
    alder.look("tear-notice")


def test_a_member_sees_only_its_own_notice(cast):
    measure, alder = use(cast, listed_default(cast), "tear-up", POSITIONS + OPTIONS), cast.browser(cast.alder)
    printed = PdfReader(io.BytesIO(alder.get(f"{measure.address}?pdf").content)).pages[0].extract_text()
    for text in (alder.get(measure.address).text, printed):
        assert "15,820.50" in text
        assert not [word for word in ("Birch", "Dogwood", "Index put", "No bids") if word in text]
    assert "(price − 15,900.00) × 25" in alder.get(measure.address).text
    assert alder.get(f"{measure.address}notices/{cast.birch.firm_id}/").status_code == 404
    assert alder.get(f"{measure.address}calculations.json").status_code == 404
    assert cast.browser(cast.cedar).get(measure.address).status_code == 404
    assert "Index put" in cast.browser(cast.auditor).get(f"{measure.address}notices/{cast.birch.firm_id}/").text


def test_mandatory_hedges_go_from_two_files_to_the_further_auction(cast):
    officer, here = cast.browser(cast.officer), f"/portfolios/{cast.case.portfolios.get().pk}/recovery/"
    hedges = b"trade,product,side,notional,market,maturity_bucket\nH-1,30y swap,Pay,1000,50,Long\n"
    margins = b"member,account,margin,maturity_bucket\nAlder,fund,1,long\nBirch,,3,long\nCedar,,9,short\n"
    files = {"file": SimpleUploadedFile("hedges.csv", hedges), "margins": SimpleUploadedFile("margins.csv", margins)}
    preview = officer.post(f"{here}mandatory-hedge/", files).url
    assert [(leg.firm.key, leg.quantity) for leg in officer.get(preview).context["plan"].legs] == [
        ("Alder", "250.00"),
        ("Birch", "750.00"),
    ]
    assert officer.post(preview, {"reason": "Least harm."}).status_code == 400
    officer.post(preview, {"reason": "Least harm.", "rest_margin": "5"})
    cast.staff.approve(Proposal.objects.get(kind="recovery.use"))
    hedged = cast.case.portfolios.get(origin__isnull=False)
    assert f"/portfolios/{hedged.pk}/auction/" in officer.get(Measure.objects.get().address).text
    assert officer.get(f"/portfolios/{hedged.pk}/recovery/final-allocation/?template").text.count("\n") == 4


def test_a_tear_up_by_api(cast):
    here, officer = f"/api/v1/portfolios/{listed_default(cast).pk}/", cast.api(cast.officer)
    kept = uploads.keep(actor=cast.officer, file=SimpleUploadedFile("positions.csv", POSITIONS))
    body = {"tool": "tear-up", "upload": str(kept.pk)}
    preview = officer.post(f"{here}recovery-preview/", body, "application/json").json()
    assert ([leg["quantity"] for leg in preview["legs"]], preview["needs"]) == (
        ["2", "5", "4"],
        ["rest_value", "rest_margin"],
    )
    body |= {"reason": "No bids.", "rest_value": "-4000.00", "rest_margin": "9000.00"}
    proposal = officer.post(f"{here}recovery-measures/", body, "application/json").json()
    cast.staff.approve(Proposal.objects.get(pk=proposal["id"]))
    birch = cast.api(cast.birch)
    [measure] = birch.get("/api/v1/recovery-measures/").json()["results"]
    assert birch.get(f"/api/v1/recovery-measures/{measure['id']}/legs/").json()["results"] == preview["legs"][2:]
    assert cast.api(cast.cedar).get("/api/v1/recovery-measures/").json()["results"] == []


def test_the_upload_page_lists_the_positions_that_the_file_must_net_to(cast):
    page = cast.browser(cast.officer).get(f"/portfolios/{listed_default(cast).pk}/recovery/tear-up/")
    assert [row[:3] for row in page.context["held"].rows] == [["Index future", 11, -11], ["Index put", -4, 4]]
