from cases.models import Case
from members import funds
from members.models import Role
from tests.api.support import Script, refusal
from tests.support.cast import PORTFOLIO, millions


def declaration(officer, portfolio=PORTFOLIO, **changes):
    valuation = {"segment": "IRS/EUR", "currency": "JPY", "settlement_value": "-1000", "margin": "5000"}
    return {
        "defaulter": "Dogwood",
        "reason": "It missed a margin call.",
        "collateral": "20000000.00",
        "upload": officer.upload(portfolio),
        "valuations": [valuation],
        "rates": [{"currency": "JPY", "rate": "0.006"}],
    } | changes


def test_a_default_is_declared_by_two_people_and_its_loss_is_read_back(cast):
    officer, approver = Script(cast, cast.officer), Script(cast, cast.approver)
    answer = officer.post("cases/", declaration(officer))
    assert (answer.status_code, answer.json()["state"], Case.objects.count()) == (202, "waiting", 0)
    [proposal] = approver.results("proposals/", "id", state="waiting")
    assert approver.results("notices/", "page", unread="true") == [f"/proposals/{proposal}/"]
    assert "Declare Dogwood in default" in approver.results("todos/", "title")
    assert officer.post(f"proposals/{proposal}/approve/").status_code == 403
    assert approver.post(f"proposals/{proposal}/approve/").json()["decision"]["by"] == "approver"
    assert approver.post(f"proposals/{proposal}/approve/").status_code == 409

    [case] = officer.results("cases/", "id", open="true")
    cost = {"segment": "IRS/EUR", "kind": "cost", "description": "Legal fees", "amount": "25000.50"}
    assert approver.post(f"cases/{case}/loss-lines/", cost).status_code == 403
    assert officer.post(f"cases/{case}/loss-lines/", cost).status_code == 201
    lines = officer.get(f"cases/{case}/loss-lines/").json()["results"]
    assert [(line["original"], line["amount"]) for line in lines] == [("-1000", "-6.00"), ("25000.50", "25000.50")]
    [portfolio] = officer.results(f"cases/{case}/portfolios/", "id")
    assert officer.results(f"portfolios/{portfolio}/trades/", "extra")[0] == {"Fixed rate": "2.45%"}
    assert officer.results("audit/", "actor", action="portfolio.seen") == ["officer"]
    assert officer.results(f"cases/{case}/figures/", "contribution", member="Cedar") == ["4000000.00"]


def test_a_bad_declaration_is_refused_by_name(cast):
    officer = Script(cast, cast.officer)
    [valuation] = declaration(officer)["valuations"]
    for changes, field in [
        ({"defaulter": "Oak"}, "defaulter"),
        ({"collateral": "-1"}, "collateral"),
        ({"rates": []}, "rates"),
        ({"rates": [{"currency": "EUR", "rate": "2"}]}, "rates"),
        ({"valuations": [valuation] * 2}, "valuations"),
        ({"valuations": [valuation | {"margin": "0.50"}]}, "valuations[0].margin"),
        ({"upload": Script(cast, cast.approver).upload(PORTFOLIO)}, "upload"),
        ({"portfolio": PORTFOLIO.replace(b"IRS", b"OIL")}, "upload"),
    ]:
        assert refusal(officer.post("cases/", declaration(officer, **changes))) == (400, [field])


def test_a_proposal_is_rejected_with_a_reason(cast):
    officer, approver = Script(cast, cast.officer), Script(cast, cast.approver)
    address = f"proposals/{officer.post('cases/', declaration(officer)).json()['id']}/reject/"
    assert refusal(approver.post(address, {"reason": " "})) == (400, ["reason"])
    assert approver.post(address, {"reason": "The margin is stale."}).json()["state"] == "rejected"
    assert officer.results("notices/", "subject", unread="true") == ["Your proposal was rejected"]
    officer.post("notices/read/")
    assert officer.results("notices/", "subject", unread="true") == []


def test_a_firm_sees_only_itself(cast):
    alder, case = Script(cast, cast.alder), f"cases/{cast.case.pk}/"
    assert alder.results("members/", "key") == ["Alder"]
    for path in ("people/", "figures/activity/", "figures/contributions/"):
        assert alder.results(path, "member") == ["Alder"]
    for path in (
        *("cases/", case, f"{case}figures/", f"{case}loss-lines/", f"{case}portfolios/", "proposals/", "audit/"),
        *("books/", "figures/resources/", f"figures/activity/?book={cast.book.pk}", f"people/{cast.birch.pk}/"),
        *(f"members/{cast.birch.firm_id}/", f"portfolios/{cast.case.portfolios.get().pk}/trades/"),
    ):
        assert alder.get(path).status_code == 404, path


def test_an_officer_keeps_a_firms_people_and_a_bidder_cannot(cast):
    officer = Script(cast, cast.officer)
    ann = {"member": "Alder", "username": "ann", "name": "Ann", "email": "ann@alder.example", "roles": ["viewer"]}
    assert Script(cast, cast.alder).post("people/", ann).status_code == 403
    assert refusal(officer.post("people/", ann | {"roles": [Role.OFFICER]})) == (400, ["roles[0]"])
    address = f"people/{officer.post('people/', ann).json()['id']}/"
    assert officer.put(f"{address}roles/", {"roles": ["bidder"], "groups": ["FX"]}).json()["groups"] == ["FX"]
    assert officer.post(f"{address}invite/").json()["state"] == "waiting"
    invited = Script(cast, cast.person("mary", "Alder", Role.MANAGER)).post(f"{address}invite/")
    assert (invited.status_code, "welcome" in invited.text) == (200, False)
    assert officer.post(f"{address}remove/").json()["active"] is False


def test_figures_are_checked_and_then_imported(cast):
    officer = Script(cast, cast.officer)
    body = {"kind": "contributions", "upload": officer.upload(b"member;group;bucket;amount\nAlder;IRS;EUR;1.500\n")}
    assert "can be read two ways" in officer.post("imports/", body).json()["error"]["fields"]["upload"][0]
    report = officer.post("imports/", body | {"decimal": "comma", "dry_run": True}).json()["report"]
    assert (report["counts"], report["totals"]) == ({"Changed": 1}, {"amount": "1500.00"})
    assert funds.contributions(cast.book)["Alder", "IRS/EUR"] == millions(50)
    assert officer.post("imports/", body | {"decimal": "comma"}).status_code == 201
    assert funds.contributions(cast.book)["Alder", "IRS/EUR"] == 1500_00
    assert Script(cast, cast.auditor).post("imports/", body).status_code == 403


def test_the_houses_resources_are_set(cast):
    officer = Script(cast, cast.officer)
    amounts = officer.get("figures/resources/").json()
    assert refusal(officer.put("figures/resources/", amounts | {"skin": "-1"})) == (400, ["skin"])
    officer.put("figures/resources/", amounts | {"skin": "12.5"})
    assert funds.resources(cast.book)["skin"] == 1250
