from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from core.api import ListView, ReasonInput, example, paged
from core.errors import Refused
from dmc import papers, selectors
from dmc import serializers as shapes
from dmc.floor import Floor
from dmc.models import Advisor, Meeting, Motion
from dmc.models.meetings import motions_of
from dmc.services import advisors, attending, convening, deliberating, signing
from members.access import require_officer
from members.api_auth import actor_of
from members.models import Group

_AN_ID = "0b9f6c1e-5a52-4c0e-9d0b-3f1f4f6f8a11"
_NEW_MEETING = {
    "committee": _AN_ID,
    "case": None,
    "starts_at": "2027-03-02T15:00:00+01:00",
    "place": "Room 4",
    "agenda": "Hedges, and the units of the auction.",
}
_NEW_MOTION = {"text": "To auction in one unit.", "advice": {"segment": "IRS/EUR", "units": 1, "window_minutes": 90}}


def _meeting(request: Request, meeting_id: UUID) -> Meeting:
    return selectors.one(selectors.meetings(actor_of(request)), meeting_id)


def _motion(request: Request, motion_id: UUID) -> Motion:
    return selectors.one(selectors.motions(actor_of(request)), motion_id)


def _room(request: Request, meeting_id: UUID, status: int = 200) -> Response:
    """Every act answers with the room as it now is."""
    meeting = _meeting(request, meeting_id)
    room: dict[str, Any] = {"meeting": meeting, "attendance": Floor(meeting).invited, "business": None}
    if selectors.sees_content(actor_of(request), meeting):
        room["business"] = {"case": meeting.case_id, "agenda": meeting.agenda, "motions": motions_of(meeting)}
    return Response(shapes.RoomSerializer(room).data, status=status)


class Committees(ListView):
    serializer_class = shapes.CommitteeSerializer

    def get(self, request: Request) -> Response:
        """List the committees."""
        return paged(self, selectors.committees(actor_of(request)))


class Meetings(ListView):
    serializer_class = shapes.MeetingSerializer

    @extend_schema(operation_id="meetings_list")
    def get(self, request: Request) -> Response:
        """List meetings. Staff get all; anyone else gets those that they are invited to."""
        return paged(self, selectors.meetings(actor_of(request)))

    @extend_schema(
        request=shapes.NewMeetingInput, responses={201: shapes.RoomSerializer}, examples=example(_NEW_MEETING)
    )
    def post(self, request: Request) -> Response:
        """Convene a meeting."""
        actor = actor_of(request)
        require_officer(actor)
        given = shapes.NewMeetingInput.read(request)
        given["committee"] = selectors.one(selectors.committees(actor), given["committee"])
        given["case"] = given["case"] and case_selectors.case(actor, given["case"])
        return _room(request, convening.convene(actor=actor, **given).pk, 201)


class Room(APIView):
    @extend_schema(responses=shapes.RoomSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read a meeting."""
        return _room(request, id)


class Cancel(APIView):
    @extend_schema(request=ReasonInput, responses=shapes.RoomSerializer, examples=example({"reason": "Moved."}))
    def post(self, request: Request, id: UUID) -> Response:
        """Cancel a meeting that has not been opened."""
        convening.cancel(actor=actor_of(request), meeting=_meeting(request, id), **ReasonInput.read(request))
        return _room(request, id)


class Attendance(APIView):
    @extend_schema(request=shapes.AttendanceInput, responses=shapes.RoomSerializer, examples=example({"present": True}))
    def post(self, request: Request, id: UUID) -> Response:
        """Record presence or absence. The secretary may do so for anyone invited."""
        actor, meeting, given = actor_of(request), _meeting(request, id), shapes.AttendanceInput.read(request)
        place = meeting.attendance.filter(person__username=given.get("person", actor.username)).first()
        if place is None:
            raise Refused("Nobody with that username is invited.", field="person")
        if given["present"]:
            attending.arrive(actor=actor, meeting=meeting, person=place.person)
        else:
            attending.stay_away(actor=actor, meeting=meeting, person=place.person, excuse=given.get("excuse", ""))
        return _room(request, id)


class Open(APIView):
    @extend_schema(request=None, responses=shapes.RoomSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Open a meeting, as its chair."""
        attending.open_meeting(actor=actor_of(request), meeting=_meeting(request, id))
        return _room(request, id)


class Close(APIView):
    @extend_schema(request=None, responses=shapes.RoomSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Close a meeting, as its secretary."""
        attending.close(actor=actor_of(request), meeting=_meeting(request, id))
        return _room(request, id)


class Motions(APIView):
    @extend_schema(request=shapes.NewMotionInput, responses={201: shapes.RoomSerializer}, examples=example(_NEW_MOTION))
    def post(self, request: Request, id: UUID) -> Response:
        """Move a motion. With `advice` it recommends terms for an auction."""
        actor = actor_of(request)
        meeting = selectors.inside(actor, id)
        asked = request.data.get("advice") if isinstance(request.data, Mapping) else None
        segment = str(asked.get("segment")) if isinstance(asked, Mapping) else ""
        given = shapes.NewMotionInput.read(
            request, currency=papers.currencies(meeting).get(segment, meeting.book.currency)
        )
        advice = deliberating.Advice(**given["advice"]) if "advice" in given else None
        deliberating.move(actor=actor, meeting=meeting, text=given["text"], advice=advice)
        return _room(request, id, 201)


class Votes(APIView):
    @extend_schema(
        request=shapes.VoteInput, responses={201: shapes.RoomSerializer}, examples=example({"choice": "for"})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Vote on a motion. A second vote for the seat, or one after the close, gets 409."""
        motion = _motion(request, id)
        deliberating.vote(actor=actor_of(request), motion=motion, **shapes.VoteInput.read(request))
        return _room(request, motion.meeting_id, 201)


class CloseVote(APIView):
    @extend_schema(request=None, responses=shapes.RoomSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Close a vote before all have voted, as the chair."""
        motion = _motion(request, id)
        deliberating.close_vote(actor=actor_of(request), motion=motion)
        return _room(request, motion.meeting_id)


class CastingVote(APIView):
    @extend_schema(request=shapes.CastingInput, responses=shapes.RoomSerializer, examples=example({"in_favour": True}))
    def post(self, request: Request, id: UUID) -> Response:
        """Settle a tie, as the chair."""
        motion = _motion(request, id)
        deliberating.cast(actor=actor_of(request), motion=motion, **shapes.CastingInput.read(request))
        return _room(request, motion.meeting_id)


class Minutes(APIView):
    @extend_schema(responses=shapes.MinutesSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read the signed minutes."""
        return Response(shapes.MinutesSerializer(selectors.minutes(actor_of(request), id)).data)

    @extend_schema(
        request=shapes.SignatureInput,
        responses={201: shapes.MinutesSerializer},
        examples=example({"summary": "Brief."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Sign the minutes, as the secretary. They can then never be changed."""
        meeting = _meeting(request, id)
        signed = signing.sign(actor=actor_of(request), meeting=meeting, **shapes.SignatureInput.read(request))
        return Response(shapes.MinutesSerializer(signed).data, status=201)


class Advisors(ListView):
    serializer_class = shapes.AdvisorSerializer

    def get(self, request: Request) -> Response:
        """List market advisors. Staff get all; a manager gets the firm's own."""
        return paged(self, selectors.advisors(actor_of(request)).filter(pk__in=Advisor.objects.standing()))


class AdvisorCalls(APIView):
    @extend_schema(request=shapes.AdvisorCallInput, responses={204: None}, examples=example({"group": "IRS"}))
    def post(self, request: Request) -> Response:
        """Tell the eligible firms that they may nominate market advisors for a group."""
        actor = actor_of(request)
        require_officer(actor)
        group = Group.objects.filter(code=shapes.AdvisorCallInput.read(request)["group"]).first()
        if group is None:
            raise Refused("There is no such group.", field="group")
        advisors.call_for(actor=actor, group=group)
        return Response(status=204)


class Consultations(ListView):
    serializer_class = shapes.ConsultationSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a case's consultations of market advisors."""
        return paged(self, case_selectors.case(actor_of(request), id).consultations.order_by("id"))

    @extend_schema(
        request=shapes.ConsultationInput,
        responses={201: shapes.ConsultationSerializer},
        examples=example({"advisor": _AN_ID, "note": "The long end is thin today."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record that a market advisor was consulted."""
        actor = actor_of(request)
        case, given = case_selectors.case(actor, id), shapes.ConsultationInput.read(request)
        advisor = selectors.one(selectors.advisors(actor), given["advisor"])
        held = advisors.consult(actor=actor, case=case, advisor=advisor, note=given["note"])
        return Response(shapes.ConsultationSerializer(held).data, status=201)


urlpatterns = [
    path("advisors/", Advisors.as_view(), name="advisors"),
    path("advisors/calls/", AdvisorCalls.as_view(), name="advisor_calls"),
    path("cases/<uuid:id>/consultations/", Consultations.as_view(), name="consultations"),
    path("committees/", Committees.as_view(), name="committees"),
    path("meetings/", Meetings.as_view(), name="meetings"),
    path("meetings/<uuid:id>/", Room.as_view(), name="meeting"),
    path("meetings/<uuid:id>/cancel/", Cancel.as_view(), name="meeting_cancel"),
    path("meetings/<uuid:id>/attendance/", Attendance.as_view(), name="meeting_attendance"),
    path("meetings/<uuid:id>/open/", Open.as_view(), name="meeting_open"),
    path("meetings/<uuid:id>/close/", Close.as_view(), name="meeting_close"),
    path("meetings/<uuid:id>/motions/", Motions.as_view(), name="meeting_motions"),
    path("meetings/<uuid:id>/minutes/", Minutes.as_view(), name="meeting_minutes"),
    path("motions/<uuid:id>/votes/", Votes.as_view(), name="motion_votes"),
    path("motions/<uuid:id>/close/", CloseVote.as_view(), name="motion_close"),
    path("motions/<uuid:id>/casting-vote/", CastingVote.as_view(), name="motion_casting_vote"),
]
