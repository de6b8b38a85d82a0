"""One default, from an empty installation to each member's charge, all in browsers."""

import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser import press, second_step
from tests.support.cast import FILES, PASSWORD, PORTFOLIO
from tests.support.waiting import until

NINE = datetime(2027, 3, 2, 9, 0, tzinfo=UTC)  # ten o'clock at the clearing house


def upload(page, data):
    page.get_by_label("File").set_input_files({"name": "table.csv", "mimeType": "text/csv", "buffer": data})
    press(page, "Upload and preview")


def approve(approver, title):
    approver.goto("/")
    approver.get_by_role("listitem").filter(has_text=title).get_by_role("link").click()
    approver.look(f"approve-{title.split()[0].lower()}")
    press(approver, "Approve")
    expect(approver.get_by_text("Approved and done")).to_be_visible()


def row(page, table, member):
    return page.locator(f"#table-{table} tr", has_text=member)


def set_up(officer):
    officer.look("home-empty")
    press(officer, "Import members")
    officer.look("upload")
    upload(officer, FILES["members"])
    press(officer, "Confirm import")
    press(officer, "Import activity")
    upload(officer, FILES["activity"].replace(b"Birch", b"Brich").replace(b",90,", b",many,"))
    expect(row(officer, "faults", "Brich")).to_contain_text(re.compile("3.*Did you mean Birch"))
    expect(row(officer, "faults", "many")).to_contain_text("5")
    officer.look("preview-faults")
    press(officer, "upload it again")
    upload(officer, FILES["activity"])
    officer.look("preview")
    press(officer, "Confirm import")
    press(officer, "Import contributions")
    upload(officer, FILES["contributions"])
    press(officer, "Confirm import")
    press(officer, "Enter resources")
    officer.get_by_label("Skin in the game", exact=True).fill("10.000.000,00")
    press(officer, "Save")
    expect(row(officer, "resources", "Skin in the game").first).to_contain_text("EUR 10,000,000.00")
    officer.look("figures")


def add_bidder(officer, approver, browse, url, firm):
    press(officer, "Members")
    row(officer, "members", firm).get_by_role("link", name="Add people").click()
    officer.get_by_label("Full name").fill(f"Trader at {firm}")
    officer.get_by_label("Username").fill(firm.lower())
    officer.get_by_label("Email").fill(f"{firm.lower()}@firm.example")
    officer.look("add-person")
    press(officer, "Add and invite")
    expect(officer.get_by_text("It waits for an approver")).to_be_visible()
    approve(approver, f"Invite Trader at {firm}")
    page = browse(url)
    page.goto(approver.locator(".invitation").inner_text())
    for field in page.locator("input[type=password]").all():
        field.fill(PASSWORD)
    press(page, "Save and sign in")
    second_step(page, firm.lower())
    expect(page.get_by_text("What needs you now")).to_be_visible()
    return page


def declare(officer):
    press(officer, "Home")
    press(officer, "Declare a default")
    upload(officer, PORTFOLIO)
    officer.get_by_label("Member in default").select_option(label="Dogwood")
    officer.get_by_label("Collateral").fill("20,000,000")
    officer.get_by_label("Reason").fill("It missed a margin call.")
    officer.get_by_label("Value at last settlement").fill("(10,000,000.00)")
    officer.get_by_label("Margin", exact=True).fill("100 000 000")
    officer.look("declare")
    press(officer, "Send for approval")


def bid(page, typed, words):
    page.get_by_label("Your price").fill(typed)
    press(page, "Review bid")
    expect(page.get_by_text(words)).to_be_visible()
    expect(page.get_by_text("A bid is irrevocable.")).to_be_visible()
    page.look("confirm")
    page.get_by_role("button", name="Place irrevocable bid").click()
    expect(page.get_by_text("Your bid is placed")).to_be_visible()


def test_a_default_runs_from_an_empty_installation_to_each_members_charge(installation, browse):
    installation.set_clock(NINE)
    installation.env["CLOSEOUT_IDLE_MINUTES"] = "120"  # the clock jumps an hour while nobody touches a page
    passwords = dict(re.findall(r"^  (\w+)  (\S+)", installation.run("init", "--name", "Test Clearing"), re.M))
    installation.start()
    url = installation.url
    officer, approver = (browse(url, name, passwords[name]) for name in ("officer", "approver"))

    set_up(officer)
    alder, birch, cedar, dogwood = (
        add_bidder(officer, approver, browse, url, f) for f in ("Alder", "Birch", "Cedar", "Dogwood")
    )

    declare(officer)
    approve(approver, "Declare Dogwood in default")
    expect(dogwood.get_by_text("You are signed out.")).to_be_visible()
    dogwood.close()

    press(officer, "Home")
    press(officer, "Set up auction")
    officer.get_by_label("Commencement").fill("2027-03-02T10:30")
    officer.get_by_label("Expiry").fill("2027-03-02T11:30")
    officer.look("terms-form")
    press(officer, "Save draft")
    expect(row(officer, "participants", "Cedar")).to_contain_text(re.compile("Must bid.*May be released: 5 trades"))
    expect(row(officer, "participants", "Elm")).to_contain_text(re.compile("Not invited.*No trade"))
    officer.look("draft")
    auction_url = officer.url
    press(officer, "Publish the terms")
    approve(approver, "Publish the terms")
    officer.goto(auction_url)

    # From here no page is reloaded: the worker moves the auction, and the sockets move the pages.
    for bidder in (alder, birch, cedar):
        bidder.look("home-bidder")
        press(bidder, "Read terms and bid")
        expect(bidder.get_by_text("The form appears here when bidding opens.")).to_be_visible()
    until(lambda: any("You must bid" in mail["Subject"] for mail in installation.mails("cedar@firm.example")))
    with alder.expect_download() as download:
        press(alder, "portfolio.csv")
    assert "SW-2,IRS,EUR,30y swap,Receive,250000000,EUR,2.10%" in download.value.path().read_text()

    installation.set_clock(NINE + timedelta(minutes=31))
    expect(alder.get_by_role("timer")).to_contain_text("0:58:")
    alder.look("bidder-open")
    bid(alder, "-60,000,000", "You would RECEIVE EUR 60,000,000.00, sixty million")
    alder.look("receipt")
    bid(birch, "-135.000.000,00", "You would RECEIVE EUR 135,000,000.00, one hundred and thirty-five million")
    bid(cedar, "-400000000", "This is far out of scale")
    expect(officer.get_by_text("Bids so far: 3 of 3")).to_be_visible()
    assert "60,000,000" not in officer.content()
    officer.look("staff-open")

    installation.set_clock(NINE + timedelta(minutes=91))
    # 75m below the winner on a margin of 100m is a quarter past the band.
    expect(row(officer, "ranking", "Birch")).to_contain_text(re.compile(r"-135,000,000.00.*Medium0\.250000"))
    expect(row(officer, "ranking", "Cedar")).to_contain_text("Insufficient")
    officer.look("staff-closed")
    press(officer, "Accept the result")
    approve(approver, "Accept the result")
    expect(alder.get_by_text("Your firm won.")).to_be_visible()
    expect(birch.get_by_text("Your firm did not win.")).to_be_visible()
    assert "60,000,000" not in birch.content()

    # The loss of 50m takes 20m of collateral, 6m of contribution and 10m of skin, then the juniorised 14m.
    press(officer, "Home")
    press(officer, "Dogwood")
    officer.look("case")
    press(officer, "Review allocation")
    expect(officer.get_by_role("img", name="how much of it each layer covers")).to_contain_text("EUR 14,000,000.00")
    officer.look("allocation")
    press(officer, "Make it final")
    approve(approver, "Make the loss allocation")
    for bidder, charge, rival in (
        (alder, "0.00", "Birch"),
        (birch, "10,000,000.00", "Cedar"),
        (cedar, "4,000,000.00", "Birch"),
    ):
        press(bidder, "Home")
        bidder.locator("#table-charges").get_by_role("link").click()
        expect(bidder.locator("#total-charge")).to_have_text(f"EUR {charge}")
        assert rival not in bidder.content()
    birch.look("charge")
