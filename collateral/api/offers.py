"""Clients on offer: all of them for staff, and for a member only those offered to it."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from collateral import selectors
from collateral.api.pools import in_currency
from collateral.models import PENDING, Position, Transfer
from collateral.services import transfers
from core.api import AmountField, Filters, Input, ListView, ReasonInput, TimeField, example, paged
from core.errors import Conflict
from members.api_auth import actor_of

FIGURES = ("margin", "collateral", "variation_margin")


class OfferSerializer(serializers.Serializer):
    """The figures are null for a member whose offer has ended without a porting."""

    id = serializers.UUIDField()
    case = serializers.CharField(source="porting.case.reference")
    drill = serializers.BooleanField(source="porting.case.book.is_drill")
    client = serializers.CharField(source="client.key")
    name = serializers.CharField(source="client.name")
    receiver = serializers.CharField(source="receiver.key")
    state = serializers.ChoiceField(Transfer.State.values)
    waits_for_trustee = serializers.SerializerMethodField()
    ends_at = TimeField(source="porting.ends_at")
    currency = serializers.CharField(source="porting.case.currency")
    margin = AmountField(source="client.margin", allow_null=True)
    collateral = AmountField(allow_null=True, help_text="What moves with the client.")
    variation_margin = AmountField(source="client.variation", allow_null=True, help_text="Positive: the client owes.")

    def get_waits_for_trustee(self, transfer: Transfer) -> bool:
        return transfer.porting.insolvency and transfer.state in PENDING and not transfer.approval

    def to_representation(self, instance: Transfer) -> dict[str, Any]:
        in_currency(self, instance.porting.case.currency)
        shown = super().to_representation(instance)
        visible = selectors.shows_figures(actor_of(self.context["request"]), instance)
        return shown if visible else shown | dict.fromkeys(FIGURES)


def offer(request: Request, transfer_id: UUID, *, status: int = 200) -> Response:
    found = selectors.transfer(actor_of(request), transfer_id)
    return Response(OfferSerializer(found, context={"request": request}).data, status=status)


class Offers(ListView):
    serializer_class = OfferSerializer

    class filters(Filters):
        state = serializers.ChoiceField(Transfer.State.values)
        case = serializers.CharField(source="porting__case__reference", help_text="Its reference.")

    def get(self, request: Request) -> Response:
        """List offers of clients. A member gets only those made to it."""
        return paged(self, selectors.transfers(actor_of(request)))


class PositionSerializer(serializers.Serializer):
    trade = serializers.CharField(source="reference")
    segment = serializers.CharField()
    product = serializers.CharField()
    side = serializers.CharField()
    quantity = serializers.CharField()
    currency = serializers.CharField()
    value = AmountField()
    margin = AmountField()
    extra = serializers.SerializerMethodField(help_text="The further columns of the file.")

    def get_extra(self, position: Position) -> dict[str, str]:
        return dict(position.extra)

    def to_representation(self, instance: Position) -> dict[str, Any]:
        in_currency(self, instance.currency)
        return super().to_representation(instance)


class Positions(ListView):
    serializer_class = PositionSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List the trades of a client on offer. The case's audit log records who has seen them."""
        actor, transfer = actor_of(request), selectors.transfer(actor_of(request), id)
        if not selectors.shows_figures(actor, transfer):
            raise Conflict("This offer has ended, so the client's trades are no longer shown.")
        transfers.record_look(actor=actor, porting=transfer.porting, client=transfer.client)
        return paged(self, transfer.client.positions.all())


class AnswerSerializer(Input):
    accept = serializers.BooleanField()
    note = serializers.CharField(max_length=300, required=False, help_text="From an officer: who answered, and how.")


class Answer(APIView):
    @extend_schema(request=AnswerSerializer, responses=OfferSerializer, examples=example({"accept": True}))
    def post(self, request: Request, id: UUID) -> Response:
        """Accept or decline a client. After the porting period the answer is a 409 with the code `too_late`."""
        transfer = selectors.transfer(actor_of(request), id)
        transfers.answer(actor=actor_of(request), transfers=[transfer], **AnswerSerializer.read(request))
        return offer(request, id)


class Withdraw(APIView):
    @extend_schema(request=ReasonInput, responses=OfferSerializer, examples=example({"reason": "It chose another."}))
    def post(self, request: Request, id: UUID) -> Response:
        """Withdraw the offer of a client."""
        transfer = selectors.transfer(actor_of(request), id)
        transfers.withdraw(actor=actor_of(request), transfer=transfer, **ReasonInput.read(request))
        return offer(request, id)
