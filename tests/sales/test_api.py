from datetime import timedelta

from core.models import Proposal
from sales.models import Sale
from tests.recovery.support import loss
from tests.sales.support import BUND, ask, bonds, close, quote
from tests.support.cast import euros

JSON = "application/json"


def test_a_sale_by_api_shows_each_firm_only_its_own_part(cast):
    portfolio, officer = bonds(cast), cast.api(cast.officer)
    alder, birch, elm = map(cast.api, (cast.alder, cast.birch, cast.elm))
    assert alder.put(f"/api/v1/bond-trading-sheets/{cast.alder.firm_id}/", {"isins": ["de"]}, JSON).json()["isins"] == [
        "DE"
    ]
    assert birch.put(f"/api/v1/bond-trading-sheets/{cast.alder.firm_id}/", {}, JSON).status_code == 404
    assert birch.get("/api/v1/bond-trading-sheets/").json()["results"] == []
    options = officer.get(f"/api/v1/portfolios/{portfolio.pk}/sale-options/").json()
    assert (options["allowed"], options["suggested"][0]["member"]) == (True, "Alder")
    times = {"expires_at": "2027-03-02T10:30:00+01:00", "accepts_at": "2027-03-02T11:00:00+01:00"}
    body = {"members": ["Alder", "Birch"], "lots": [{"contract": BUND}], **times}
    refused = officer.post(f"/api/v1/portfolios/{portfolio.pk}/sales/", body, JSON)
    assert (refused.status_code, "lots[0].settlement" in refused.text) == (400, True)
    body["lots"][0]["settlement"] = "100"
    url = f"/api/v1/sales/{officer.post(f'/api/v1/portfolios/{portfolio.pk}/sales/', body, JSON).json()['id']}/"
    assert (elm.get(url).status_code, elm.get("/api/v1/sales/").json()["results"]) == (404, [])
    before = birch.get(url).json()
    assert before["lots"][0]["size"] == "10000000"

    def send(client, price):
        return client.post(
            f"{url}bids/", {"lines": [{"lot": 1, "price": price}]}, JSON, headers={"Idempotency-Key": "k"}
        )

    assert [send(alder, bad).status_code for bad in (99.5, "1e2", "-1", "9" * 14)] == [400] * 4
    receipt = send(alder, "99.515")
    assert (receipt.status_code, receipt.json()) == (201, send(alder, "99.5150").json())
    assert (birch.get(url).json(), birch.get(f"{url}bids/").json()["results"]) == (before, [])
    assert officer.get(f"{url}bids/").json()["results"][0]["lines"] is None
    send(birch, "99")
    close(cast, Sale.objects.get())
    assert alder.post(f"{url}accept/", {}, JSON).status_code == 404
    proposal = officer.post(f"{url}accept/", {"rest_margin": "100.00"}, JSON).json()
    cast.staff.approve(Proposal.objects.get(pk=proposal["id"]))
    assert alder.get(url).json()["deals"][0]["amount"] == "9951500.00"
    assert (birch.get(url).json()["deals"], birch.get(url).json()["lots"]) == ([], [])


def test_an_officer_extends_cancels_records_and_hedges_by_api(cast):
    portfolio, officer = cast.case.portfolios.get(), cast.api(cast.officer)
    sale, here = ask(cast, portfolio), f"/api/v1/portfolios/{portfolio.pk}/"
    quote(cast, cast.alder, sale, -1)
    later = {
        "expires_at": (sale.expires_at + timedelta(minutes=1)).isoformat(),
        "accepts_at": sale.accepts_at.isoformat(),
    }
    extended = officer.post(f"/api/v1/sales/{sale.pk}/extend/", later, JSON).json()
    assert (extended["expires_at"][11:16], extended["trades"][0]["Fixed rate"]) == ("09:31", "2.45%")
    assert officer.post(f"/api/v1/sales/{sale.pk}/cancel/", {"reason": "No."}, JSON).json()["state"] == "cancelled"
    terms = {
        "reference": "H",
        "counterparty": "Fir",
        "product": "Future",
        "side": "Sell",
        "quantity": "4",
        "joins": False,
    }
    hedge = officer.post(
        f"{here}hedges/", terms | {"paid": "5", "margin_before": "9", "margin_after": "2"}, JSON
    ).json()
    officer.post(f"/api/v1/hedges/{hedge['id']}/results/", {"description": "Closed", "loss": "2.50"}, JSON)
    assert officer.get(f"/api/v1/cases/{cast.case.pk}/hedges/").json()["results"][0]["loss"] == "7.50"
    assert loss(cast.case) == euros("7.50")
    done = {"counterparty": "Fir", "traded_at": cast.clock.now.isoformat(), "lots": [{"price": "-900.00"}]}
    assert officer.post(f"{here}outside-trades/", done, JSON).json()["state"] == "closed"
