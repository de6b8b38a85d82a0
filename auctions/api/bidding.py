"""What a firm does in an auction, and settles before one."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from auctions import selectors
from auctions.api import shapes
from auctions.api.reading import answer, current
from auctions.models import Auction, Bid, PendingBid
from auctions.rules.ladder import MAX_LINES
from auctions.rules.quote import Quote
from auctions.selectors import SeenBid
from auctions.services import aftermath, arrangements, confirming, disclosure, voiding
from core.api import CountField, Input, ListView, example, paged
from core.arrival import arrived_at
from core.errors import Refused
from members.api_auth import actor_of
from members.models import Group


class NewBidSerializer(Input):
    lines: Any = serializers.ListSerializer(child=shapes.LineSerializer(), allow_empty=False, max_length=MAX_LINES)
    client = serializers.CharField(required=False, max_length=200, help_text="The key of your client that it is for.")


class UnitsSerializer(Input):
    units = CountField(min_value=1)


class NewArrangementSerializer(Input):
    group = serializers.CharField(max_length=30)
    client = serializers.CharField(required=False, max_length=200, help_text="With `consented`: your client's key.")
    hedges = serializers.BooleanField(required=False)
    consented = serializers.BooleanField(required=False)
    undertaken = serializers.BooleanField(required=False)


def _bid(auction: Auction, seen: SeenBid, status: int) -> Response:
    return Response(shapes.BidSerializer.kept(auction.currency).to_representation(seen), status=status)


def _opened(pending: PendingBid) -> dict[str, Any]:
    return {"pending": pending, "lines": confirming.quotes_of(pending)}


def _pending(pending: PendingBid, status: int) -> Response:
    shown = shapes.PendingBidSerializer(_opened(pending), context={"currency": pending.auction.currency})
    return Response(shown.data, status=status)


class Bids(ListView):
    serializer_class = shapes.BidSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """A bidder gets its own firm's bids. Staff get all, without prices until they are unsealed."""
        actor, auction = actor_of(request), current(request, id)
        disclosure.result(actor=actor, auction=auction)  # records a look at unsealed bids
        return paged(self, selectors.bids(actor, auction), currency=auction.currency)

    @extend_schema(
        request=NewBidSerializer,
        responses={201: shapes.BidSerializer, 202: shapes.PendingBidSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER, required=True)],
        examples=[
            *example({"lines": [{"units": 1, "bid": "-20000000.00"}]}, "Single unit"),
            *example({"lines": [{"units": 4, "bid": "100.00", "ask": "103.00"}]}, "Two-way"),
        ],
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Place an irrevocable bid. The answer is its receipt; the same key and body give it again.

        If your firm requires a second person, the answer is 202, and nothing is placed until a colleague confirms it.
        """
        actor = actor_of(request)
        auction = selectors.auction(actor, id, to_bid=True)
        given = NewBidSerializer.kept(auction.currency).run_validation(request.data)
        quotes = [Quote(**line) for line in given["lines"]]
        made = confirming.submit(
            actor=actor,
            auction=auction,
            quotes=quotes,
            key=request.headers.get("Idempotency-Key", ""),
            received_at=arrived_at(request),
            client=selectors.own_client(actor, given.get("client", "")),
        )
        return _bid(auction, SeenBid(made, quotes), 201) if isinstance(made, Bid) else _pending(made, 202)


class PendingBids(ListView):
    serializer_class = shapes.PendingBidSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """Your firm's bids that were entered for a second person to confirm."""
        auction = current(request, id)
        rows = [_opened(each) for each in selectors.pending_bids(actor_of(request), auction)]
        return paged(self, rows, currency=auction.currency)


class Confirm(APIView):
    @extend_schema(request=None, responses={201: shapes.BidSerializer})
    def post(self, request: Request, id: UUID, pending_id: UUID) -> Response:
        """Confirm a colleague's bid. It is received, and irrevocable, at this moment."""
        actor = actor_of(request)
        pending = selectors.pending_bid(actor, selectors.auction(actor, id), pending_id)
        bid = confirming.confirm(actor=actor, pending=pending, received_at=arrived_at(request))
        return _bid(pending.auction, SeenBid(bid, confirming.quotes_of(pending)), 201)


class Discard(APIView):
    @extend_schema(request=None, responses=shapes.PendingBidSerializer)
    def post(self, request: Request, id: UUID, pending_id: UUID) -> Response:
        """Discard a bid that has not been confirmed."""
        actor, auction = actor_of(request), current(request, id)
        confirming.discard(actor=actor, pending=selectors.pending_bid(actor, auction, pending_id))
        return _pending(selectors.pending_bid(actor, auction, pending_id), 200)


class Revoke(APIView):
    @extend_schema(request=None, responses=shapes.BidSerializer)
    def post(self, request: Request, id: UUID, bid_id: UUID) -> Response:
        """Revoke a bid after a materially prejudicial amendment."""
        actor, auction = actor_of(request), current(request, id)
        voiding.revoke(actor=actor, bid=selectors.own_bid(actor, auction, bid_id).bid)
        return _bid(auction, selectors.own_bid(actor, auction, bid_id), 200)


class Certify(APIView):
    @extend_schema(request=None, responses=shapes.AuctionSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Certify that your firm has deleted the portfolio data."""
        disclosure.certify(actor=actor_of(request), auction=(auction := current(request, id)))
        return answer(request, auction)


class OfferTakeUp(APIView):
    @extend_schema(request=UnitsSerializer, responses=shapes.AuctionSerializer, examples=example({"units": 2}))
    def post(self, request: Request, id: UUID) -> Response:
        """Offer to take up unsold units. Staff then agree the price with you."""
        auction = current(request, id)
        aftermath.offer_take_up(actor=actor_of(request), auction=auction, **UnitsSerializer.read(request))
        return answer(request, auction)


class Arrangements(ListView):
    serializer_class = shapes.ArrangementSerializer

    def get(self, request: Request) -> Response:
        """Opt-ins to hedging, consents and undertakings. A firm gets its own and its clients'."""
        return paged(self, selectors.arrangements(actor_of(request)))

    @extend_schema(
        request=NewArrangementSerializer,
        responses=shapes.ArrangementSerializer,
        examples=example({"group": "IRS", "hedges": True}),
    )
    def post(self, request: Request) -> Response:
        """Opt in or out, consent for a client, or give a client's undertaking. It takes the firm's manager."""
        actor, given = actor_of(request), dict(NewArrangementSerializer.read(request))
        own = arrangements.require_manager(actor)
        if (group := Group.objects.filter(code=given.pop("group")).first()) is None:
            raise Refused("There is no such group.", field="group")
        firm = selectors.own_client(actor, given.pop("client", "")) or own
        if not given:
            raise Refused("Give hedges, consented or undertaken.")
        arrangements.settle(actor=actor, firm=firm, group=group, **given)
        return Response(shapes.ArrangementSerializer(selectors.arrangements(actor).get(firm=firm, group=group)).data)
