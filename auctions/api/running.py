"""What an officer does to an auction from its publication on."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from auctions import selectors
from auctions.api.drafting import TermsInput
from auctions.api.reading import answer, current
from auctions.api.shapes import AuctionSerializer
from auctions.models import Auction
from auctions.services import accepting, aftermath, amending, lifecycle, publishing, reminding, voiding
from core.api import PROPOSED, AmountField, CountField, Input, ReasonInput, TimeField, example, proposed
from core.errors import Refused
from members.access import require_officer
from members.api_auth import actor_of

_LATER = {"until": "2027-03-02T15:30:00+01:00", "reason": "The market data arrived late."}


class AmendmentSerializer(TermsInput):
    reason = serializers.CharField(max_length=2000, help_text="Every invitee reads it.")
    prejudicial = serializers.BooleanField(required=False, help_text="Earlier bidders may then revoke.")


class NewExpirySerializer(Input):
    until = TimeField()
    reason = serializers.CharField(max_length=2000, help_text="Every invitee reads it.")


class AcceptanceSerializer(Input):
    at_stated_time = serializers.BooleanField(required=False, help_text="Hold it until `accepts_at`, once approved.")


class TakeUpSerializer(Input):
    member = serializers.CharField(max_length=200)
    units = CountField(min_value=1)
    price = AmountField(allow_null=True, help_text="Per unit as shown. Null if an independent sale has booked it.")


class ResidualLossSerializer(ReasonInput):
    amount = AmountField(help_text="In the clearing currency.")


class QualitySerializer(Input):
    margin_before = AmountField()
    margin_after = AmountField()


def _on(request: Request, auction_id: UUID) -> dict[str, Any]:
    """The arguments that every service here starts with."""
    auction = current(request, auction_id)
    require_officer(actor_of(request))
    return {"actor": actor_of(request), "auction": auction}


def _do(request: Request, auction_id: UUID, service: Any, body: type[Input] | None) -> Response:
    on = _on(request, auction_id)
    service(**on, **(body.read(request, currency=on["auction"].currency) if body else {}))
    return answer(request, on["auction"])


def _to_bid(request: Request, auction: Auction, bid_id: UUID, service: Any) -> Response:
    bid = selectors.any_bid(actor_of(request), auction, bid_id)
    service(actor=actor_of(request), bid=bid, **ReasonInput.read(request))
    return answer(request, auction)


class Publish(APIView):
    @extend_schema(request=None, responses=PROPOSED)
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to publish a draft's terms."""
        return proposed(publishing.propose(**_on(request, id)))


class Amend(APIView):
    @extend_schema(
        request=AmendmentSerializer,
        responses=PROPOSED,
        examples=example({"max_spread": "40000.00", "reason": "Markets have calmed.", "prejudicial": True}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to amend the terms. Give only what changes."""
        on = _on(request, id)
        changes = dict(AmendmentSerializer.read(request, currency=on["auction"].currency))
        reason, prejudicial = changes.pop("reason"), changes.pop("prejudicial", False)
        return proposed(amending.propose(**on, changes=changes, reason=reason, prejudicial=prejudicial))


class Extend(APIView):
    @extend_schema(request=NewExpirySerializer, responses=AuctionSerializer, examples=example(_LATER))
    def post(self, request: Request, id: UUID) -> Response:
        """Extend an auction before its expiry."""
        return _do(request, id, amending.extend, NewExpirySerializer)


class Reopen(APIView):
    @extend_schema(request=NewExpirySerializer, responses=AuctionSerializer, examples=example(_LATER))
    def post(self, request: Request, id: UUID) -> Response:
        """Reopen a closed auction. Earlier bids stand, and all are sealed again."""
        return _do(request, id, amending.reopen, NewExpirySerializer)


class Cancel(APIView):
    @extend_schema(request=ReasonInput, responses=AuctionSerializer, examples=example({"reason": "Wrong portfolio."}))
    def post(self, request: Request, id: UUID) -> Response:
        """Cancel an auction before its expiry."""
        return _do(request, id, lifecycle.cancel, ReasonInput)


class Remind(APIView):
    @extend_schema(request=None, responses=AuctionSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Remind the firms that are still short of their minimum."""
        return _do(request, id, reminding.remind, None)


class Reject(APIView):
    @extend_schema(request=ReasonInput, responses=AuctionSerializer, examples=example({"reason": "It was shared."}))
    def post(self, request: Request, id: UUID, bid_id: UUID) -> Response:
        """Reject a bid that breaks the rules. The bidder reads the reason."""
        return _to_bid(request, current(request, id), bid_id, voiding.reject)


class WaiveSpread(APIView):
    @extend_schema(request=ReasonInput, responses=AuctionSerializer, examples=example({"reason": "Units are short."}))
    def post(self, request: Request, id: UUID, bid_id: UUID) -> Response:
        """Let a bid count although it was too wide."""
        return _to_bid(request, current(request, id), bid_id, voiding.waive_spread)


class Accept(APIView):
    @extend_schema(request=AcceptanceSerializer, responses=PROPOSED, examples=example({"at_stated_time": True}))
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to accept the result. The proposal's facts warn of any outage near the expiry."""
        return proposed(accepting.propose(**_on(request, id), **AcceptanceSerializer.read(request)))


class TakeUp(APIView):
    @extend_schema(
        request=TakeUpSerializer,
        responses=PROPOSED,
        examples=example({"member": "Birch", "units": 2, "price": "-700000.00"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to record that a member took up unsold units."""
        on = _on(request, id)
        given = dict(TakeUpSerializer.read(request, currency=on["auction"].currency))
        if (place := on["auction"].participants.filter(firm__key=given["member"]).first()) is None:
            raise Refused("This member did not take part in the auction.", field="member")
        return proposed(aftermath.propose_take_up(**on, **given | {"member": place.firm}))


class Claim(APIView):
    @extend_schema(
        request=ResidualLossSerializer,
        responses=PROPOSED,
        examples=example({"amount": "1000000.00", "reason": "Value less the second auction's proceeds."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to claim the loss on unsold units from those who missed their minimum."""
        on = _on(request, id)
        given = ResidualLossSerializer.read(request, currency=on["auction"].case.currency)
        return proposed(aftermath.propose_residual_loss(**on, **given))


class Quality(APIView):
    @extend_schema(
        request=QualitySerializer,
        responses=AuctionSerializer,
        examples=example({"margin_before": "100000000.00", "margin_after": "60000000.00"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record the portfolio's margin before and after a hedging auction."""
        return _do(request, id, aftermath.record_quality, QualitySerializer)
