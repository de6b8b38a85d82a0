from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from core.api import AmountField, Input, ListView, TimeField, example, paged
from members.api_auth import actor_of
from sales import selectors
from sales.api.fields import NumberField
from sales.models import Hedge
from sales.services import hedging

EXAMPLE = {
    "reference": "H-17",
    "counterparty": "Fir Broking",
    "product": "Bond future Mar 27",
    "side": "Sell",
    "quantity": "400",
    "paid": "0.00",
    "margin_before": "9000000.00",
    "margin_after": "2500000.00",
    "joins": False,
}


class HedgeInput(Input):
    reference = serializers.CharField(max_length=200)
    counterparty = serializers.CharField(max_length=200)
    product = serializers.CharField(max_length=200)
    side = serializers.ChoiceField(hedging.SIDES, help_text="The clearing house's.")
    quantity = NumberField()
    paid = AmountField(help_text="In the portfolio's currency. Negative if received.")
    margin_before = AmountField()
    margin_after = AmountField()
    joins = serializers.BooleanField(help_text="Whether it is sold together with the portfolio.")


class HedgeSerializer(HedgeInput):
    id = serializers.UUIDField()
    portfolio = serializers.UUIDField(source="portfolio.pk")
    currency = serializers.CharField(source="portfolio.currency")
    loss = AmountField(help_text="What was paid, and all results since.")
    at = TimeField()

    def to_representation(self, instance: Hedge) -> dict[str, Any]:
        self.root._context = {"currency": instance.portfolio.currency}  # a list can have several
        return super().to_representation(instance)


class ResultInput(Input):
    description = serializers.CharField(max_length=200)
    loss = AmountField(help_text="Negative for a gain.")


class CaseHedges(ListView):
    serializer_class = HedgeSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """A case's bilateral hedges, each with the margin before and after."""
        case = case_selectors.case(actor := actor_of(request), id)
        return paged(self, selectors.hedges(actor).filter(portfolio__case=case))


class NewHedge(APIView):
    @extend_schema(request=HedgeInput, responses={201: HedgeSerializer}, examples=example(EXAMPLE))
    def post(self, request: Request, id: UUID) -> Response:
        """Record a hedge that was traded bilaterally or on an exchange."""
        portfolio = case_selectors.portfolio(actor := actor_of(request), id)
        hedge = hedging.record(
            actor=actor, portfolio=portfolio, **HedgeInput.read(request, currency=portfolio.currency)
        )
        return Response(HedgeSerializer(hedge).data, status=201)


class HedgeResults(APIView):
    @extend_schema(
        request=ResultInput,
        responses={201: HedgeSerializer},
        examples=example({"description": "Closed", "loss": "-125000.00"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Add a hedge's gain or loss to its segment's loss."""
        hedge = selectors.hedge(actor := actor_of(request), id)
        hedging.add_result(actor=actor, hedge=hedge, **ResultInput.read(request, currency=hedge.portfolio.currency))
        return Response(HedgeSerializer(selectors.hedge(actor, id)).data, status=201)
