"""An auction, and what belongs to it, as far as the caller may see."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from auctions import holdings, roster, selectors
from auctions.api import shapes
from auctions.models import Auction, State
from auctions.services import disclosure, lifecycle
from core.api import Filters, ListView, paged
from members.api_auth import actor_of


def current(request: Request, auction_id: UUID) -> Auction:
    return lifecycle.advance(selectors.auction(actor_of(request), auction_id))


def answer(request: Request, auction: Auction, status: int = 200) -> Response:
    """The auction as it is now."""
    shown = shapes.AuctionSerializer(selectors.auction(actor_of(request), auction.pk), context={"request": request})
    return Response(shown.data, status=status)


class AuctionFilters(Filters):
    state = serializers.ChoiceField(State.choices)
    segment = serializers.CharField(max_length=250)


class AuctionList(ListView):
    serializer_class = shapes.AuctionSerializer
    filters = AuctionFilters

    def get(self, request: Request) -> Response:
        """The auctions that the caller may see, newest first."""
        return paged(self, selectors.auctions(actor_of(request)))


class AuctionDetail(APIView):
    @extend_schema(responses=shapes.AuctionSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """One auction."""
        return Response(shapes.AuctionSerializer(current(request, id), context={"request": request}).data)


class TermsList(ListView):
    serializer_class = shapes.TermsSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """The versions of the Specific Terms, newest first."""
        return paged(self, current(request, id).terms.order_by("-number"))


class Unit(ListView):
    serializer_class = shapes.TradeSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """The trades of one unit as bidders get them: until the expiry, and for winners after acceptance."""
        auction = current(request, id)
        disclosure.look_at_unit(actor=actor_of(request), auction=auction)
        trades, columns = holdings.shown(auction)
        return paged(
            self, [{"position": each, "extra": dict(zip(columns, each.extra, strict=True))} for each in trades]
        )


class Participants(ListView):
    serializer_class = shapes.ParticipantSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """Minimums and units bid. Staff get every firm, and a firm only itself."""
        actor, auction = actor_of(request), current(request, id)
        member = (actor.firm.clears_through_id or actor.firm.pk) if actor.firm else None
        standings = {each.participant.pk: each for each in roster.standings(auction, member=member)}
        sees_bids = actor.is_staff or selectors.bidding_firm(actor, auction)
        rows = []
        for place in selectors.participants(actor, auction):
            own = standings.get(place.pk) or roster.Standing(place, 0, 0, None)
            rows.append({"place": place, "minimum": own.minimum, "covered": own.covered if sees_bids else None})
        return paged(self, rows)


class Wins(ListView):
    serializer_class = shapes.WinSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """What the caller's firm has won, from acceptance on."""
        auction = current(request, id)
        won = selectors.wins(actor_of(request), auction) or []
        return paged(self, [{"win": win, "clearing_house": auction.side} for win in won], currency=auction.currency)
