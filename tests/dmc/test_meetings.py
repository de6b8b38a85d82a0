import io
from datetime import timedelta

import icalendar
import pytest
from django.core import mail
from django.db import IntegrityError, transaction
from pypdf import PdfReader

from core import notices
from core.errors import Conflict, Forbidden, Refused
from dmc import advice
from dmc.models import Meeting, Minutes, Remark
from dmc.services import attending, convening, deliberating, seats, signing
from dmc.services.deliberating import Advice
from tests.dmc.support import AGENDA, HEDGES
from tests.support.cast import millions


@pytest.fixture
def three(world):
    world.sitting("Alder", "Birch", "Cedar")
    return world


def test_the_invitation_needs_two_hours_and_gives_only_time_and_place(three, cast):
    compliance = three.who("alder_compliance")
    seats.name_compliance_officer(actor=three.who("alder_manager"), seat=three.seat("Alder"), person=compliance)
    with pytest.raises(Refused, match="two hours' notice"):
        three.convene(cast.case, starts_at=cast.clock.now + timedelta(hours=2, seconds=-1))
    with pytest.raises(Refused, match="must not name the defaulter"):
        three.convene(cast.case, place="The DOGWOOD war room")
    meeting = three.convene(cast.case)
    notices.mail_due()

    about = {each.to[0].partition("@")[0]: each for each in mail.outbox if "Room 4" in each.body}
    people = {f"{firm}_{role}" for firm in ("alder", "birch", "cedar") for role in ("member", "deputy")}
    assert set(about) == {*people, "alder_compliance"}
    for each in about.values():
        text = each.subject + each.body + "".join(str(part[1]) for part in each.attachments)
        assert "12:00:00 CET" in text
        assert not any(secret in text for secret in ("Dogwood", cast.case.reference, AGENDA, HEDGES))
    event = icalendar.Calendar.from_ical(about["birch_deputy"].attachments[0][1]).walk("VEVENT")[0]
    assert (event["dtstart"].dt, event["location"]) == (meeting.starts_at, "Room 4")

    convening.cancel(actor=cast.officer, meeting=meeting, reason="Moved.")
    assert any(text.startswith("Cancelled") for text in three.told("cedar_member"))


def test_a_case_with_swaps_shows_that_a_meeting_is_required_until_one_is_held(three, cast):
    def page():
        return cast.browser(cast.officer).get(f"/cases/{cast.case.pk}/").text

    assert "Convene the IRS committee" in page()
    assert three.meeting and "convened but not yet held" in page()
    assert not advice.consulted(cast.case, "IRS/EUR")
    three.open("alder_member")
    assert "is required" not in page()
    assert advice.consulted(cast.case, "IRS/EUR")


def test_the_deputy_chair_opens_only_in_the_chairs_absence_and_a_stand_in_only_in_that_of_both(three, cast):
    with pytest.raises(Forbidden, match="The chair opens"):
        three.open("birch_member")
    three.excuse("alder_member")
    three.arrive("cedar_member")
    with pytest.raises(Conflict, match="Birch_Member presides"):
        attending.name_stand_in(actor=cast.officer, meeting=three.meeting, person=three.who("cedar_member"))
    with transaction.atomic():
        three.open("birch_member")
        assert Meeting.objects.get().opened_by.username == "birch_member"
        transaction.set_rollback(True)
    three.excuse("birch_member")
    attending.name_stand_in(actor=cast.officer, meeting=three.meeting, person=three.who("cedar_member"))
    three.open("cedar_member")
    assert Meeting.objects.get().state == "open"


def test_a_meeting_opens_early_only_when_every_seat_is_represented(three, cast):
    three.meeting = three.convene(None)
    with pytest.raises(Conflict, match="every seat is represented"):
        three.open("alder_member", "birch_member")
    three.open("alder_member", "cedar_member")
    assert Meeting.objects.get().opened_at == cast.clock.now


def test_a_seat_has_one_vote_and_none_after_the_close(three):
    with pytest.raises(Conflict, match="only for an absent member"):
        three.arrive("cedar_deputy")
    three.excuse("cedar_member")
    three.open("alder_member", "birch_member", "cedar_deputy")
    motion = three.move("birch_member")
    with pytest.raises(Forbidden, match="only for an absent member"):
        three.vote(motion, birch_deputy="for")
    three.vote(motion, cedar_deputy="for")
    with pytest.raises(Conflict, match="You have already voted"):
        three.vote(motion, cedar_deputy="against")
    three.arrive("cedar_member")
    with pytest.raises(Conflict, match="A seat has one vote, and Cedar_Deputy has"):
        three.vote(motion, cedar_member="against")
    with pytest.raises(Forbidden):
        deliberating.close_vote(actor=three.who("birch_member"), motion=motion)
    deliberating.close_vote(actor=three.who("alder_member"), motion=motion)
    with pytest.raises(Conflict, match="is closed"):
        three.vote(motion, birch_member="for")
    assert (three.vote(motion), motion.participating) == ("lost", 3)  # one in three is under half


def test_an_attendee_sits_after_the_undertaking_and_has_no_vote(three, cast):
    counsel = convening.invite_outsider(
        actor=cast.officer, meeting=three.meeting, name="Cora Counsel", email="cora@law.example", capacity="Counsel"
    )
    three.open("alder_member", "birch_member")
    with pytest.raises(Conflict, match="undertaking first"):
        attending.arrive(actor=counsel, meeting=three.meeting, person=counsel)
    attending.give_undertaking(actor=counsel, meeting=three.meeting)
    attending.arrive(actor=counsel, meeting=three.meeting, person=counsel)
    client = cast.browser(counsel)
    assert AGENDA in client.get(three.meeting.url).text
    assert "Go to the room" in client.get("/").text
    assert client.get(three.term.url).status_code == client.get(f"/cases/{cast.case.pk}/").status_code == 404
    with pytest.raises(Forbidden, match="attendees do not"):
        deliberating.vote(actor=counsel, motion=three.move("alder_member"), choice="for")


def test_signed_minutes_say_who_said_and_voted_what_and_never_change(three, cast):
    three.open("alder_member", "birch_member")
    meeting, chair, birch = three.meeting, three.who("alder_member"), three.who("birch_member")
    deliberating.remark(actor=cast.officer, meeting=meeting, speaker=birch, text="The <b>long</b> end is thin.")
    view = deliberating.remark(actor=birch, meeting=meeting, speaker=birch, text="Sell today.", is_statement=True)
    three.vote(deliberating.refer(actor=chair, statement=view), alder_member="for", birch_member="abstain")
    assert Remark.objects.get(pk=view.pk).adopted == "approved by motion 1"
    motion = three.move("birch_member", Advice("IRS/EUR", units=4, window_minutes=90, distance=millions(1)))
    assert three.vote(motion, alder_member="against", birch_member="for") == "tied"
    assert not advice.recommendations(cast.case, "IRS/EUR")
    with pytest.raises(Conflict, match="Motion 2 is not decided"):
        attending.close(actor=cast.officer, meeting=meeting)
    deliberating.cast(actor=chair, motion=motion, in_favour=True)
    [advised] = advice.recommendations(cast.case, "IRS/EUR")
    assert (advised.units, advised.window, advised.distance) == (4, timedelta(minutes=90), millions(1))

    attending.close(actor=cast.officer, meeting=meeting)
    assert cast.browser(birch).get(f"{meeting.url}minutes/").status_code == 404
    cast.browser(cast.officer).post(f"{meeting.url}minutes/", {"summary": "Brisk."})
    birch.name = "Renamed"
    birch.save()
    file = cast.browser(birch).get(f"{meeting.url}minutes.pdf").content
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(file)).pages).split())
    for part in (
        "Birch_Member (minuted by Olive Officer) The <b>long</b> end is thin.",
        "Cedar_Member Cedar Member Absent",
        "For Birch_Member Against Alder_Member",
        "Carried on the casting vote of Alder_Member, with 2 taking part.",
        "Signed by Olive Officer",
        *(AGENDA, "Room 4", "Brisk."),
    ):
        assert part in text
    with pytest.raises(Conflict, match="signed already"):
        signing.sign(actor=cast.officer, meeting=meeting)
    with pytest.raises(IntegrityError), transaction.atomic():
        Minutes.objects.update(content={})


def test_a_meeting_can_be_held_through_the_api(three, cast):
    officer, chair, birch = (
        cast.api(each) for each in (cast.officer, *map(three.who, ("alder_member", "birch_member")))
    )

    def post(client, path, status, **body):
        response = client.post(f"/api/v1/{path}", body, content_type="application/json")
        assert response.status_code == status, response.text
        return response.json()

    committee = officer.get("/api/v1/committees/").json()["results"][0]["id"]
    new = {"committee": committee, "case": str(cast.case.pk), "place": "Room 4", "agenda": AGENDA}
    post(officer, "meetings/", 400, starts_at="2027-03-02T10:59:59Z", **new)
    room = "meetings/{id}/".format(
        **post(officer, "meetings/", 201, starts_at="2027-03-02T11:00:00Z", **new)["meeting"]
    )
    cast.clock.advance(hours=2)
    assert post(birch, f"{room}attendance/", 200, present=True)["business"] is None
    assert post(chair, f"{room}open/", 200)["business"]["agenda"] == AGENDA
    post(birch, f"{room}motions/", 400, text="Go.", advice={"segment": "IRS/EUR", "units": 0})
    moved = post(birch, f"{room}motions/", 201, text="Go.", advice={"segment": "IRS/EUR", "max_spread": "1500.50"})
    motion = "motions/{id}/".format(**moved["business"]["motions"][0])
    post(birch, f"{motion}votes/", 201, choice="for")
    assert post(birch, f"{motion}votes/", 409, choice="for")["error"]["code"] == "already_voted"
    post(chair, f"{motion}votes/", 201, choice="against")
    [decided] = post(chair, f"{motion}casting-vote/", 200, in_favour=False)["business"]["motions"]
    assert (decided["state"], decided["max_spread"]) == ("lost", "1500.50")
    post(officer, f"{room}close/", 200)
    assert post(officer, f"{room}minutes/", 201)["sha256"] == birch.get(f"/api/v1/{room}minutes/").json()["sha256"]
