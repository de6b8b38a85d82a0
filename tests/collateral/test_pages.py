import io
from datetime import timedelta

from django.urls import reverse

from collateral.models import Pool, Report, Withdrawal
from collateral.rules.pool import WITH_EXCESS
from collateral.services import excess, transfers
from core.models import AuditEntry, Proposal
from members.models import Role
from tests.collateral.support import CLIENTS, MARGINS, Fcm
from tests.support.cast import millions


def at(name, *arguments):
    return reverse(f"collateral:{name}", args=[getattr(each, "pk", each) for each in arguments])


def send(page, address, **data):
    """The page opens, and what is sent from it leads to another."""
    assert page.get(address).status_code == 200
    answer = page.post(address, data, follow=True)
    assert (answer.status_code, bool(answer.redirect_chain)) == (200, True)
    return answer


def test_an_officer_sets_up_a_pool_and_runs_its_day(cast):
    page = cast.browser(cast.officer)
    send(page, at("rate"), currency="USD", rate="0,92")
    send(page, at("open"), firm=cast.firms["Dogwood"].pk, model="without_excess", tolerance="0", notice="Letter")
    pool = Pool.objects.get()
    assert "Heron is not a client" in send(page, at("upload", pool, "margins"), file=io.BytesIO(MARGINS)).text
    for address in (at("upload", pool, "clients"), reverse("cases:upload")):
        assert page.get(f"{address}?template")["Content-Type"].startswith("text/csv")
    for kind, data in (("clients", CLIENTS), ("margins", b"client,margin,vm\nHeron,30000000,250000\n")):
        preview = send(page, at("upload", pool, kind), file=io.BytesIO(data))
        send(page, preview.redirect_chain[-1][0])
    send(page, at("deliver", pool), amount="4,000,000.00", reference="1")
    assert "26,000,000.00</span> is called" in send(page, at("start_run", pool), day="2027-03-02").text
    assert "run already" in send(page, at("start_run", pool), day="2027-03-02").text
    refused = page.post(at("call", pool.open_call()), {"amount": "27000000", "reference": "Kept"})
    assert (refused.status_code, 'value="Kept"' in refused.text) == (400, True)
    send(page, at("call", pool.open_call()), amount="26000000", reference="2")
    assert "It is settled." in send(page, at("run", pool.runs.get())).text
    send(page, at("elect", pool), model="with_excess", tolerance="100", notice="Second letter")
    assert "Segregated value: Heron" in page.get(at("ledger", pool)).text
    assert "30,000,000.00" in page.get(at("pools")).text


def test_a_manager_reports_from_the_template_moves_excess_and_staff_decide_on_withdrawals(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(millions(9))
    member, staff = cast.browser(fcm.manager), cast.browser(cast.approver)
    template = member.get(at("upload_report", fcm.pool) + "?download=collateral-value-report.xlsx").content
    send(member, send(member, at("upload_report", fcm.pool), file=io.BytesIO(template)).redirect_chain[-1][0])
    assert Report.objects.get().accepted
    send(member, at("to_buffer", fcm.pool), amount="2000000")
    for amount in ("1", "2", "3"):
        send(member, at("withdraw", fcm.pool), amount=amount)
    assert "Decide on a withdrawal by Dogwood" in staff.get("/").text
    first, second, third = Withdrawal.objects.order_by("amount")
    assert member.post(at("approve_withdrawal", first)).status_code == 404
    staff.post(at("approve_withdrawal", first))
    send(staff, at("reject_withdrawal", second), reason="Past the cut-off.")
    assert "Past the cut-off." in member.post(at("cancel_withdrawal", third), follow=True).text
    assert [each.state for each in Withdrawal.objects.order_by("amount")] == ["approved", "rejected", "cancelled"]
    assert (fcm.held.buffer, fcm.held.unallocated) == (millions(2), millions(7) - 100)


def test_an_officer_runs_the_porting_period_from_the_board(cast):
    fcm = Fcm(cast).funded()
    page, case, alder = cast.browser(cast.officer), fcm.porting.case, cast.firms["Alder"]
    send(page, at("name_trustee", case), trustee="Wren & Co")
    send(page, at("extend", case), ends_at=f"{cast.clock.now + timedelta(days=1):%Y-%m-%dT%H:%M}", reason="Asked")
    send(page, at("offer_all", case), request="Standing instructions")
    send(page, at("withdraw_offer", fcm.client("Ibis").transfers.get()), reason="It prefers Alder.")
    stale = page.get(at("approve_all", case)).context["basis"]
    for key in ("Ibis", "Heron"):
        send(page, at("make_offer", fcm.client(key)), receiver=alder.pk, request="By phone")
    assert page.post(at("approve_all", case), {"basis": stale, "reference": "Order 1"}).status_code == 409
    send(page, at("approve_all", case), basis=page.get(at("approve_all", case)).context["basis"], reference="Order 1")
    send(page, at("record_answer", fcm.client("Heron").transfers.get()), accept="no", note="Ann, by phone")
    receiver = cast.browser(fcm.receiver)
    [basis] = receiver.get(at("offers")).context["batches"]
    assert "accepted 2 clients" in send(receiver, at("offers"), basis=basis, answer="accept").text
    send(page, at("terminate", case), reason="Nobody will take Heron.")
    cast.staff.approve(Proposal.objects.get(decision=None))
    states = {key: fcm.client(key).state for key in ("Heron", "Ibis", "Jay")}
    assert states == {"Heron": "closed_out", "Ibis": "ported", "Jay": "ported"}
    assert "Ported to" in page.get(at("client", fcm.client("Jay"))).text
    assert "Heron" in page.get(reverse("cases:portfolio", args=[case.portfolios.exclude(account="").get().pk])).text


def test_a_pool_does_not_exist_for_another_member_and_a_viewer_only_reads_it(cast):
    fcm = Fcm(cast, WITH_EXCESS).funded()
    fcm.receive(5)
    pool, asked = fcm.pool, excess.ask(actor=fcm.manager, pool=fcm.pool, amount=5)
    reading = [at("pool", pool), at("ledger", pool), at("call", pool.calls.get()), at("run", pool.runs.get())]
    reading.append(at("report", fcm.report()))
    own = [at(name, pool) for name in ("upload_report", "withdraw", "to_buffer")]
    staffs = [at(name, pool) for name in ("elect", "deliver", "start_run")] + [at("upload", pool, "margins")]
    staffs += [at("open"), at("rate"), at("reject_withdrawal", asked)]
    for person, expected in (
        (fcm.receiver, [404, 404, 404]),
        (cast.dogwood, [200, 403, 404]),
        (cast.auditor, [200, 403, 403]),
    ):
        page = cast.browser(person)
        found = [{page.get(address).status_code for address in group} for group in (reading, own, staffs)]
        assert found == [{status} for status in expected]
    assert "Dogwood" not in cast.browser(fcm.receiver).get(at("pools")).text


def test_a_receiver_sees_only_its_own_offers_and_no_figures_once_it_has_declined(cast):
    fcm = Fcm(cast).funded()
    own, rivals = fcm.offer(), fcm.offer("Ibis", "Birch")
    page = cast.browser(fcm.receiver)
    listed = page.get(at("offers")).text
    assert [name in listed for name in ("Jay", "Ibis", "Heron", "Birch")] == [True, False, False, False]
    closed = [at("offer", rivals), at("board", cast.case), at("trustee", cast.case), at("client", own.client)]
    assert {page.get(address).status_code for address in [*closed, fcm.pool.address]} == {404}
    assert all("20y swap" in page.get(at("offer", own)).text for _ in range(2))
    assert AuditEntry.objects.get(action="client_trades.seen").actor == "alma"
    assert (
        cast.browser(cast.person("vic", "Alder", Role.VIEWER)).post(at("offer", own), {"answer": "accept"}).status_code
        == 403
    )
    transfers.answer(actor=fcm.receiver, transfers=[own], accept=False)
    after = page.get(at("offer", own)).text + page.get(at("offers")).text
    assert ("20y swap" in after, "20,000,000" in after) == (False, False)
    assert not any("Jay" in each.subject + each.body for each in fcm.receiver.notices.all())
