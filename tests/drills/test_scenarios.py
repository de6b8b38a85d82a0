import io
from datetime import timedelta

import pytest
from django.apps import apps
from django.core import serializers
from pypdf import PdfReader

from auctions.models import Result
from core import ledger
from core.errors import Refused
from core.keyring import keyring
from core.models import Account
from drills import library, report
from drills.rules import scenario
from drills.services import unattended
from drills.services.starting import Setup
from evidence import bundle
from evidence.rules import archive
from evidence.rules.verify import verify
from members import audience, selectors


def play(cast, name, **setup):
    return unattended.play(actor=cast.officer, setup=Setup(source=library.ready(name), **setup), start=cast.clock.now)


def real_state(cast):
    """Every real balance, member, person and seat."""
    kinds = set(Account.objects.values_list("kind", flat=True))
    seats = serializers.serialize("json", apps.get_model("dmc.Seat").objects.all())
    people = list(selectors.people(cast.officer).values())
    return ledger.balances(cast.book, *kinds), list(audience.survivors(cast.book).values()), people, seats


def layers(case):
    return {layer for layer, used in case.allocations.get().output["layers"].items() if used != "0.00"}


def formats(case):
    return [
        (each.format, each.results.latest().output["unsold"] > 0) for each in case.auctions.order_by("announced_at")
    ]


WHAT_IT_SHOWS = {
    "swaps": lambda case: (
        {each.currency for each in case.auctions.all()} == {"EUR", "USD"} and "junior" in layers(case)
    ),
    "equity": lambda case: formats(case)[:2] == [("hedging", False), ("two_way", True)],
    "bonds": lambda case: formats(case) == [("bonds", False)] * 2,
    "porting": lambda case: len(case.allocations.get().basis["clients"]["clients"]) == 3,
    "two-defaults": lambda case: case.measures.get().tool == "tear-up" and "assessment_non_bidder" in layers(case),
}


@pytest.mark.parametrize("name", library.READY)
def test_a_ready_scenario_runs_to_a_bundle_that_verifies_and_changes_nothing_real(cast, name):
    before = real_state(cast)
    drill = play(cast, name)
    cases = list(drill.book.cases.order_by("declared_at"))
    assert [bool(case.closed_at) for case in cases] == [True] * len(drill.scenario.defaults)
    assert WHAT_IT_SHOWS[name](cases[-1])
    for case in cases:
        checked = verify(bundle.export(actor=cast.auditor, case=case))
        assert (checked.faults, checked.facts[0].startswith("DRILL")) == ([], True)
    pages = PdfReader(
        io.BytesIO(report.as_pdf(cast.auditor, drill, "Report", report.for_staff(cast.auditor, drill)))
    ).pages
    assert all("DRILL" in page.extract_text() for page in pages)
    assert real_state(cast) == before
    assert not cast.officer.notices.exists()


def test_the_bundle_covers_the_clients_and_a_wrong_settlement_is_caught_though_it_was_signed(cast):
    opened = archive.unpack(bundle.export(actor=cast.auditor, case=play(cast, "porting", members=4).book.cases.get()))
    states = sorted(client["state"] for client in opened.files["records/collateral.client.json"])
    assert states == ["closed_out", "closed_out", "ported"]
    opened.files["clients/settlements.json"][0]["output"]["to_trustee"] = "1.00"
    opened.files["clients/audit.json"]["entries"].pop(0)
    faults = "\n".join(verify(archive.pack(opened.files, about=opened.about, key=keyring().signing[-1])).faults)
    for told in ("Audit entry 1 is changed", "not those that the audit log records", "to_trustee is 1.00"):
        assert told in faults


def test_the_same_seed_gives_the_same_bids_and_allocation_and_another_does_not(cast):
    def outcome(seed):
        cast.clock.now += timedelta(days=1)
        case = play(cast, "equity", seed=seed, members=4).book.cases.get()
        results = Result.objects.filter(auction__case=case).order_by("id")
        bids = [{**line, "id": None} for result in results for line in result.input["lines"]]
        return bids, case.allocations.get().output["members"]

    assert outcome(7) == outcome(7) != outcome(8)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('margin = "110000000"', 'margn = "110000000"', "defaults[0].portfolios[0].margn"),
        ('collateral = "150000000"', 'collateral = "1,5"', "defaults[0].collateral"),
        ('rates = { USD = "0.92" }', "", "rate for USD"),
        ('segment = "IRS/USD"', 'segment = "IRS/GBP"', "defaults[0].portfolios[1].segment"),
        ('USD = "0.92"', 'USD = "0.92", EUR = "2"', "rates.EUR"),
        ('collateral = "150000000"', "collateral = 1.5e8", "defaults[0].collateral"),
        ("[house]", "[house", "not TOML"),
    ],
)
def test_a_faulty_scenario_is_refused_by_name(old, new, named):
    with pytest.raises(Refused) as refusal:
        scenario.read(library.ready("swaps").replace(old, new))
    assert named in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scenario_is_read_as_windows_saves_it(encoding):
    text = library.ready("swaps").replace("Thornfield", "Brückner")
    assert scenario.read(scenario.decode(text.replace("\n", "\r\n").encode(encoding))) == scenario.read(text)


def test_a_scenario_in_a_code_page_is_refused_at_its_line_and_not_guessed():
    with pytest.raises(Refused, match="Line 2 is not UTF-8"):
        scenario.decode('members = 3\ntitle = "Brückner"'.encode("cp1252"))


def test_an_amount_in_a_scenario_needs_no_quotes():
    text = library.ready("swaps").replace('"150000000"', "150_000_000").replace('"-35000000"', "-35000000.10")
    (default,) = scenario.read(text).defaults
    assert (default.collateral, default.portfolios[0].value) == (15_000_000_000, -3_500_000_010)


def test_the_command_writes_a_report_and_a_bundle_that_verifies(installation):
    out = installation.folder / "out"
    installation.run("drill", "--members", 5, "--seed", 3, "--out", out)
    assert "Who took part" in "".join(page.extract_text() for page in PdfReader(out / "report.pdf").pages)
    assert "It verifies." in installation.run("verify", out / "evidence.zip")
