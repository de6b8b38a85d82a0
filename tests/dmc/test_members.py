"""Becoming a member, and each way of ceasing to be one."""

import io
import zipfile
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.errors import Conflict, Forbidden, Refused
from dmc import offices
from dmc.models import Advisor, Nomination, Seat
from dmc.rules import criteria
from dmc.services import electing, leaving, nominating, reminding, seats
from members.models import Firm
from members.services import people
from tests.dmc.support import AGENDA, CV


def serving(term):
    return {each.person.username for each in offices.serving(term)}


def act(client, nomination, slug, **values):
    return client.post(f"/committees/nominations/{nomination.pk}/{slug}/", values)


def archive(*names):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for name in names:
            file.writestr(name, criteria.CV_TYPES["odt"])
    return data.getvalue()


def test_a_cv_is_known_by_its_content():
    good = (CV, archive("word/document.xml"), archive("mimetype", "content.xml"))
    assert [criteria.cv_extension(each) for each in good] == ["pdf", "docx", "odt"]
    for bad in (b"<html>", CV[:-8], archive("run.exe"), archive("word/document.xml", "word/vbaProject.bin")):
        with pytest.raises(Refused, match="not a document"):
            criteria.cv_extension(bad)


def test_a_nomination_is_checked_and_the_second_rejection_passes_the_seat_on(world, cast):
    term = world.seated("Alder", "Birch")
    manager, officer = cast.browser(world.who("alder_manager")), cast.browser(cast.officer)

    def nominate(username, cv=CV, met="abcdef"):
        values = {"role": "member", "person": world.who(username).pk, "phone": "1", "address": "Here", "met": list(met)}
        values |= {"evidence": "Ten years.", "cv": SimpleUploadedFile("cv.pdf", cv)}
        return manager.post(f"{world.seat('Alder').url}nominate/", values)

    for refused, cause in (
        (nominate("alder_one", cv=CV + bytes(5 * 2**20)), "too large"),
        (nominate("alder_one", cv=b"MZ\x90"), "not a document"),
        (nominate("alder_one", met="abcde"), "Not confirmed: Can attend in person"),
        (nominate("birch_one"), "Select a valid choice"),
    ):
        assert (refused.status_code, cause in refused.text, "Ten years." in refused.text) == (400, True, True)
    assert not Nomination.objects.exists()

    nominate("alder_mistake")
    act(manager, world.named("alder_mistake"), "withdraw")
    nominate("alder_one")
    assert act(manager, world.named("alder_one"), "accept").status_code == 403
    assert act(officer, world.named("alder_one"), "reject", reason="We prefer another.").status_code == 400
    act(officer, world.named("alder_one"), "reject", unmet="d", reason="Sits at Other Clearing.")
    assert any("someone else by 9 Mar 2027" in text for text in world.told("alder_manager"))
    nominate("alder_two")
    act(officer, world.named("alder_two"), "reject", unmet="b", reason="Trades only bonds.")
    assert world.propose(term).joining == {"Dogwood": "appointed"}
    assert "lost its seat: two nominees" in world.propose(term).outcome.reasons["Alder"]

    world.step(term)
    seats.confirm(actor=cast.officer, seat=world.seat("Dogwood"))
    with pytest.raises(Conflict, match="participation agreement"):
        world.install("dogwood_member", "member")


def test_a_resignation_needs_both_its_notice_and_a_successor(world, cast):
    term = world.sitting("Alder", "Birch")
    for name in ("alder_member", "birch_member"):
        client = cast.browser(world.who(name))
        assert "30 days" in act(client, world.named(name), "resign", leaves_on="2027-03-31").text
        assert act(client, world.named(name), "resign", leaves_on="2027-04-01").status_code == 302
    world.install("alder_deputy", "member")
    world.go_to(2027, 3, 31)
    assert serving(term) == {"alder_member", "alder_deputy", "birch_member", "birch_deputy"}
    world.go_to(2027, 4, 1)
    assert {each.person.username for each in offices.members(term)} == {"alder_deputy", "birch_member"}
    assert offices.serving(term).count() == 3
    world.install("birch_next", "member")
    assert serving(term) == {"alder_deputy", "birch_next", "birch_deputy"}


def test_each_kind_of_removal_takes_effect_when_the_rules_say(world, cast):
    term = world.sitting("Alder", "Birch", "Cedar")
    officer, manager = cast.browser(cast.officer), cast.browser(world.who("birch_manager"))
    assert act(officer, world.named("alder_member"), "remove", ground="unremedied", reason="x").status_code == 409
    act(officer, world.named("alder_member"), "warn", remedy_by="2027-03-03", reason="Brought a telephone.")
    act(officer, world.named("alder_deputy"), "remove", ground="material", reason="Told a colleague.")
    act(manager, world.named("birch_member"), "recall", reason="Long illness.")
    act(manager, world.named("birch_deputy"), "left")
    people.remove(actor=cast.officer, person=world.who("cedar_deputy"))
    assert serving(term) == {"alder_member", "birch_member", "cedar_member"}

    world.go_to(2027, 3, 4)
    leaving.remove(actor=cast.officer, nomination=world.named("alder_member"), ground="unremedied", reason="Again.")
    world.install("birch_next", "member")
    cast.clock.advance(days=5, seconds=-1)
    assert serving(term) == {"alder_member", "birch_next", "cedar_member"}
    cast.clock.advance(seconds=1)
    assert serving(term) == {"birch_next", "cedar_member"}


def test_a_suspended_member_loses_the_room_and_the_deputy_sits(world, cast):
    world.sitting("Alder", "Birch")
    world.open("alder_member", "birch_member")
    officer, member = cast.browser(cast.officer), cast.browser(world.who("birch_member"))
    act(officer, world.named("birch_member"), "suspend", ground="termination_event", reason="A missed call.")
    assert member.get(world.meeting.url).status_code == 404
    world.arrive("birch_deputy")
    act(officer, world.named("birch_member"), "reinstate", reason="Paid.")
    assert AGENDA not in member.get(world.meeting.url).text
    motion = world.move("alder_member")
    with pytest.raises(Forbidden):
        world.vote(motion, birch_member="for")
    assert world.vote(motion, alder_member="for", birch_deputy="for") == "carried"


def test_a_merger_leaves_one_member_and_a_seat_to_fill(world, cast):
    term = world.sitting("Alder", "Birch")
    merger = {"kept": world.seat("Alder").pk, "reason": "Both agree."}
    cast.browser(cast.officer).post(f"{world.seat('Birch').url}merger/", merger)
    assert serving(term) == {"alder_member"}
    assert world.propose(term).joining == {"Dogwood": "appointed"}


def test_an_affiliate_takes_the_seat_on_a_months_notice_and_loses_it_with_its_member(world, cast):
    term = world.seated("Alder", "Birch")
    affiliate = Firm.objects.create(key="Acorn", name="Acorn", clears_through=world.firms["Alder"])
    url, manager = world.seat("Alder").url, cast.browser(world.who("alder_manager"))
    assert (
        manager.post(f"{url}substitution/", {"affiliate": affiliate.pk, "starts_on": "2027-04-01"}).status_code == 400
    )
    manager.post(f"{url}substitution/", {"affiliate": affiliate.pk, "starts_on": "2027-04-02"})
    cast.browser(cast.officer).post(f"{url}decide_substitution/", {"granted": "yes", "reason": "Same group."})
    assert Seat.objects.get(affiliate_from=date(2027, 4, 2)).holder.key == "Alder"
    world.go_to(2027, 4, 2)
    assert "Acorn, Birch" in cast.browser(cast.elm).get("/committees/").text
    nomination = world.nominate("acorn_member", "member", seat=world.seat("Alder"))
    with pytest.raises(Conflict, match="agreement of Acorn"):
        nominating.accept(actor=cast.officer, nomination=nomination)
    cast.browser(world.who("acorn_manager")).post(f"{url}agreement/", {"signed_by": "Counsel"})
    nominating.accept(actor=cast.officer, nomination=nomination)
    assert serving(term) == {"acorn_member"}
    world.declare("Alder")
    assert not serving(term)


def test_members_elect_a_chair_whom_they_cannot_replace_during_a_default(world, cast):
    term = world.seated("Alder", "Birch")
    alder, deputy = world.install("alder_member", "member"), world.install("alder_deputy", "deputy")

    def vote(voter, candidate):
        electing.vote(actor=voter.person, term=term, office="chair", candidate=candidate)
        term.refresh_from_db()
        return term.chair

    with pytest.raises(Conflict, match="once every seat has a member"):
        vote(alder, alder)
    birch = world.install("birch_member", "member")
    reminding.remind()
    assert any("elect a chair and a deputy chair" in text for text in world.told("birch_member"))
    with pytest.raises(Forbidden):
        vote(deputy, alder)
    with pytest.raises(Refused, match="A deputy cannot"):
        vote(alder, deputy)
    assert [vote(alder, alder), vote(birch, birch), vote(birch, alder)] == [None, None, alder]
    cast.browser(alder.person).post(f"{term.url}elect_chair/", {"candidate": birch.pk})
    assert vote(birch, birch) == birch
    assert cast.case
    with pytest.raises(Conflict, match="time-critical"):
        vote(alder, alder)


def test_an_advisor_serves_from_the_undertaking_until_the_firm_defaults(world, cast):
    officer, manager, person = cast.browser(cast.officer), world.who("alder_manager"), world.who("alder_advisor")
    officer.post("/committees/advisors/call/", {"group": "IRS"})
    assert "may nominate market advisors" in world.told("alder_manager")[0]
    new = {"group": "IRS", "person": person.pk, "phone": "1", "met": list("abc")}
    cast.browser(manager).post("/committees/advisors/new/", new)
    advisor = Advisor.objects.get()
    officer.post(f"/committees/advisors/{advisor.pk}/decide/", {"accepted": "yes"})
    url, call = f"/cases/{cast.case.pk}/consultations/new/", {"advisor": advisor.pk, "note": "Liquidity is thin."}
    assert officer.post(url, call).status_code == 400
    cast.browser(person).post(f"/committees/advisors/{advisor.pk}/undertaking/")
    assert "Liquidity is thin." in officer.post(url, call, follow=True).text
    api, route = cast.api(cast.officer), f"/api/v1/cases/{cast.case.pk}/consultations/"
    again = {"advisor": api.get("/api/v1/advisors/").json()["results"][0]["id"], "note": "Still thin."}
    api.post(route, again, content_type="application/json")
    assert [each["note"] for each in api.get(route).json()["results"]] == ["Liquidity is thin.", "Still thin."]
    assert cast.api(person).get(route).status_code == 404
    calls = [api.post("/api/v1/advisors/calls/", {"group": code}, "application/json") for code in ("FX", "IRS", "?")]
    assert [each.status_code for each in calls] == [204, 409, 400]
    assert "Alder_Advisor" not in cast.browser(world.who("birch_manager")).get("/committees/advisors/").text
    world.declare("Alder")
    assert not Advisor.objects.standing().exists()
