"""A grave act is answered with its proposal, which a second person then approves."""

from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from core.api.fields import TimeField
from core.models import Decision, Proposal

WAITING = "waiting"
STATES = [WAITING, *Decision.Outcome.values]


class FactSerializer(serializers.Serializer):
    name = serializers.CharField()
    value = serializers.CharField()


class DecisionSerializer(serializers.Serializer):
    by = serializers.CharField(source="decided_by.username")
    at = TimeField(source="decided_at")
    reason = serializers.CharField()


class ProposalSerializer(serializers.Serializer):
    """An act that runs when a second person approves it. In a drill without four eyes it is approved at once."""

    id = serializers.UUIDField()
    kind = serializers.CharField()
    subject = serializers.CharField(help_text="The id of what it acts on.")
    drill = serializers.BooleanField()
    case = serializers.UUIDField(allow_null=True)
    title = serializers.CharField()
    facts = FactSerializer(many=True, help_text="What the approver reads.")
    consequence = serializers.CharField()
    state = serializers.ChoiceField(STATES)
    proposed_by = serializers.CharField(source="proposed_by.username")
    proposed_at = TimeField()
    decision = DecisionSerializer(allow_null=True)

    def to_representation(self, instance: Proposal) -> dict[str, Any]:
        decision = getattr(instance, "decision", None)
        return super().to_representation(
            {
                **vars(instance),
                **instance.shown,
                "drill": instance.book.is_drill,
                "case": instance.shown["case"] or None,
                "facts": [{"name": name, "value": value} for name, value in instance.shown["facts"]],
                "state": decision.outcome if decision else WAITING,
                "proposed_by": instance.proposed_by,
                "decision": decision,
            }
        )


PROPOSED = {202: ProposalSerializer}
"""For `extend_schema(responses=...)`."""


def proposed(proposal: Proposal) -> Response:
    return Response(ProposalSerializer(proposal).data, status=202)
