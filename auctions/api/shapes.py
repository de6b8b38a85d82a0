"""What the auction routes answer with."""

from typing import Any

from rest_framework import serializers

from auctions import selectors
from auctions.models import Auction, State
from auctions.rules.auction import Format
from auctions.rules.clearing import Side
from auctions.rules.quote import Quote, write_quote
from auctions.services import disclosure, lifecycle
from core.api import AmountField, CountField, Input, Shape, TimeField
from members.api_auth import actor_of


class AuctionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    drill = serializers.BooleanField(source="case.book.is_drill")
    segment = serializers.CharField()
    format = serializers.ChoiceField([each.value for each in Format])
    last_look = serializers.BooleanField(source="is_last_look")
    units = serializers.IntegerField()
    currency = serializers.CharField()
    unit_value = AmountField(help_text="At the last settlement, of the unit as shown. 0 for a hedge.")
    unit_margin = AmountField(allow_null=True, help_text="Null in a two-way or hedging auction.")
    max_spread = AmountField(allow_null=True)
    distance = AmountField(allow_null=True, help_text="In a hedging auction, the spread that is always safe.")
    risk_parameter = AmountField(allow_null=True)
    notes = serializers.CharField()
    state = serializers.ChoiceField(State.choices)
    version = serializers.IntegerField()
    terms_version = serializers.IntegerField(source="terms_number")
    commences_at = TimeField(allow_null=True)
    expires_at = TimeField()
    accepts_at = TimeField()
    settles_at = TimeField()
    for_staff = serializers.DictField(required=False, help_text="`case`, `portfolio`, and the `side`.")
    result = serializers.DictField(required=False, help_text="For staff, from `closed` on: as `calc auction` gives.")
    won = serializers.IntegerField(required=False, help_text="For a firm, from `accepted` on: the units that it won.")

    def to_representation(self, instance: Auction) -> dict[str, Any]:
        actor, auction = actor_of(self.context["request"]), lifecycle.advance(instance)
        self.root._context = {**self.context, "currency": auction.currency}  # each auction of a list has its own
        shown = super().to_representation(auction)
        if auction.is_two_sided:
            shown["unit_margin"] = None
        if actor.is_staff:
            shown["for_staff"] = {"case": auction.case_id, "portfolio": auction.portfolio_id, "side": auction.side}
        if result := disclosure.result(actor=actor, auction=auction):
            shown["result"] = result.output
        if (won := selectors.units_won(actor, auction)) is not None:
            shown["won"] = won
        return shown


class LineSerializer(Input):
    units = CountField(min_value=1)
    bid = AmountField(help_text="Per unit. Positive: the bidder pays. Negative: the clearing house pays.")
    ask = AmountField(required=False, help_text="In two-way and hedging auctions: what the clearing house would pay.")
    all_or_nothing = serializers.BooleanField(required=False, help_text="In a hedging auction, for all its units.")

    def to_representation(self, instance: Quote) -> dict[str, Any]:
        return write_quote(instance, self.context["currency"])


class BidSerializer(Shape):
    id = serializers.UUIDField(source="bid.pk")
    member = serializers.CharField(source="bid.firm.key")
    client = serializers.CharField(source="bid.client.key", allow_null=True)
    received_at = TimeField(source="bid.received_at")
    terms_version = serializers.IntegerField(source="bid.terms_number")
    void = serializers.CharField(source="bid.void.kind", allow_null=True, help_text="`rejected` or `revoked`.")
    lines = LineSerializer(source="quotes", many=True, allow_null=True, help_text="Null for staff while sealed.")


class PendingBidSerializer(serializers.Serializer):
    """Not a bid, until a second bidder of the firm confirms it."""

    id = serializers.UUIDField(source="pending.pk")
    state = serializers.CharField(source="pending.state", help_text="`waiting`, `confirmed` or `discarded`.")
    client = serializers.CharField(source="pending.client.key", allow_null=True)
    entered_by = serializers.CharField(source="pending.entered_by.username")
    entered_at = TimeField(source="pending.entered_at")
    lines = LineSerializer(many=True)


class TermsSerializer(serializers.Serializer):
    version = serializers.IntegerField(source="number")
    published_at = TimeField()
    change = serializers.CharField()
    prejudicial = serializers.BooleanField()
    content = serializers.DictField()


class TradeSerializer(serializers.Serializer):
    trade = serializers.CharField(source="position.reference")
    product = serializers.CharField(source="position.product")
    side = serializers.CharField(source="position.side")
    quantity = serializers.CharField(source="position.quantity_text")
    currency = serializers.CharField(source="position.currency")
    extra = serializers.DictField(child=serializers.CharField())


class ParticipantSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="place.firm_id")
    firm = serializers.CharField(source="place.firm.key")
    client_of = serializers.CharField(source="place.firm.clears_through.key", allow_null=True)
    invited = serializers.BooleanField(source="place.invited")
    suspension = serializers.CharField(source="place.suspension")
    minimum = serializers.IntegerField(help_text="A member's takes in those of its clients.")
    covered = serializers.IntegerField(allow_null=True, help_text="Units in bids that stand.")
    why = serializers.CharField(source="place.why")
    deletion_certified_at = TimeField(source="place.certified_at", allow_null=True)


class WinSerializer(serializers.Serializer):
    bid = serializers.UUIDField(source="win.bid.pk", allow_null=True, help_text="Null for units taken up.")
    units = serializers.IntegerField(source="win.units")
    price = AmountField(source="win.price")
    clearing_house = serializers.ChoiceField([each.value for each in Side], help_text="Its side, on the unit as shown.")


class ArrangementSerializer(serializers.Serializer):
    firm = serializers.CharField(source="firm.key")
    group = serializers.CharField(source="group_id")
    hedges = serializers.BooleanField()
    consented = serializers.BooleanField()
    undertaken = serializers.BooleanField()
