import html
import re

from playwright.sync_api import expect

from tests.support.browser import press
from tests.support.cast import millions
from tests.waterfall import support


def test_every_figure_opens_into_its_derivation_down_to_the_bid_and_the_rate(cast):
    case, _ = support.three_segments(cast)
    auditor, start = cast.browser(cast.auditor), f"/cases/{case.pk}/allocation/"
    links = {html.unescape(each) for each in re.findall(rf'href="({start}[^"]+)"', auditor.get(start).text)}
    pages = {link: auditor.get(link) for link in links}
    assert len(pages) == 14 + 2 + 4  # layers, segments with a loss, members
    assert {page.status_code for page in pages.values()} == {200}
    birch = pages[f"{start}members/{cast.firms['Birch'].pk}/"].text
    assert all(each in birch for each in ("-225,000,000.00", "the winning EUR -150,000,000.00", "0.250000"))
    proceeds = pages[f"{start}segment/?segment=FX%2FEURUSD"].context["claim"].rows[-1]
    assert [str(cell) for cell in proceeds[2:]] == ["USD 20,000,000.00", "0.9", "EUR 18,000,000.00"]
    starts = [row[1] and row[1].minor // millions(1) for row in auditor.get(start).context["layers"].rows]
    assert [each for each in starts if each is not None] == [0, 20, 26, 36, 40, 50, 150, 158, 178, 378, 428]
    for bad in ("?version=9", "?version=²", "layers/x/", "segment/?segment=%00", f"members/{case.defaulter_id}/"):
        assert auditor.get(start + bad).status_code == 404


def test_a_script_takes_an_allocation_from_draft_to_payment(cast):
    cast.play()
    officer, approver, case = cast.api(cast.officer), cast.api(cast.approver), f"/api/v1/cases/{cast.case.pk}"

    def post(path, body=None, client=officer):
        return client.post(path, body or {}, content_type="application/json")

    assert officer.get(f"{case}/allocation/").json()["number"] is None
    assert post(f"{case}/allocation/finalise/", client=cast.api(cast.auditor)).status_code == 403
    for path, body in (
        ("finalise", None),
        ("corrections", {"segment": "IRS/EUR", "currency": "GBP", "rate": "1.2", "amount": "-5000000", "reason": "x"}),
        ("recoveries", {"amount": "1000000.00", "reason": "A dividend"}),
    ):
        proposal = post(f"{case}/allocation/{path}/", body).json()
        assert post(f"/api/v1/proposals/{proposal['id']}/approve/", client=approver).status_code == 200
    assert [each["kind"] for each in officer.get(f"{case}/allocation/versions/").json()["results"]] == [
        "first",
        "correction",
        "recovery",
    ]
    payment = {"member": "Birch", "kind": "replenishment", "amount": "1000000.00", "reference": "T2-1"}
    assert "no member Oak" in post(f"{case}/payments/", payment | {"member": "Oak"}).text
    assert post(f"{case}/payments/", payment).status_code == 201
    birch = cast.api(cast.birch)
    latest = birch.get("/api/v1/statements/").json()["results"][0]
    (due,) = birch.get(f"/api/v1/statements/{latest['allocation']}/dues/").json()["results"]
    assert (latest["content"]["total"], due["outstanding"]) == ("3000000.00", "2000000.00")
    assert officer.get("/api/v1/fund/").json()["results"][1]["held"] == "38000000.00"


def test_three_segments_go_into_a_tear_up_assessments_and_a_later_recovery(cast, live, browse):
    case, equity = support.three_segments(cast)
    officer, approver = browse(live, "officer"), browse(live, "approver")

    def approve():
        expect(officer.get_by_role("button", name="Withdraw")).to_be_visible()
        approver.goto(officer.url)
        approver.look("proposal")
        press(approver, "Approve")
        expect(approver.get_by_role("button", name="Approve")).to_have_count(0)
        officer.goto(f"/cases/{case.pk}/allocation/")

    def row(page, table, name):
        return page.locator(f"#table-{table} tbody tr", has_text=name)

    officer.goto(f"/cases/{case.pk}/")
    press(officer, f"Recovery tools for {equity}")
    press(officer, "Prepare a tear-up")
    file = {"name": "positions.csv", "mimeType": "text/csv", "buffer": support.POSITIONS}
    officer.get_by_label("Members' positions").set_input_files(file)
    press(officer, "Upload and preview")
    officer.get_by_label("Reason").fill("The market is closed.")
    press(officer, "Send for approval")
    approve()

    officer.look("barred")
    press(officer, f"Overrule this for {equity}")
    officer.get_by_label("Reason").fill("No auction could be held in time.")
    press(officer, "Record")
    # 170m: the defaulter's 26m, the skin's 10m, the fund's 114m, and assessments of 8m (Cedar) and 12m (Birch).
    expect(row(officer, "members", "Birch")).to_contain_text("EUR 57,000,000.00")

    press(officer, "What if")
    officer.get_by_label("Slider for Loss in IRS/EUR").fill("145000000")
    expect(row(officer, "differences", "Birch")).to_contain_text("EUR 62,000,000.00")
    officer.look("what-if")
    press(officer, "Allocation")
    press(officer, "Make it final")
    approve()

    press(officer, "Payments")
    row(officer, "dues", "Birch").filter(has_text="Assessment").get_by_role("link", name="Record payment").click()
    officer.get_by_label("Reference").fill("T2-1")
    press(officer, "Record")
    expect(row(officer, "dues", "Settled")).to_contain_text("EUR 12,000,000.00")
    officer.look("payments")

    press(officer, "Allocation")
    press(officer, "Record a recovery")
    officer.get_by_label("Amount").fill("30,000,000.00")
    officer.get_by_label("Where it came from").fill("A dividend from the estate.")
    press(officer, "Propose")
    approve()
    # The assessments go back first, then a tenth of the standard tranche, in which Birch had 35m.
    expect(row(officer, "differences", "Birch")).to_contain_text("EUR -15,500,000.00")
    officer.look("recovered")

    birch = browse(live, "birch")
    birch.locator("#table-charges").get_by_role("link").click()
    expect(birch.locator("#total-charge")).to_have_text("EUR 41,500,000.00")
    expect(row(birch, "dues", "Assessment")).to_contain_text("Owed to the member")
    birch.look("statement")
    support.assert_ledger_agrees(cast.book)
