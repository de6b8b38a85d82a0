import copy
import io
import json
import zipfile
from datetime import datetime

import pytest

from auctions.services import voiding
from core.keyring import keyring
from core.rules.chain import digest, link_hash
from evidence import bundle, keys
from evidence.calc import KINDS
from evidence.rules import archive
from evidence.rules.verify import verify
from sales import sealing as sale_sealing
from tests.sales import support as sales
from tests.support.cast import millions


@pytest.fixture
def exported(cast):
    cast.play()
    cast.staff.finalise(cast.case)
    return cast.browser(cast.auditor).get(f"/cases/{cast.case.pk}/evidence.zip").content


def entries(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return [(name, packed.read(name)) for name in packed.namelist()]


def zipped(contents):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as packed:
        for name, content in contents:
            packed.writestr(name, content)
    return data.getvalue()


def forged(data, change):
    """What a clearing house could make with its own key: any contents, with every hash and signature redone."""
    opened = archive.unpack(data)
    files = copy.deepcopy(opened.files)
    folder = next(name for name in files if name.startswith("auctions/")).rpartition("/")[0]
    auction = {part: files[f"{folder}/{part}.json"] for part in ("bids", "results", "terms", "audit")}
    change(auction, files["allocations/1.json"])
    hashes = {}
    for log, stored in ((auction["audit"], auction["results"][0]), (files["audit.json"], files["allocations/1.json"])):
        previous = ""
        for number, entry in enumerate(log["entries"], 1):
            if entry["action"] in ("auction.unsealed", "allocation.final") and "sha256" in entry["detail"]:
                entry["detail"]["sha256"] = digest([stored["input"], stored["output"]])
            if "head" in entry["detail"]:
                entry["detail"]["head"] = hashes[entry["detail"]["head"]]
            facts = {name: entry[name] for name in ("actor", "action", "detail")}
            at = datetime.fromisoformat(entry["at"])
            previous = hashes[entry["hash"]] = link_hash(
                chain=log["chain"], number=number, at=at, previous=previous, **facts
            )
            entry["hash"] = previous
    return archive.pack(files, about=opened.about, key=keyring().signing[-1])


def test_a_bundle_verifies_and_holds_the_whole_case(exported):
    report = verify(exported, keys=keys.signing_fingerprints())
    assert (report.faults, report.facts[2].endswith("Auctions: 1. Receipts: 2. Allocations: 1.")) == ([], True)
    files = archive.unpack(exported).files
    assert [trade["reference"] for trade in files["records/cases.trade.json"]] == ["SW-1", "SW-2"]
    assert [each["decision"]["by"] for each in files["decisions.json"]] == ["approver"] * 4
    assert verify(forged(exported, lambda *parts: None)).faults == []
    assert "not the one expected" in verify(exported, keys=["0" * 32]).faults[0]


def test_changing_dropping_adding_or_reordering_any_file_is_caught(exported):
    contents = entries(exported)
    for index, (name, content) in enumerate(contents):
        before, after = contents[:index], contents[index + 1 :]
        for tampered in (
            [*before, (name, content + b" "), *after],
            [*before, *after],
            [*before, after[0], (name, content), *after[1:]] if after else [*contents, ("more.json", b"{}")],
        ):
            assert verify(zipped(tampered)).faults, name
    assert verify(exported[:-40]).faults
    assert verify(b"").faults


def redone(kind, stored):
    stored["output"] = KINDS[kind](stored["input"])


def wrong_winner(auction, allocation):
    auction["results"][0]["output"]["fills"][0]["member"] = "Birch"


def changed_price(auction, allocation):
    auction["results"][0]["input"]["lines"][1]["bid"] = "-61000000.00"
    redone("auction", auction["results"][0])


def changed_receipt(auction, allocation):
    changed_price(auction, allocation)
    auction["bids"][1]["receipt"]["lines"][0]["bid"] = "-61000000.00"


def dropped_bid(auction, allocation):
    del auction["results"][0]["input"]["lines"][0]
    redone("auction", auction["results"][0])


def reordered_bids(auction, allocation):
    auction["bids"].reverse()
    auction["results"][0]["input"]["lines"].reverse()
    redone("auction", auction["results"][0])


def other_margin(auction, allocation):
    auction["results"][0]["input"]["unit_margin"] = "1.00"
    redone("auction", auction["results"][0])


def wrong_charge(auction, allocation):
    allocation["output"]["members"]["Birch"]["contribution_used"] = "0.00"


def spared_member(auction, allocation):
    allocation["input"]["members"][1]["weights"] = {}
    redone("waterfall", allocation)


def larger_loss(auction, allocation):
    allocation["input"]["segments"][-1]["loss"] = "51000000.00"
    redone("waterfall", allocation)


def test_a_wrong_result_is_caught_though_it_was_signed(exported):
    for change, told in (
        (wrong_winner, "fills[0].member is Birch, but should be Alder"),
        (changed_price, "lines[1].bid is -61000000.00, but should be -135000000.00"),
        (changed_receipt, "not those that its receipt commits to"),
        (dropped_bid, "has a receipt but is not in the result"),
        (reordered_bids, "in their order of arrival"),
        (other_margin, "unit_margin is 1.00, but should be 100000000.00"),
        (wrong_charge, "Birch.contribution_used is 0.00, but should be 10000000.00"),
        (spared_member, "Birch's weights"),
        (larger_loss, "is 51000000.00, but should be 50000000.00"),
    ):
        assert told in "\n".join(verify(forged(exported, change)).faults), change.__name__


def test_an_export_before_expiry_holds_no_price(cast):
    cast.bid(cast.alder, -7_654_321_09)
    data = bundle.export(actor=cast.officer, case=cast.case)
    assert verify(data).faults == []
    assert not [name for name, content in entries(data) if b"7654321" in content]


def test_a_rejected_bid_is_named_with_its_reason(cast):
    bid = cast.bid(cast.alder, millions(-1))
    voiding.reject(actor=cast.officer, bid=bid, reason="Placed without authority")
    cast.play()
    report = verify(bundle.export(actor=cast.officer, case=cast.case))
    assert (report.faults, report.facts[-1].endswith(": rejected")) == ([], True)
    assert "cleared" not in cast.api(cast.alder).get(f"/api/v1/receipts/{bid.pk}/").json()


def test_a_bidder_proves_its_own_bid_and_learns_nothing_of_the_others(cast, exported):
    bid = cast.auction.bids.get(firm__key="Birch")
    kept = cast.browser(cast.birch).get(f"/receipts/{bid.pk}.json").content
    assert "This very bid was among those cleared" in cast.browser(cast.birch).get(f"/receipts/{bid.pk}/").text
    assert (verify(kept).faults, verify(exported, receipt=kept).faults) == ([], [])
    assert not [word for word in (b"Alder", b"60000000") if word in kept]
    assert {
        cast.browser(other).get(f"/receipts/{bid.pk}.json").status_code for other in (cast.alder, cast.officer)
    } == {404}
    for genuine, false in ((b"-135000000.00", b"-35000000.00"), (b"T09:00:00", b"T08:00:00")):
        answer = cast.browser(cast.birch).post("/verify/", {"file": io.BytesIO(kept.replace(genuine, false))})
        assert "It does not verify." in answer.text


def test_a_quote_in_a_sale_is_in_the_bundle_and_its_receipt_verifies(cast):
    portfolio = sales.bonds(cast)
    offer = sales.quote(cast, cast.alder, sales.ask(cast, portfolio), "14900000")
    kept = json.dumps(sale_sealing.opened_receipt(offer)).encode()
    assert (
        verify(kept).faults == verify(bundle.export(actor=cast.officer, case=portfolio.case), receipt=kept).faults == []
    )
    assert verify(kept.replace(b"14900000", b"15900000")).faults


def test_the_command_needs_no_database_and_says_what_is_wrong(exported, installation):
    path = installation.folder / "evidence.zip"
    path.write_bytes(exported)
    assert keys.signing_fingerprints()[-1] in installation.run("verify", path)
    path.write_bytes(zipped((name, content.replace(b"Dogwood", b"Alder")) for name, content in entries(exported)))
    installation.run("verify", path, status=1)
    assert not installation.data.exists()


def test_after_a_rotation_sealed_bids_open_and_old_receipts_verify(cast, settings, tmp_path):
    kept, settings.KEYS_FILE = keyring(), tmp_path / "keys.json"
    kept.save(settings.KEYS_FILE)
    cast.bid(cast.alder, millions(-60))
    keys.rotate()
    # Without the old wrapping key: everything stored must be under the new one.
    stored = json.loads(settings.KEYS_FILE.read_text())
    settings.KEYS_FILE.write_text(json.dumps(stored | {"wrapping": stored["wrapping"][1:]}))
    cast.bid(cast.birch, millions(-70), auction=cast.case.auctions.get())
    assert [line["bid"] for line in cast.close().results.get().input["lines"]] == ["-60000000.00", "-70000000.00"]
    assert verify(bundle.export(actor=cast.officer, case=cast.case), keys=keys.signing_fingerprints()[1:]).faults == []
