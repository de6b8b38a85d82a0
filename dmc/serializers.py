"""Meetings and market advisors in the API."""

from rest_framework import serializers

from core.api import AmountField, CountField, Input, TimeField
from dmc.models import Advisor, Attendance, Meeting, Motion, Vote


class CommitteeSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    groups = serializers.ListField(source="group_codes", child=serializers.CharField())
    size = serializers.IntegerField()


class MeetingSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    committee = serializers.UUIDField(source="term.committee_id")
    drill = serializers.BooleanField(source="book.is_drill")
    state = serializers.ChoiceField(Meeting.State.choices)
    starts_at = TimeField()
    place = serializers.CharField()


class PlaceSerializer(serializers.Serializer):
    person = serializers.CharField(source="person.username")
    role = serializers.CharField(source="nomination.role", default="attendee")
    status = serializers.ChoiceField(Attendance.Status.choices)


class VoteSerializer(serializers.Serializer):
    person = serializers.CharField(source="person.username")
    choice = serializers.ChoiceField(Vote.Choice.choices)


class MotionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.IntegerField()
    text = serializers.CharField()
    state = serializers.ChoiceField(Motion.State.choices)
    segment = serializers.CharField(help_text="Empty unless it recommends terms for an auction.")
    hedge = serializers.CharField()
    units = serializers.IntegerField(allow_null=True)
    window_minutes = serializers.IntegerField(allow_null=True)
    currency = serializers.CharField()
    max_spread = AmountField(currency="currency", allow_null=True)
    distance = AmountField(currency="currency", allow_null=True)
    votes = VoteSerializer(many=True)


class BusinessSerializer(serializers.Serializer):
    case = serializers.UUIDField(allow_null=True)
    agenda = serializers.CharField()
    motions = MotionSerializer(many=True)


class RoomSerializer(serializers.Serializer):
    meeting = MeetingSerializer()
    attendance = PlaceSerializer(many=True)
    business = BusinessSerializer(allow_null=True, help_text="Null unless you are staff, or sit in the open meeting.")


class MinutesSerializer(serializers.Serializer):
    content = serializers.DictField()
    sha256 = serializers.CharField()
    signed_at = TimeField()


class NewMeetingInput(Input):
    committee = serializers.UUIDField()
    case = serializers.UUIDField(allow_null=True, help_text="Null for advice outside any default.")
    starts_at = TimeField(help_text="At least two hours from now.")
    place = serializers.CharField(max_length=300)
    agenda = serializers.CharField(max_length=5000)
    hedges = serializers.CharField(max_length=10_000, required=False)


class AttendanceInput(Input):
    person = serializers.CharField(max_length=150, required=False, help_text="A username. Yourself if left out.")
    present = serializers.BooleanField()
    excuse = serializers.CharField(max_length=2000, required=False)


class AdviceInput(Input):
    segment = serializers.CharField(max_length=250)
    hedge = serializers.CharField(max_length=2000, required=False)
    units = CountField(required=False)
    window_minutes = CountField(required=False)
    max_spread = AmountField(required=False, help_text="Per unit, in the portfolio's currency.")
    distance = AmountField(required=False, help_text="Per unit, in the portfolio's currency.")


class NewMotionInput(Input):
    text = serializers.CharField(max_length=2000)
    advice = AdviceInput(required=False)


class VoteInput(Input):
    choice = serializers.ChoiceField(Vote.Choice.choices)


class CastingInput(Input):
    in_favour = serializers.BooleanField()


class SignatureInput(Input):
    summary = serializers.CharField(max_length=10_000, required=False)


class AdvisorSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    group = serializers.CharField(source="group_id")
    member = serializers.CharField(source="firm.key")
    name = serializers.CharField(source="person.name")
    phone = serializers.CharField()
    state = serializers.ChoiceField(Advisor.State.choices)


class AdvisorCallInput(Input):
    group = serializers.CharField(max_length=30)


class ConsultationSerializer(serializers.Serializer):
    advisor = serializers.UUIDField(source="advisor_id")
    note = serializers.CharField()
    at = TimeField()


class ConsultationInput(Input):
    advisor = serializers.UUIDField()
    note = serializers.CharField(max_length=2000)
