"""The bodies and answers of the routes for sales."""

from typing import Any

from rest_framework import serializers

from core.api import AmountField, CountField, Input, TimeField
from members.api_auth import actor_of
from sales import listings, lotting, selectors
from sales.api.fields import NumberField
from sales.models import Sale, Stage
from sales.rules.lots import Basis
from sales.services import lifecycle


class PickInput(Input):
    contract = serializers.CharField(max_length=200, required=False, help_text="Leave it out for the whole portfolio.")
    settlement = NumberField(required=False, help_text="The last price before the default, on the lot's basis.")
    quantity = NumberField(required=False, help_text="Of a security, if not all of it.")
    last_night = NumberField(required=False, help_text="Short cash equities: last night's settlement price.")
    margin_parameter = NumberField(required=False, help_text="Short cash equities: money per share.")
    repo_cash = NumberField(required=False)
    repo_rate = NumberField(required=False, help_text="The old repo's, in per cent a year.")
    repo_ends = serializers.DateField(required=False)
    price = NumberField(required=False, help_text="Only for a trade done outside.")
    new_rate = NumberField(required=False, help_text="Only for a repo replaced outside.")


class PicksInput(Input):
    lots = PickInput(many=True, required=False, help_text="Leave it out for the whole portfolio.")
    notes = serializers.CharField(max_length=2000, required=False, allow_blank=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs["picks"] = [lotting.Pick(**each) for each in attrs.pop("lots", [])]
        return attrs


class TimesInput(Input):
    expires_at = TimeField(help_text="The deadline for quotes.")
    accepts_at = TimeField(help_text="Quotes bind until then.")


class RequestInput(PicksInput, TimesInput):
    members = serializers.ListField(
        child=serializers.CharField(max_length=200), required=False, help_text="Keys. Cash equities go to all."
    )


class OutsideInput(PicksInput):
    counterparty = serializers.CharField(max_length=200)
    traded_at = TimeField()


class AcceptanceInput(Input):
    lots = serializers.ListField(child=CountField(), required=False, help_text="By default all.")
    cash_settle = serializers.ListField(child=CountField(), required=False, help_text="Short lots that stay unfilled.")
    rest_margin = AmountField(required=False, help_text="The margin of the positions that stay, if any do.")


class LineSerializer(Input):
    lot = CountField()
    price = NumberField(help_text="On the lot's basis. A total is positive if the firm pays.")
    quantity = NumberField(required=False, help_text="By default the whole lot.")


class QuoteInput(Input):
    lines = LineSerializer(many=True, allow_empty=False)


class QuoteSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="offer.pk")
    member = serializers.CharField(source="offer.firm.key")
    received_at = TimeField(source="offer.received_at")
    lines = LineSerializer(many=True, allow_null=True, help_text="Null for staff while sealed.")
    receipt = serializers.DictField(required=False, help_text="For the firm: signed, with its lines and salt.")


class PendingQuoteSerializer(serializers.Serializer):
    state = serializers.CharField(help_text="`waiting`, for a second bidder of the firm to send the same lines.")
    lines = LineSerializer(many=True)


class LotSerializer(serializers.Serializer):
    lot = serializers.IntegerField(source="number")
    name = serializers.CharField()
    basis = serializers.ChoiceField([basis.value for basis in Basis])
    size = NumberField(help_text="Positive if the clearing house sells or lends cash, negative if it buys or borrows.")
    settlement = NumberField()
    maximum_price = NumberField(source="rule.ceiling", allow_null=True)
    days = serializers.IntegerField(help_text="A repo's term.")
    linked = serializers.IntegerField(allow_null=True, help_text="The lot that is the other step of a repo.")


class DealSerializer(serializers.Serializer):
    lot = serializers.IntegerField(source="lot.number")
    counterparty = serializers.CharField()
    quantity = NumberField()
    price = NumberField()
    amount = AmountField(help_text="To the clearing house. For a repo, the change in its interest.")


class SaleSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    drill = serializers.BooleanField(source="case.book.is_drill")
    segment = serializers.CharField(source="portfolio.segment")
    currency = serializers.CharField()
    state = serializers.ChoiceField(Stage.choices)
    expires_at = TimeField()
    accepts_at = TimeField(allow_null=True)
    notes = serializers.CharField()

    def to_representation(self, instance: Sale) -> dict[str, Any]:
        return super().to_representation(lifecycle.advance(instance))


class SaleInFullSerializer(SaleSerializer):
    lots = LotSerializer(many=True, required=False, source="shown_lots", help_text="For a firm: until the deadline.")
    trades = serializers.ListField(
        child=serializers.DictField(), required=False, help_text="Those behind the lots that are priced as a total."
    )
    deals = DealSerializer(many=True, required=False, source="shown_deals", help_text="For a firm: its own.")

    def to_representation(self, instance: Sale) -> dict[str, Any]:
        actor, sale = actor_of(self.context["request"]), lifecycle.advance(instance)
        numbers, context = selectors.may_see_lots(actor, sale), {"currency": sale.currency}
        table = listings.trades(sale, numbers)
        return super().to_representation(sale) | {
            "lots": LotSerializer([sale.by_number[number] for number in sorted(numbers)], many=True).data,
            "trades": [dict(zip(table.header, map(str, row), strict=True)) for row in table.rows] if table else [],
            "deals": DealSerializer(selectors.deals(actor, sale), many=True, context=context).data,
        }


class GroundSerializer(serializers.Serializer):
    name = serializers.CharField()
    holds = serializers.BooleanField()
    why = serializers.CharField()


class PositionSerializer(serializers.Serializer):
    contract = serializers.CharField(source="name")
    product = serializers.CharField()
    position = NumberField(help_text="Positive if long.")
    is_repo = serializers.BooleanField()


class SuggestionSerializer(serializers.Serializer):
    member = serializers.CharField(source="firm.key")
    why = serializers.CharField()


class OptionsSerializer(serializers.Serializer):
    allowed = serializers.BooleanField()
    grounds = GroundSerializer(many=True)
    positions = PositionSerializer(many=True)
    suggested = SuggestionSerializer(many=True, help_text="From the Bond Trading Sheets.")
