from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from cases.models import Portfolio
from core import uploads
from core.api import PROPOSED, AmountField, ListView, ReasonInput, TableInput, TimeField, example, paged, proposed
from core.errors import NotFound, Refused
from members.access import require_officer
from members.api_auth import actor_of
from recovery import selectors, services, tools
from recovery.models import Tool
from recovery.rules.prices import TEAR_UP

EXAMPLE = {"tool": "tear-up", "upload": "3fa85f64-5717-4562-b3fc-2c963f66afa6"}


class PreviewInput(TableInput):
    tool = serializers.ChoiceField(Tool.choices)
    margins = serializers.UUIDField(required=False, help_text="For a mandatory hedge: an upload of margins by account.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "margins" in attrs:
            try:
                attrs["margins"] = uploads.get(self.context["request"].user, attrs["margins"])
            except NotFound as refusal:
                raise Refused(refusal.message, field="margins") from None
        return super().validate(attrs)


class MeasureInput(PreviewInput, ReasonInput):
    rest_value = AmountField(required=False, help_text="If the preview's `needs` has it: the value of what stays.")
    rest_margin = AmountField(required=False, help_text="If `needs` has it: the margin of what is held afterwards.")


class LegSerializer(serializers.Serializer):
    member = serializers.CharField(source="firm.key")
    account = serializers.CharField()
    contract = serializers.CharField()
    side = serializers.CharField(help_text="The member's.")
    quantity = serializers.CharField()
    price = serializers.CharField()
    price_source = serializers.ChoiceField(TEAR_UP)
    working = serializers.CharField(help_text="What one long contract gets. Empty for a booked trade.")
    currency = serializers.CharField()
    cash = AmountField(source="payment", help_text="Positive if the member receives it.")


class PreviewSerializer(serializers.Serializer):
    legs = LegSerializer(many=True)
    remarks = serializers.ListField(child=serializers.CharField())
    needs = serializers.ListField(child=serializers.CharField(), help_text="Fields that the proposal must give.")


class MeasureSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    drill = serializers.BooleanField(source="case.book.is_drill")
    case = serializers.CharField(source="case.reference")
    tool = serializers.ChoiceField(Tool.choices)
    scope = serializers.CharField()
    effective_at = TimeField(help_text="Payment is due by the end of that day.")


def _portfolio(request: Request, portfolio_id: UUID) -> Portfolio:
    portfolio = case_selectors.portfolio(actor_of(request), portfolio_id)
    require_officer(actor_of(request))
    return portfolio


class Preview(APIView):
    @extend_schema(request=PreviewInput, responses=PreviewSerializer, examples=example(EXAMPLE))
    def post(self, request: Request, id: UUID) -> Response:
        """What a recovery tool would do, by member and account. Nothing is saved."""
        portfolio, given = _portfolio(request, id), PreviewInput.read(request)
        kept = {"file": given["upload"], "margins": given.get("margins")}
        files = {name: bytes(upload.data) for name, upload in kept.items() if upload}
        plan = tools.plan(portfolio, Tool(given["tool"]), files, given["options"]).sound()
        shown = {"legs": plan.legs, "remarks": plan.remarks, "needs": services.asks_for(plan)}
        return Response(PreviewSerializer(shown).data)


class NewMeasure(APIView):
    @extend_schema(
        request=MeasureInput, responses=PROPOSED, examples=example(EXAMPLE | {"reason": "Two auctions failed."})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose a tear-up, a mandatory hedge, a final allocation, or the cash settlement of the group."""
        portfolio = _portfolio(request, id)
        given = MeasureInput.read(request, currency=portfolio.currency)
        return proposed(services.propose(actor=actor_of(request), portfolio=portfolio, **given))


class Measures(ListView):
    serializer_class = MeasureSerializer

    def get(self, request: Request) -> Response:
        """The recovery measures in effect: all for staff, and for a firm those that touch it."""
        return paged(self, selectors.measures(actor_of(request)))


class Legs(ListView):
    serializer_class = LegSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """The positions that a measure ended, or the trades that it booked. A firm gets only its own."""
        actor = actor_of(request)
        return paged(self, selectors.legs(actor, selectors.measure(actor, id)))


urlpatterns = [
    path("portfolios/<uuid:id>/recovery-preview/", Preview.as_view(), name="recovery_preview"),
    path("portfolios/<uuid:id>/recovery-measures/", NewMeasure.as_view(), name="new_recovery_measure"),
    path("recovery-measures/", Measures.as_view(), name="recovery_measures"),
    path("recovery-measures/<uuid:id>/legs/", Legs.as_view(), name="recovery_legs"),
]
