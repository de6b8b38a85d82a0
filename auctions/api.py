from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from auctions import selectors
from auctions.models import Auction, State
from auctions.rules.quote import Quote, write_quote
from auctions.selectors import SeenBid
from auctions.services import bidding, lifecycle
from core.api import AmountField, CountField, Input, TimeField
from core.arrival import arrived_at
from core.rules.money import plain
from members.api_auth import actor_of


class AuctionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    drill = serializers.BooleanField(source="case.book.is_drill")
    segment = serializers.CharField()
    format = serializers.CharField()
    units = serializers.IntegerField()
    currency = serializers.CharField()
    unit_margin = serializers.SerializerMethodField()
    notes = serializers.CharField()
    state = serializers.ChoiceField(State.choices)
    version = serializers.IntegerField()
    commences_at = TimeField(allow_null=True)
    expires_at = TimeField()
    accepts_at = TimeField()
    settles_at = TimeField()
    result = serializers.DictField(required=False, help_text="For staff, from `closed` on: as `calc auction` gives.")
    won = serializers.IntegerField(required=False, help_text="For a firm, from `accepted` on: the units that it won.")

    def get_unit_margin(self, auction: Auction) -> str:
        return plain(auction.unit_margin, auction.currency)

    def to_representation(self, instance: Auction) -> dict[str, Any]:
        actor, auction = actor_of(self.context["request"]), lifecycle.advance(instance)
        shown = super().to_representation(auction)
        if auction.is_two_sided and not actor.is_staff:
            shown["unit_margin"] = None
        if result := selectors.result(actor, auction):
            shown["result"] = result.output
        if (won := selectors.units_won(actor, auction)) is not None:
            shown["won"] = won
        return shown


class LineSerializer(Input):
    units = CountField(min_value=1)
    bid = AmountField(help_text="Per unit. Positive: the bidder pays. Negative: the clearing house pays.")
    ask = AmountField(required=False)
    all_or_nothing = serializers.BooleanField(required=False)

    def to_representation(self, instance: Quote) -> dict[str, Any]:
        return write_quote(instance, self.context["currency"])


class NewBidSerializer(Input):
    lines = LineSerializer(many=True, allow_empty=False)


class BidSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="bid.pk")
    member = serializers.CharField(source="bid.firm.key")
    received_at = TimeField(source="bid.received_at")
    terms_version = serializers.IntegerField(source="bid.terms_number")
    lines = LineSerializer(source="quotes", many=True, allow_null=True, help_text="Null for staff while sealed.")


class AuctionList(generics.ListAPIView):
    """The auctions that the caller may see, newest first."""

    serializer_class = AuctionSerializer
    queryset = Auction.objects.none()  # tells the schema the model

    def get_queryset(self) -> Any:
        return selectors.auctions(actor_of(self.request))


class AuctionDetail(generics.RetrieveAPIView):
    serializer_class = AuctionSerializer

    def get_object(self) -> Auction:
        return selectors.auction(actor_of(self.request), self.kwargs["id"])


class Bids(generics.GenericAPIView):
    serializer_class = BidSerializer

    @extend_schema(responses=BidSerializer(many=True))
    def get(self, request: Request, id: UUID) -> Response:
        """A bidder gets its own firm's bids. Staff get all, without prices until they are unsealed."""
        actor = actor_of(request)
        auction = lifecycle.advance(selectors.auction(actor, id))
        page = self.paginate_queryset(selectors.bids(actor, auction))
        return self.get_paginated_response(BidSerializer(page, many=True, context={"currency": auction.currency}).data)

    @extend_schema(
        request=NewBidSerializer,
        responses={201: BidSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER, required=True)],
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Place an irrevocable bid. The answer is its receipt; the same key and body give it again."""
        actor = actor_of(request)
        auction = selectors.auction(actor, id)
        context = {"currency": auction.currency}
        given = NewBidSerializer(data=request.data, context=context)
        given.is_valid(raise_exception=True)
        quotes = [Quote(**line) for line in given.validated_data["lines"]]
        key = request.headers.get("Idempotency-Key", "")
        bid = bidding.place(actor=actor, auction=auction, quotes=quotes, key=key, received_at=arrived_at(request))
        return Response(BidSerializer(SeenBid(bid, quotes), context=context).data, status=201)


urlpatterns = [
    path("auctions/", AuctionList.as_view(), name="auctions"),
    path("auctions/<uuid:id>/", AuctionDetail.as_view(), name="auction"),
    path("auctions/<uuid:id>/bids/", Bids.as_view(), name="bids"),
]
