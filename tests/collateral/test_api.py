import io

from collateral.rules.pool import WITH_EXCESS
from core.models import Proposal
from members.models import Role
from tests.collateral.support import CLIENTS, Fcm


class Script:
    def __init__(self, cast, person):
        self.client = cast.api(person)

    def get(self, path):
        return self.client.get(f"/api/v1/{path}/").json()

    def post(self, path, status=200, **body):
        answer = self.client.post(f"/api/v1/{path}/", body, content_type="application/json")
        assert answer.status_code == status, answer.content
        return answer.json() if answer.content else None

    def upload(self, data):
        return self.client.post("/api/v1/uploads/", {"file": io.BytesIO(data)}).json()["id"]


def test_scripts_run_a_pools_day(cast):
    officer, member = Script(cast, cast.officer), Script(cast, cast.person("dora", "Dogwood", Role.MANAGER))
    pool = "pools/" + officer.post("pools", 201, member="Dogwood", model="with_excess", notice="Letter")["pool"]["id"]
    officer.post(f"{pool}/tables", kind="clients", upload=officer.upload(CLIENTS))
    heron = {"client": "Heron", "margin": "30.00", "variation_margin": "-2.00"}
    assert "Heron is repeated" in officer.post(f"{pool}/margins", 400, clients=[heron, heron])["error"]["message"]
    member.post(f"{pool}/margins", 404, clients=[heron])
    officer.post(f"{pool}/margins", clients=[heron])
    day = officer.post(f"{pool}/days", day="2027-03-02")
    assert (day["called"], day["returned"], day["variation_margin"]) == ("30.00", None, "-2.00")
    assert member.get(f"{pool}/calls")["results"][0]["owed"] == {"Heron": "30.00"}
    assert officer.post(f"{pool}/deliveries", amount="30.00", reference="1", call=day["call"])["assumed"] == "30.00"
    assert officer.post(f"pool-days/{day['id']}/settle-variation")["variation_settled"]
    assert officer.post(f"{pool}/valuation", value="50.00")["unallocated"] == "20.00"

    values = {"Heron": "40.00", "Ibis": "0", "Jay": "0", "buffer": "5.00"}
    lines = [{"client": name, "value": value} for name, value in values.items()]
    rejected = member.post(f"{pool}/reports", 400, currency="USD", lines=lines[1:])["error"]
    assert (rejected["code"], len(rejected["fields"]["lines"])) == ("rejected", 2)  # no rate, and no Heron
    officer.post("exchange-rates", 204, currency="USD", rate="0.8")
    member.post(f"{pool}/reports", 201, currency="USD", lines=lines)
    assert member.get(f"{pool}/clients")["results"][0]["value"] == "32.00"
    member.post(f"{pool}/report-files", 201, upload=member.upload(b"client,value\nHeron,31\nIbis,0\nJay,0\nbuffer,4\n"))
    assert member.post(f"{pool}/buffer", amount="1.00")["buffer"] == "5.00"
    asked = member.post(f"{pool}/withdrawals", 201, amount="14.00")
    assert officer.post(f"pool-withdrawals/{asked['id']}/approve")["state"] == "approved"
    assert officer.post(f"{pool}/model", model="without_excess", notice="Letter 2")["pool"]["held"] == "36.00"
    stranger = Script(cast, cast.alder)
    assert (stranger.get("pools")["results"], stranger.get(pool)["error"]["code"]) == ([], "not_found")
    assert [len(member.get(path)["results"]) for path in ("pools", f"{pool}/days", f"{pool}/reports")] == [1, 1, 3]


def test_scripts_port_a_client_and_close_out_the_rest(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    officer, receiver, porting = Script(cast, cast.officer), Script(cast, fcm.receiver), f"cases/{cast.case.pk}/porting"
    officer.post(porting, 400, insolvency=True, ends_at="2027-01-01T00:00:00Z")
    officer.post(porting, 201, insolvency=True, ends_at="2027-03-04T00:00:00Z")
    officer.post(f"{porting}/extend", ends_at="2027-03-05T00:00:00Z", reason="Asked")
    assert len(officer.post(f"{porting}/backup-offers", 201, request="Standing")["offers"]) == 2
    officer.post(f"{porting}/offers", 400, client="Kite", receiver="Alder", request="Phone")
    officer.post(f"{porting}/offers", 409, client="Heron", receiver="Dogwood", request="Phone")
    heron = officer.post(f"{porting}/offers", 201, client="Heron", receiver="Alder", request="Phone")
    [_, jay] = receiver.get("porting-offers")["results"]
    assert receiver.get(f"porting-offers/{jay['id']}/positions")["results"][0]["extra"] == {"Fixed rate": "2.55%"}
    assert receiver.post(f"porting-offers/{jay['id']}/answer", accept=True)["waits_for_trustee"]
    terms = {"client": "Jay", "receiver": "Alder", "collateral": "20000000.00", "reference": "Order 1"}
    assert officer.post(f"{porting}/approvals", **terms)["state"] == "ported"
    officer.post(f"{porting}/terminate", 202, reason="The market is moving.")
    cast.staff.approve(Proposal.objects.get(decision=None))
    assert receiver.post(f"porting-offers/{heron['id']}/answer", 409, accept=True)["error"]["code"] == "too_late"
    assert [each["margin"] for each in receiver.get("porting-offers")["results"]] == [None, "20000000.00"]
    assert officer.get(f"{porting}/settlement")["output"]["clients"]["Jay"]["ported"] == "20000000.00"
    assert receiver.get(f"{porting}/settlement")["error"]["code"] == "not_found"
